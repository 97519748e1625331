"""The journal as it reads once its corrections, voids and restorations are applied."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from msgspec.structs import replace

from fieldlog.journal.entries import (
    AnyEntry,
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
        entry = record.entry
        task = entry.task if isinstance(entry, Sight | Setup) else None
        if not self.void.isdisjoint((record.id, record.imported, task)):
            return True
        parent = _parent_of(entry)
        return parent is not None and self.is_void(self.records[parent])


def _parent_of(entry: AnyEntry) -> str | None:
    match entry:
        case Sight():
            return entry.setup or None
        case Staff() | LevelLink():
            return entry.level_line
        case TraverseExtension() | TraverseAccepted():
            return entry.traverse
        case StakedPoint():
            return entry.sight
    return None


def apply_corrections(records: Sequence[Record]) -> CorrectedJournal:
    if any(record.origin for record in records):
        records = list(with_renames(records))
    journal = CorrectedJournal({record.id: record for record in records})
    for record in records:
        if isinstance(record.entry, Correction | Void | Restore):
            _apply(journal, record, record.entry)
    return journal


def _apply(journal: CorrectedJournal, record: Record, entry: Correction | Void | Restore) -> None:
    subjects = [journal.records[subject] for subject in entry.subjects]
    journal.before[record.id] = subjects
    for subject in subjects:
        journal.amendments.setdefault(subject.id, []).append(record)
        if isinstance(entry, Correction):
            # JSON has made lists of what were tuples.
            changes = {k: tuple(v) if isinstance(v, list) else v for k, v in entry.changes.items()}
            corrected = replace(subject.entry, **changes)
            journal.records[subject.id] = replace(subject, entry=corrected)
        elif isinstance(entry, Void):
            journal.void.add(subject.id)
        else:
            journal.void.discard(subject.id)
