"""Getting every readable entry out of a damaged job, into a new one."""

import shutil
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import closing, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import msgspec

from fieldlog.errors import StorageError
from fieldlog.job import database, journal
from fieldlog.job.carving import table_rows
from fieldlog.job.entries import AnyEntry, Correction, Note, Restore, Settings, Setup, Sight, Void
from fieldlog.job.job import Job
from fieldlog.job.records import Evidence, Record

# The fields by which an entry names another, without which it means nothing.
_NEEDS = ("sight", "aid", "level_line", "return_of", "reference", "traverse", "subject", "task")


@dataclass(frozen=True)
class Salvaged:
    """`lost` and `doubtful` are entry numbers of the damaged job."""

    entries: int
    lost: list[int]
    doubtful: list[int]

    @property
    def summary(self) -> str:
        said = f"{self.entries:,} entries were salvaged."
        for numbers, what in (
            (self.lost, "could not be, or hung on those"),
            (self.doubtful, "do not match their hash"),
        ):
            if numbers:
                said += (
                    f" {len(numbers):,} {what}: "
                    f"{', '.join(map(str, numbers[:30]))}{'…' * (len(numbers) > 30)}."
                )
        return said + " If the file was cut short, later entries are gone without trace."


def salvage(damaged: Path, new: Path) -> Salvaged:
    """The damaged file is only read."""
    if not damaged.is_file():
        raise StorageError(f"There is no file {damaged}.", "Check the name.")
    with database.explained(damaged):
        rows = _readable_rows(damaged)
    kept: dict[str, tuple[Record, Evidence]] = {}
    doubtful = []
    for number, row in sorted(rows.items()):
        with suppress(StorageError):
            record, evidence = journal.decode_row(row)
            if (entry := _without_lost(record.entry, kept)) and record.id not in kept:
                imported = record.imported if record.imported in kept else None
                kept[record.id] = (
                    msgspec.structs.replace(record, entry=entry, imported=imported),
                    evidence,
                )
                before = rows.get(number - 1, ("",) if number == 1 else None)
                doubtful += [number] if before and not journal.follows(row, before[-1]) else []
    if not kept:
        raise StorageError(f"No entry could be read from {damaged}.", "Go on from a backup.")
    numbers = {record.number for record, _ in kept.values()}
    found = Salvaged(len(kept), [n for n in range(1, max(rows) + 1) if n not in numbers], doubtful)
    settings = [r.entry for r, _ in kept.values() if isinstance(r.entry, Settings) and not r.origin]
    first = next(iter(kept.values()))[0].entry
    with Job.create(
        new,
        settings[-1] if settings else Settings(name=new.stem),
        "salvage",
        simulated=getattr(first, "simulated", False),
    ) as job:
        draft = job.draft()
        for record, evidence in kept.values():
            draft.copy(record, evidence)
        draft.add(Note(text=f"From {damaged.name}: {found.summary}"))
        job.commit(draft)
    return found


def _readable_rows(path: Path) -> dict[int, tuple[Any, ...]]:
    """From the file's pages, and then as SQLite reads it, which knows which pages are stale."""
    rows = {
        row[0]: row
        for row in table_rows(path, journal.COLUMN_COUNT)
        if isinstance(row[-1], str) and len(row[-1]) == 64
    }
    return rows | {row[0]: row for row in _by_sqlite(path)}


def _by_sqlite(path: Path) -> Iterator[tuple[Any, ...]]:
    with tempfile.TemporaryDirectory() as scratch:
        copy = shutil.copy(path, Path(scratch, "job"))
        with suppress(OSError):
            shutil.copy(f"{path}-journal", f"{copy}-journal")
        with closing(sqlite3.connect(copy)) as db, suppress(sqlite3.Error, UnicodeError):
            yield from db.execute("SELECT * FROM journal")


def _without_lost(entry: AnyEntry, kept: dict[str, tuple[Record, Evidence]]) -> AnyEntry | None:
    """A sight outlives its setup or its task, so that its reading is not lost as well."""
    if isinstance(entry, Sight | Setup):
        gone = [
            f
            for f in ("setup", "task", "aid")
            if (id_ := getattr(entry, f, None)) and id_ not in kept
        ]
        return msgspec.structs.replace(entry, **dict.fromkeys(gone))
    if isinstance(entry, Correction | Void | Restore):
        subjects = tuple(subject for subject in entry.subjects if subject in kept)
        return msgspec.structs.replace(entry, subjects=subjects) if subjects else None
    named = [*(getattr(entry, field, None) for field in _NEEDS), *getattr(entry, "lines", ())]
    return entry if all(id_ in kept for id_ in named if id_) else None
