"""What is built on a point, and so must take its new name with it."""

import math
from collections.abc import Collection, Iterator
from typing import Any

from fieldlog.journal.entries import (
    LevelLine,
    LevelLink,
    Setup,
    Staff,
    StakedPoint,
    Task,
    TraverseExtension,
)
from fieldlog.journal.point_names import names_in, renamed_fields
from fieldlog.journal.records import Record
from fieldlog.reduction.levelling.book import LevelRun
from fieldlog.reduction.levelling.reduced_levels import job_name
from fieldlog.reduction.readings import SAME_POINT_TOLERANCE_M
from fieldlog.reduction.results import Point, Results, SightResult

Renamed = tuple[Record, dict[str, Any]]


def is_made_by(results: Results, name: str, entries: Collection[int]) -> bool:
    """Whether these sights, or this setup, brought the point into the job."""
    point, sights = results.points.get(name), results.names.sighted.get(name, [])
    if point is None or point.source is None:
        return False
    if point.source.method == "intersected":
        return all(s.number in entries for s in sights if s.entry.role == "detail")
    if point.source.method in ("adjusted", "tied"):
        setups = (n for n, s in results.setups.items() if s.entry.station == name and not s.void)
        return min([*setups, *(sight.number for sight in sights)], default=0) in entries
    return point.source.entry in entries


def is_contradicted(results: Results, name: str) -> bool:
    """Whether a setup's backsight shows that the point is not the mark that it was taken for."""
    return any(
        abs(sight.differences.distance or 0.0) > SAME_POINT_TOLERANCE_M
        for sight in results.sights.values()
        if sight.use == "backsight" and sight.differences
        if name in (sight.entry.target, sight.station)
    )


def is_built_on(results: Results, name: str) -> bool:
    """Whether a setup, a task, a peg or a level line uses the point."""
    if any(s.entry.task or s.use == "backsight" for s in results.names.sighted.get(name, [])):
        return True
    users = Setup | Task | TraverseExtension | StakedPoint | LevelLine | LevelLink | Staff
    return any(
        name in names_in(record.entry) and not results.journal.is_void(record)
        for record in results.journal.records.values()
        if isinstance(record.entry, users)
    )


def dependants(results: Results, old: str, new: str) -> Iterator[Renamed]:
    """Each with its changed fields. Void ones too, since they may be restored."""
    point = results.points.get(old) or Point(old)
    for sight in results.sights.values():
        if sight.entry.target == old and _is_of(sight, point):
            yield sight.record, {"target": new}
    for record in results.journal.records.values():
        if isinstance(record.entry, Setup | Task | TraverseExtension | StakedPoint):
            changes = renamed_fields(record.entry, {old: new})
            # A peg is a point in its own right.
            if changes := {k: v for k, v in changes.items() if k not in ("pegs", "name")}:
                yield record, changes
    for line in results.level_runs.values():
        yield from _in_line(line, results, point, new)


def _is_of(sight: SightResult, point: Point) -> bool:
    """A plain shot of that name may be of another point altogether."""
    if sight.use == "backsight" or sight.entry.role != "detail":
        return True
    if sight.position and point.position:
        return math.dist(sight.position, point.position) <= SAME_POINT_TOLERANCE_M
    return sight.use == "check"


def _in_line(line: LevelRun, results: Results, point: Point, new: str) -> Iterator[Renamed]:
    old = point.name
    staffs = [s for s in line.staffs if job_name(line, s.entry.point, results) == old]
    shot = next(
        (s.height for s in results.names.sighted.get(old, []) if s.height is not None), None
    )
    height = point.height if point.is_given else shot
    levelled = [s.height for s in staffs if s.height is not None and s.entry.role != "back"]
    is_on_datum = not line.is_assumed and line.entry.start_height is None
    if (
        height is not None
        and is_on_datum
        and any(abs(h - height) > SAME_POINT_TOLERANCE_M for h in levelled)
    ):
        return
    for record in links_of(line, results):
        if isinstance(record.entry, LevelLink) and record.entry.point == old:
            yield record, {"point": new}
    if old not in line.links and job_name(line, old, results):
        yield from ((s.record, {"point": new}) for s in staffs if s.entry.point == old)
        if line.entry.start == old:
            yield line.record, {"start": new}


def links_of(line: LevelRun, results: Results) -> Iterator[Record]:
    for record in results.journal.records.values() if line.links else ():
        if isinstance(record.entry, LevelLink) and record.entry.level_line == line.record.id:
            yield record
