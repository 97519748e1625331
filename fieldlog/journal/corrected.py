"""The journal as it reads once its corrections, voids and restorations are applied."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from msgspec.structs import replace

from fieldlog.journal.entries import (
    Correction,
    LevelLink,
    Restore,
    Setup,
    Sight,
    Staff,
    StakedPoint,
    TraverseAccepted,
    TraverseExtension,
    Void,
)
from fieldlog.journal.point_names import with_renames
from fieldlog.journal.records import Record


@dataclass
class CorrectedJournal:
    """`records` are by id, in journal order. `before` is what each correction found."""

    records: dict[str, Record] = field(default_factory=dict)
    void: set[str] = field(default_factory=set)
    before: dict[str, list[Record]] = field(default_factory=dict)
    amendments: dict[str, list[Record]] = field(default_factory=dict)

    def is_void(self, record: Record) -> bool:
        """Void itself, or part of a void import, task, setup or sight."""
        if not self.void:
            return False
        if record.id in self.void or record.imported in self.void:
            return True
        entry = record.entry
        if isinstance(entry, Staff | LevelLink):
            return self.is_void(self.records[entry.level_line])
        if isinstance(entry, TraverseExtension | TraverseAccepted):
            return self.is_void(self.records[entry.traverse])
        if isinstance(entry, StakedPoint):
            return self.is_void(self.records[entry.sight])
        if isinstance(entry, Sight) and entry.setup:
            return entry.task in self.void or self.is_void(self.records[entry.setup])
        return isinstance(entry, Sight | Setup) and entry.task in self.void


def amend(records: Sequence[Record]) -> CorrectedJournal:
    if any(record.origin for record in records):
        records = list(with_renames(records))
    amended = CorrectedJournal({record.id: record for record in records})
    for record in records:
        if isinstance(record.entry, Correction | Void | Restore):
            _apply(amended, record, record.entry)
    return amended


def _apply(amended: CorrectedJournal, record: Record, entry: Correction | Void | Restore) -> None:
    subjects = [amended.records[subject] for subject in entry.subjects]
    amended.before[record.id] = subjects
    for subject in subjects:
        amended.amendments.setdefault(subject.id, []).append(record)
        if isinstance(entry, Correction):
            # JSON has made lists of what were tuples.
            changes = {k: tuple(v) if isinstance(v, list) else v for k, v in entry.changes.items()}
            corrected = replace(subject.entry, **changes)
            amended.records[subject.id] = replace(subject, entry=corrected)
        elif isinstance(entry, Void):
            amended.void.add(subject.id)
        else:
            amended.void.discard(subject.id)
