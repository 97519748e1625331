"""Getting every readable entry out of a damaged job, into a new one."""

import shutil
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import closing, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from msgspec.structs import replace

from fieldlog.errors import StorageError
from fieldlog.job.job import Job
from fieldlog.journal.entries import (
    AnyEntry,
    Correction,
    EntryId,
    Note,
    Restore,
    Settings,
    Setup,
    Sight,
    Void,
    fields_naming,
)
from fieldlog.journal.records import Evidence, Record
from fieldlog.journal.sqlite import database, journal_table
from fieldlog.journal.sqlite.carving import table_rows
from fieldlog.reduction.movement import movements
from fieldlog.reduction.results import Point

_MOST_LISTED = 30
_Kept = dict[str, tuple[Record, Evidence]]


@dataclass(frozen=True)
class Salvaged:
    """`lost` and `doubtful` are entry numbers of the damaged job.

    `moved` says which points differ from those in its table, if that can be read.
    """

    entries: int
    lost: list[int]
    doubtful: list[int]
    moved: list[str]

    @property
    def summary(self) -> str:
        said = f"{self.entries:,} entries were salvaged."
        for listed, what in (
            (self.lost, "could not be, or hung on those"),
            (self.doubtful, "do not match their hash"),
            (self.moved, "of the points are not as they were"),
        ):
            if listed:
                first = ", ".join(map(str, listed[:_MOST_LISTED]))
                said += f" {len(listed):,} {what}: {first}{'…' * (len(listed) > _MOST_LISTED)}."
        return said + " If the file was cut short, later entries are gone without trace."


def salvage(damaged: Path, new: Path) -> Salvaged:
    """The damaged file is only read."""
    if not damaged.is_file():
        raise StorageError(f"There is no file {damaged}.", "Check the name.")
    with database.explained(damaged):
        rows, points = _readable_rows(damaged), _readable_points(damaged)
    kept, doubtful, orphans = _sift(rows)
    if not kept:
        raise StorageError(f"No entry could be read from {damaged}.", "Go on from a backup.")
    numbers = {record.number for record, _ in kept.values()}
    lost = [number for number in range(1, max(rows) + 1) if number not in numbers]
    chosen = [r.entry for r, _ in kept.values() if isinstance(r.entry, Settings) and not r.origin]
    settings = chosen[-1] if chosen else Settings(name=new.stem)
    first = next(iter(kept.values()))[0].entry
    with Job.create(new, settings, "salvage", simulated=getattr(first, "simulated", False)) as job:
        draft = job.draft()
        for record, evidence in kept.values():
            draft.copy(record, evidence)
        if orphans:
            draft.add(Void(subjects=orphans, reason="it was part of a void entry that is lost"))
        job.commit(draft)
        moved = [
            m.describe(settings.units) for m in movements(points, job.results.points) if m.before
        ]
        found = Salvaged(len(kept), lost, doubtful, moved)
        job.append(Note(text=f"From {damaged.name}: {found.summary}"))
    return found


def _sift(rows: dict[int, tuple[Any, ...]]) -> tuple[_Kept, list[int], tuple[str, ...]]:
    """The entries to keep, those that fail their hash, and those that were void by a lost one."""
    kept: _Kept = {}
    doubtful: list[int] = []
    void: set[str] = set()
    parents: dict[str, set[str]] = {}
    for number, row in sorted(rows.items()):
        with suppress(StorageError):
            record, evidence = journal_table.decode_row(row)
            if isinstance(record.entry, Void):
                void.update(record.entry.subjects)
            elif isinstance(record.entry, Restore):
                void.difference_update(record.entry.subjects)
            if (entry := _without_lost(record.entry, kept)) and record.id not in kept:
                above = record.imported, getattr(record.entry, "task", None)
                parents[record.id] = {id_ for id_ in above if id_ and id_ not in kept}
                imported = record.imported if record.imported in kept else None
                kept[record.id] = replace(record, entry=entry, imported=imported), evidence
                before = rows.get(number - 1, ("",) if number == 1 else None)
                doubtful += (
                    [number] if before and not journal_table.follows(row, before[-1]) else []
                )
    return kept, doubtful, tuple(id_ for id_, lost in parents.items() if lost & void)


def _readable_rows(path: Path) -> dict[int, tuple[Any, ...]]:
    """From the file's pages, and then as SQLite reads it, which knows which pages are stale."""
    rows = {
        row[0]: row
        for row in table_rows(path, journal_table.COLUMN_COUNT)
        if isinstance(row[-1], str) and len(row[-1]) == 64
    }
    return rows | {row[0]: row for row in _by_sqlite(path, "SELECT * FROM journal")}


def _readable_points(path: Path) -> dict[str, Point]:
    rows = _by_sqlite(path, "SELECT name, east, north, height FROM points")
    return {
        name: Point(name, *place)
        for name, *place in rows
        if isinstance(name, str) and all(isinstance(value, float | None) for value in place)
    }


def _by_sqlite(path: Path, query: str) -> Iterator[tuple[Any, ...]]:
    with tempfile.TemporaryDirectory() as scratch:
        # Not `copy`: that of a read-only file could not be rolled back.
        copy = shutil.copyfile(path, Path(scratch, "job"))
        with suppress(OSError):
            shutil.copyfile(f"{path}-journal", f"{copy}-journal")
        with closing(sqlite3.connect(copy)) as db, suppress(sqlite3.Error, UnicodeError):
            yield from db.execute(query)


def _without_lost(entry: AnyEntry, kept: _Kept) -> AnyEntry | None:
    """A sight outlives its setup or its task, so that its reading is not lost as well."""
    if isinstance(entry, Correction | Void | Restore):
        subjects = tuple(subject for subject in entry.subjects if subject in kept)
        return replace(entry, subjects=subjects) if subjects else None
    broken = [
        field
        for field in fields_naming(type(entry), EntryId)
        if not _are_kept(getattr(entry, field), kept)
    ]
    if isinstance(entry, Sight | Setup):
        return replace(entry, **dict.fromkeys(broken))
    return None if broken else entry


def _are_kept(ids: str | tuple[str, ...] | None, kept: _Kept) -> bool:
    return all(id_ in kept for id_ in (ids if isinstance(ids, tuple) else [ids]) if id_)
