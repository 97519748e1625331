"""Add the entries of a file that has been read to a job: all of them, or none."""

import dataclasses
import hashlib
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import msgspec
from msgspec.structs import replace

from fieldlog.bulk import in_bulk
from fieldlog.documents.doubt_words import brought_in_words
from fieldlog.formats.clashes import (
    Clashes,
    far_from_job,
    kept_points,
    resolve_clashes,
    with_new_stations,
)
from fieldlog.formats.import_warnings import import_warnings
from fieldlog.formats.parsed import Parsed, ReadOptions
from fieldlog.formats.reading import read_file
from fieldlog.job.draft import Draft
from fieldlog.job.job import Job
from fieldlog.job.settings import grid_warnings
from fieldlog.journal.entries import (
    Alignment,
    AnyEntry,
    Control,
    Import,
    LevelLine,
    Settings,
    Setup,
    Sight,
    Sourced,
    Staff,
)
from fieldlog.journal.records import Record
from fieldlog.reduction.doubts.changes import doubt_changes
from fieldlog.reduction.doubts.doubt import Doubt
from fieldlog.reduction.recorded import ImportCheck
from fieldlog.reduction.results import Point, Results

_MOST_WARNINGS = 40


@dataclass(frozen=True)
class FileRead:
    name: str
    sha256: str
    parsed: Parsed
    unwanted: Collection[type] = ()  # The kinds of entry, or `Doubt`, not to warn of.


@dataclass(frozen=True)
class Imported:
    """What an import added. `entry` is its id in the journal, None if it added nothing."""

    format: str
    read_as: str = ""
    entry: int | None = None
    points: int = 0
    setups: int = 0
    sights: int = 0
    level_lines: int = 0
    alignments: int = 0
    reproduced: int = 0
    warnings: list[str] = field(default_factory=list)

    @property
    def summary(self) -> str:
        return self.in_words("Added")

    def in_words(self, verb: str) -> str:
        counts = {"point": self.points, "setup": self.setups, "sight": self.sights}
        counts |= {"level line": self.level_lines, "alignment": self.alignments}
        added = ", ".join(f"{n:,} {noun}{'s' * (n > 1)}" for noun, n in counts.items() if n)
        agreed = f" Recorded results reproduced: {self.reproduced:,}." if self.reproduced else ""
        return f"read as {self.format} ({self.read_as}). {verb} {added or 'nothing'}.{agreed}"


@in_bulk()
def read_for(settings: Settings, path: Path, options: ReadOptions, format: str | None) -> FileRead:
    options = dataclasses.replace(
        options,
        job_angles=settings.angles,
        job_lengths=settings.lengths,
        job_has_grid=bool(settings.crs),
    )
    parsed = read_file(path, options, format)
    with path.open("rb") as file:
        return FileRead(path.name, hashlib.file_digest(file, "sha256").hexdigest(), parsed)


@dataclass(frozen=True)
class Prepared:
    """An import that is not stored yet. `results` are the job's with it, and `points` its own."""

    imported: Imported
    results: Results
    draft: Draft | None = None
    points: list[Point] = field(default_factory=list)


@in_bulk()
def add_to_job(job: Job, read: FileRead, clashes: Clashes = "keep") -> Imported:
    prepared = prepare_import(job, read, clashes)
    if prepared.draft:
        job.commit(prepared.draft)
    return prepared.imported


@in_bulk()
def prepare_import(job: Job, read: FileRead, clashes: Clashes = "keep") -> Prepared:
    parsed, before = read.parsed, job.results
    header = Import(
        file=read.name, format=parsed.format, sha256=read.sha256, content=_digest(parsed)
    )
    entries, warnings = resolve_clashes(parsed.entries, before, clashes)
    if earlier := _earlier_import(before, header):
        entries = [entry for entry in entries if isinstance(entry, Control)]
        if clashes == "keep" or not entries:
            warnings = [_already(earlier, header)]
            return Prepared(Imported(parsed.format, parsed.read_as, warnings=warnings), before)
    warnings = far_from_job(parsed.entries, before) + parsed.warnings + warnings
    imported = Imported(parsed.format, parsed.read_as, warnings=warnings)
    if not entries:
        imported.warnings.append("The job has all of these points already: nothing was added.")
        return Prepared(imported, before)
    return _checked(job, header, entries, clashes, imported, read.unwanted)


def _checked(
    job: Job,
    header: Import,
    entries: Sequence[AnyEntry],
    clashes: Clashes,
    read: Imported,
    unwanted: Collection[type],
) -> Prepared:
    """Reduce the entries without storing them, to check the results that the file records."""
    before = job.results
    draft, records = _draft(job, header, with_new_stations(entries, before))
    check = ImportCheck(records[0].imported or "", kept_points(before, clashes))
    results = job.preview(draft, check)
    warnings = read.warnings + import_warnings(results, records, check, unwanted)
    warnings += grid_warnings(results)
    if len(warnings) > _MOST_WARNINGS:
        warnings[_MOST_WARNINGS:] = [f"There are {len(warnings) - _MOST_WARNINGS} more warnings."]

    header = replace(header, warnings=tuple(warnings))
    # Not kept with the import, since it holds only until they are settled.
    warnings += [] if Doubt in unwanted else brought_in_words(doubt_changes(before, results))
    if check.stations or check.standing or len(results.level_runs) > len(before.level_runs):
        draft, records = _draft(job, header, _with_check(records, check))
    else:
        draft.reword(draft.records[-len(records) - 1], header)
    first = records[0].number
    points = _points_since(first, results)
    kinds = Counter(type(record.entry) for record in records)
    imported = dataclasses.replace(
        read,
        entry=first - 1,
        points=len(points),
        setups=kinds[Setup],
        sights=kinds[Sight],
        level_lines=kinds[LevelLine],
        alignments=kinds[Alignment],
        reproduced=len(check.reproduced),
        warnings=warnings,
    )
    return Prepared(imported, results, draft, points)


def _points_since(first: int, results: Results) -> list[Point]:
    return [
        point
        for point in results.points.values()
        if (point.position_from and point.position_from.entry >= first)
        or (point.height_from and point.height_from.entry >= first)
    ]


def _digest(parsed: Parsed) -> str:
    """Of what the file says, whatever its layout and line ends."""
    digest, encode = hashlib.sha256(), msgspec.msgpack.Encoder().encode
    for entry in parsed.entries:
        digest.update(
            encode(replace(entry, line=None, text="") if isinstance(entry, Sourced) else entry)
        )
    return digest.hexdigest()


def _earlier_import(results: Results, header: Import) -> Record | None:
    for record in results.journal.records.values():
        entry = record.entry
        if isinstance(entry, Import) and not results.journal.is_void(record):
            if entry.sha256 == header.sha256 or entry.content == header.content:
                return record
    return None


def _already(earlier: Record, header: Import) -> str:
    message = f"{header.file} is in the job already, as entry {earlier.number}: nothing was added."
    if isinstance(earlier.entry, Import) and earlier.entry.content != header.content:
        message += " It was read with other options then. To read it anew, void that entry first."
    return message


def _draft(job: Job, header: Import, entries: Sequence[AnyEntry]) -> tuple[Draft, list[Record]]:
    draft = job.draft()
    imported, setup, line, records = draft.add(header).id, None, "", []
    for entry in entries:
        if isinstance(entry, Sight):
            entry = replace(entry, setup=setup)
        elif isinstance(entry, Staff):
            entry = replace(entry, level_line=line)
        records.append(draft.add(entry, (), imported))
        if isinstance(entry, Setup):
            setup = records[-1].id
        elif isinstance(entry, LevelLine):
            line = records[-1].id
    return draft, records


def _with_check(records: Sequence[Record], check: ImportCheck) -> list[AnyEntry]:
    """The entries with the check's findings written into them, so that those never change."""
    entries: list[AnyEntry] = []
    for record in records:
        if record.number in check.stations:
            entries.append(check.stations[record.number])
        stands = record.number in check.standing
        entries.append(replace(record.entry, stands=True) if stands else record.entry)
    return entries
