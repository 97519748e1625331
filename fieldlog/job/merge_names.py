"""Which names two jobs use for different points, and what the other crew's are called here."""

import math
from collections.abc import Iterator, Sequence

from fieldlog.job.job import Job
from fieldlog.journal.entries import Correction
from fieldlog.journal.point_names import names_in, with_renames
from fieldlog.journal.records import Record
from fieldlog.reduction.levelling.names import job_name
from fieldlog.reduction.names import first_free
from fieldlog.reduction.results import Point, Results
from fieldlog.reduction.tolerances import SAME_POINT_TOLERANCE_M


def earlier_renames(job: Job, other: Job) -> dict[str, str]:
    """From what each job calls the points in the entries that both have.

    A job's id would not do: its copies have the same one, and its salvage has another.
    """
    if not any(record.origin for one in (job, other) for record in one.records):
        return {}
    here = {record.id: record.entry for record in with_renames(job.records)}
    return {
        theirs: ours
        for record in with_renames(other.records)
        if record.id in here and here[record.id] != record.entry
        for theirs, ours in zip(names_in(record.entry), names_in(here[record.id]), strict=False)
        if theirs != ours
    }


def new_renames(
    ours: Results, theirs: Results, new: Sequence[Record], earlier: dict[str, str], crew: str
) -> dict[str, str]:
    def is_taken(name: str) -> bool:
        return ours.is_name_taken(name) or theirs.is_name_taken(name)

    return {
        name: first_free(f"{name} {crew}", is_taken)
        for name in (*_point_names(theirs, new), *_turning_point_names(theirs, new))
        if name not in earlier and ours.is_name_taken(name)
        if not _is_same(ours.points.get(name), theirs.points.get(name))
    }


def _point_names(theirs: Results, new: Sequence[Record]) -> Iterator[str]:
    """Those that the new entries give to points."""
    numbers, sighted = {record.number for record in new}, theirs.names.sighted
    corrected = (theirs.journal.records[r.id].entry for r in new if isinstance(r.entry, Correction))
    renamed = names_in(list(corrected))
    for name in dict.fromkeys([*theirs.points, *sighted]):
        source = theirs.point(name).source
        first = source.entry if source else name in sighted and sighted[name][0].number
        if first in numbers or name in renamed:
            yield name


def _turning_point_names(theirs: Results, new: Sequence[Record]) -> Iterator[str]:
    """Of the level lines that the new entries accept."""
    numbers = {record.number for record in new}
    for run in theirs.level_runs.values():
        if not numbers.isdisjoint(run.acceptances):
            names = dict.fromkeys(staff.entry.point for staff in run.staffs)
            yield from (name for name in names if not job_name(run, name, theirs))


def _is_same(one: Point | None, other: Point | None) -> bool:
    if one is None or other is None:
        return False
    if one.position and other.position:
        return math.dist(one.position, other.position) <= SAME_POINT_TOLERANCE_M
    return (
        one.height is None
        or other.height is None
        or abs(one.height - other.height) <= SAME_POINT_TOLERANCE_M
    )
