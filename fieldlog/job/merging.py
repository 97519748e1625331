"""Adding another crew's journal to a job, with its origin, and without moving either's points."""

import math
from dataclasses import dataclass, field

from fieldlog.errors import InputError
from fieldlog.job.draft import Draft
from fieldlog.job.entries import Control, Merge, Void
from fieldlog.job.job import Job
from fieldlog.job.movement import movements
from fieldlog.job.names import first_free
from fieldlog.job.records import Record
from fieldlog.job.reproduction import REPRODUCED_WITHIN, adds_to, largest_difference
from fieldlog.job.results import Point, Results
from fieldlog.job.traverse_entries import AdjustmentAccepted

_SAME_POINT = 0.10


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
    renames = _earlier_renames(job, other.id)
    fresh = _clashes(ours, theirs, {record.number for record in new}, renames, other.path.stem)
    renames |= fresh
    warnings = [
        f"Their {old} is not our {old}, and is called {name} here." for old, name in fresh.items()
    ]
    draft = job.draft()
    draft.add(Merge(file=other.path.name, job=other.id, renames=renames))
    for record in new:
        draft.copy(record, other.evidence(record), other.id)
    repeated = [
        r for r in new if _repeats(theirs.journal.records[r.id], ours, theirs, renames, warnings)
    ]
    if repeated:
        draft.add(
            Void(subjects=tuple(r.id for r in repeated), reason="the job has these points already")
        )
    accepted = [
        r.id
        for r in new
        if isinstance(r.entry, AdjustmentAccepted) and not theirs.journal.is_void(r)
    ]
    if accepted:
        draft.add(Void(subjects=tuple(accepted), reason="it was not an adjustment of this job"))
        warnings.append("Their adjustment of the whole job is undone. Adjust the merged job anew.")
    after, units = job.preview(draft), ours.settings.units
    moved = [m for m in movements(ours.points, after.points) if m.before and m.size > 0.0005]
    warnings += [f"Our {movement.describe(units)}." for movement in moved[:20]]
    return Merged(draft, len(new), len(after.points.keys() - ours.points.keys()), renames, warnings)


def _refuse_mismatch(job: Job, other: Job) -> None:
    if other.is_demo and not job.is_demo:
        raise InputError(
            f"{other.path.name} is a demo.", "Simulated readings must stay out of a real job."
        )
    ours, theirs = (one.results.ground.description for one in (job, other))
    if ours != theirs:
        raise InputError(
            f"Distances are {ours} here, but {theirs} in {other.path.name}.",
            "Give both jobs the same grid or scale first.",
        )


def _earlier_renames(job: Job, origin: str) -> dict[str, str]:
    merges = (r.entry for r in reversed(job.records) if isinstance(r.entry, Merge) and not r.origin)
    return next((dict(merge.renames) for merge in merges if merge.job == origin), {})


def _clashes(
    ours: Results, theirs: Results, new: set[int], settled: dict[str, str], crew: str
) -> dict[str, str]:
    """Names that the two jobs use for different points."""
    renames: dict[str, str] = {}
    for name in dict.fromkeys([*theirs.points, *theirs.sighted]):
        point = theirs.points.get(name)
        made_by = point.source.entry if point and point.source else theirs.sighted[name][0].number
        if name not in settled and made_by in new and ours.is_name_taken(name):
            if not _is_same(ours.points.get(name), point):
                renames[name] = first_free(
                    f"{name} {crew}", lambda n: ours.is_name_taken(n) or theirs.is_name_taken(n)
                )
    return renames


def _is_same(one: Point | None, other: Point | None) -> bool:
    if one is None or other is None:
        return False
    if one.position and other.position:
        return math.dist(one.position, other.position) <= _SAME_POINT
    return (
        one.height is None or other.height is None or abs(one.height - other.height) <= _SAME_POINT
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
