"""Adding another crew's journal to a job, with its origin, and naming the points that move."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from fieldlog.errors import InputError
from fieldlog.job.draft import Draft
from fieldlog.job.job import Job
from fieldlog.journal.entries import AdjustmentAccepted, Control, Correction, Merge, Restore, Void
from fieldlog.journal.point_names import names_in, with_renames
from fieldlog.journal.records import Record
from fieldlog.reduction.levelling.reduced_levels import job_name
from fieldlog.reduction.movement import movements
from fieldlog.reduction.names import first_free
from fieldlog.reduction.readings import SAME_POINT_TOLERANCE_M
from fieldlog.reduction.recorded import REPRODUCED_WITHIN, adds_to, largest_difference
from fieldlog.reduction.results import Point, Results

_OURS_MAY_MOVE = 0.0005
_MOST_LISTED = 20


@dataclass(frozen=True)
class Merged:
    """`draft` is None if the job has every entry already."""

    draft: Draft | None
    entries: int = 0
    points: int = 0
    renames: dict[str, str] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)


def prepare_merge(job: Job, other: Job) -> Merged:
    ours, theirs = job.results, other.results
    new = [record for record in other.records if record.id not in ours.journal.records]
    if not new:
        return Merged(
            None, warnings=[f"The job has all of {other.path.name} already: nothing was added."]
        )
    _refuse_mismatch(job, other)
    renames = _earlier_renames(job, other)
    fresh = _clashes(ours, theirs, new, renames, other.path.stem)
    renames |= fresh
    warnings = [
        f"Their {old} is not our {old}, and is called {name} here." for old, name in fresh.items()
    ]
    # Copies of one file have one id, and an origin must tell a job from those merged into it.
    origin, guests = other.id, {record.origin for record in other.records}
    while origin in guests:
        origin += "+"
    draft = job.draft()
    draft.add(Merge(file=other.path.name, job=origin, renames=renames))
    for record in new:
        draft.copy(record, other.evidence(record), origin)
    if repeated := tuple(
        r.id for r in new if _repeats(theirs.journal.records[r.id], ours, theirs, renames, warnings)
    ):
        draft.add(Void(subjects=repeated, reason="the job has these points already", by_merge=True))
    if accepted := tuple(
        r.id
        for r in new
        if isinstance(r.entry, AdjustmentAccepted) and not theirs.journal.is_void(r)
    ):
        reason = "it was not an adjustment of this job"
        draft.add(Void(subjects=accepted, reason=reason, by_merge=True))
        warnings.append("Their adjustment of the whole job is undone. Adjust the merged job anew.")
    for entry in _as_we_had_them(new, ours):
        draft.add(entry)
    after = job.preview(draft)
    warnings += _moves("Our", ours.points, after, _OURS_MAY_MOVE)
    as_named_here = {renames.get(name, name): point for name, point in theirs.points.items()}
    only_theirs = {name: point for name, point in as_named_here.items() if name not in ours.points}
    warnings += _moves("Their", only_theirs, after, REPRODUCED_WITHIN)
    return Merged(draft, len(new), len(after.points.keys() - ours.points.keys()), renames, warnings)


def _as_we_had_them(new: Sequence[Record], ours: Results) -> Iterator[Void | Restore]:
    """Undo what their own merges did to entries that we have: each job keeps its own control."""
    touched = {
        id_: None
        for record in new
        if isinstance(entry := record.entry, Void | Restore)
        if entry.by_merge
        for id_ in entry.subjects
        if id_ in ours.journal.records
    }
    reason = "as it was before the merge"
    if live := tuple(id_ for id_ in touched if id_ not in ours.journal.void):
        yield Restore(subjects=live, reason=reason, by_merge=True)
    if void := tuple(id_ for id_ in touched if id_ in ours.journal.void):
        yield Void(subjects=void, reason=reason, by_merge=True)


def _moves(whose: str, before: Mapping[str, Point], after: Results, least: float) -> list[str]:
    moved = [m for m in movements(before, after.points) if m.before and m.size > least]
    said = [f"{whose} {m.describe(after.settings.units)}." for m in moved[:_MOST_LISTED]]
    if more := len(moved[_MOST_LISTED:]):
        said.append(f"{whose} points move in {more:,} more cases, by less.")
    return said


def _refuse_mismatch(job: Job, other: Job) -> None:
    if other.is_demo and not job.is_demo:
        raise InputError(
            f"{other.path.name} is a demo.", "Simulated readings must stay out of a real job."
        )
    our_grid, their_grid = (one.results.scale_model.grid for one in (job, other))
    if our_grid and their_grid and not our_grid.is_same(their_grid):
        raise InputError(
            f"{other.path.name} is on another grid, {their_grid.name}.",
            "Give both jobs the same grid first.",
        )
    ours, theirs = (one.results.scale_model.description for one in (job, other))
    if ours != theirs:
        raise InputError(
            f"Distances are {ours} here, but {theirs} in {other.path.name}.",
            "Give both jobs the same grid or scale first.",
        )


def _earlier_renames(job: Job, other: Job) -> dict[str, str]:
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


def _clashes(
    ours: Results, theirs: Results, new: Sequence[Record], settled: dict[str, str], crew: str
) -> dict[str, str]:
    """Names that the two jobs use for different points."""
    renames: dict[str, str] = {}
    for name in _brought(theirs, new):
        if name not in settled and ours.is_name_taken(name):
            if not _is_same(ours.points.get(name), theirs.points.get(name)):
                renames[name] = first_free(
                    f"{name} {crew}", lambda n: ours.is_name_taken(n) or theirs.is_name_taken(n)
                )
    return renames


def _brought(theirs: Results, new: Sequence[Record]) -> Iterator[str]:
    """The names that the new entries give to points, and to turning points that were accepted."""
    numbers = {record.number for record in new}
    corrected = (theirs.journal.records[r.id].entry for r in new if isinstance(r.entry, Correction))
    renamed = {name for entry in corrected for name in names_in(entry)}
    for name in dict.fromkeys([*theirs.points, *theirs.names.sighted]):
        point = theirs.points.get(name)
        made_by = point.source.entry if point and point.source else None
        first = theirs.names.sighted[name][0].number if name in theirs.names.sighted else None
        if (made_by or first) in numbers or name in renamed:
            yield name
    for line in theirs.level_runs.values():
        if not numbers.isdisjoint(line.acceptances):
            names = dict.fromkeys(staff.entry.point for staff in line.staffs)
            yield from (name for name in names if not job_name(line, name, theirs))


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


def _repeats(
    record: Record, ours: Results, theirs: Results, renames: dict[str, str], warnings: list[str]
) -> bool:
    """Whether it gives a point that the job has, whose coordinates must stay."""
    given = record.entry
    if not isinstance(given, Control) or given.name in renames or theirs.journal.is_void(record):
        return False
    if (point := ours.points.get(given.name)) is None or (point.source and point.source.assumed):
        return False
    apart = largest_difference(given, point.position, point.height)
    if apart > REPRODUCED_WITHIN:
        off = ours.settings.units.with_unit(apart)
        warnings.append(
            f"Their {given.name} is {off} from ours. Ours stays, and their sights now use it."
        )
    return apart > REPRODUCED_WITHIN or not adds_to(given, point.position, point.height)
