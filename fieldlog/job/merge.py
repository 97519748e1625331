"""Add another crew's journal to a job: rename what clashes, and name the points that move."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from fieldlog.errors import InputError
from fieldlog.job.draft import Draft
from fieldlog.job.job import Job
from fieldlog.job.merge_names import earlier_renames, new_renames
from fieldlog.journal.entries import (
    AdjustmentAccepted,
    AnyEntry,
    Control,
    Merge,
    Restore,
    Void,
)
from fieldlog.journal.records import Record
from fieldlog.reduction.doubts.changes import DoubtChanges, doubt_changes
from fieldlog.reduction.movement import movements
from fieldlog.reduction.recorded import adds_to, largest_difference
from fieldlog.reduction.results import Point, Results
from fieldlog.reduction.tolerances import REPRODUCED_WITHIN_M

_OURS_MAY_MOVE_M = 0.0005
_MOST_LISTED = 20


@dataclass(frozen=True)
class Merged:
    """`draft` is None if the job has every entry already."""

    draft: Draft | None
    entries: int = 0
    points: int = 0
    renames: dict[str, str] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    doubts: DoubtChanges | None = None


def prepare_merge(job: Job, other: Job) -> Merged:
    ours, theirs = job.results, other.results
    new = [record for record in other.records if record.id not in ours.journal.records]
    if not new:
        warning = f"The job has all of {other.path.name} already: nothing was added."
        return Merged(None, warnings=[warning])
    _refuse_mismatch(job, other)
    renames = earlier_renames(job, other)
    fresh = new_renames(ours, theirs, new, renames, other.path.stem)
    renames |= fresh
    warnings = [
        f"Their {old} is not our {old}, and is called {name} here." for old, name in fresh.items()
    ]
    draft = _copied(job, other, new, renames)
    for entry in (*_left_out(new, ours, theirs, renames, warnings), *_as_we_had_them(new, ours)):
        draft.add(entry)
    after = job.preview(draft)
    warnings += _moves("Our", ours.points, after, _OURS_MAY_MOVE_M)
    as_named_here = {renames.get(name, name): point for name, point in theirs.points.items()}
    only_theirs = {name: point for name, point in as_named_here.items() if name not in ours.points}
    warnings += _moves("Their", only_theirs, after, REPRODUCED_WITHIN_M)
    points = len(after.points.keys() - ours.points.keys())
    return Merged(draft, len(new), points, renames, warnings, doubt_changes(ours, after))


def _copied(job: Job, other: Job, new: Sequence[Record], renames: dict[str, str]) -> Draft:
    # Copies of one file have one id, and an origin must tell a job from those merged into it.
    origin, guests = other.id, {record.origin for record in other.records}
    while origin in guests:
        origin += "+"
    draft = job.draft()
    draft.add(Merge(file=other.path.name, job=origin, renames=renames))
    for record in new:
        draft.copy(record, other.evidence(record), origin)
    return draft


def _left_out(
    new: Sequence[Record],
    ours: Results,
    theirs: Results,
    renames: dict[str, str],
    warnings: list[str],
) -> Iterator[Void]:
    """Their statements of our points, and their adjustments of a whole job that is not this one."""
    live = [theirs.journal.records[r.id] for r in new if not theirs.journal.is_void(r)]
    if repeated := tuple(r.id for r in live if _repeats(r.entry, ours, renames, warnings)):
        yield Void(subjects=repeated, reason="the job has these points already", by_merge=True)
    if accepted := tuple(r.id for r in live if isinstance(r.entry, AdjustmentAccepted)):
        warnings.append("Their adjustment of the whole job is undone. Adjust the merged job anew.")
        yield Void(subjects=accepted, reason="it was not an adjustment of this job", by_merge=True)


def _as_we_had_them(new: Sequence[Record], ours: Results) -> Iterator[Void | Restore]:
    """Undo what their own merges did to entries that we have: each job keeps its own control."""
    entries = (record.entry for record in new if isinstance(record.entry, Void | Restore))
    touched = dict.fromkeys(id_ for entry in entries if entry.by_merge for id_ in entry.subjects)
    void = ours.journal.void
    for kind, ids in ((Restore, ours.journal.records.keys() - void), (Void, void)):
        if subjects := tuple(filter(ids.__contains__, touched)):
            yield kind(subjects=subjects, reason="as it was before the merge", by_merge=True)


def _moves(whose: str, before: Mapping[str, Point], after: Results, least: float) -> list[str]:
    moved = [m for m in movements(before, after.points) if m.before and m.size > least]
    lines = [f"{whose} {m.describe(after.settings.units)}." for m in moved[:_MOST_LISTED]]
    if more := len(moved[_MOST_LISTED:]):
        lines.append(f"{whose} points move in {more:,} more cases, by less.")
    return lines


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


def _repeats(given: AnyEntry, ours: Results, renames: dict[str, str], warnings: list[str]) -> bool:
    """Whether it gives a point that the job has, whose coordinates must stay."""
    if not isinstance(given, Control) or given.name in renames:
        return False
    if (point := ours.points.get(given.name)) is None or (point.source and point.source.assumed):
        return False
    apart = largest_difference(given, point.position, point.height)
    if apart > REPRODUCED_WITHIN_M:
        off = ours.settings.units.with_unit(apart)
        warnings.append(
            f"Their {given.name} is {off} from ours. Ours stays, and their sights now use it."
        )
    return apart > REPRODUCED_WITHIN_M or not adds_to(given, point.position, point.height)
