"""Entries that start rounds, intersections, tie-ins and height work, in metres and radians."""

from typing import Literal

from fieldlog.journal.entries.base import PointName, Task

TieCase = Literal["forward", "side", "resection", "auxiliary", "two-bearings", "one-point", "map"]
HeightMethod = Literal["one-way", "reciprocal", "middle"]


class JointlyAdjustedTask(Task, frozen=True, kw_only=True):
    """A task whose sights, from all of its setups, are adjusted together."""


class Rounds(Task, frozen=True, kw_only=True, tag="rounds"):
    """Sets in two faces. `limit` is how far one set may put a direction from the mean."""

    station: PointName
    targets: tuple[PointName, ...]
    sets: int
    ranged: bool
    limit: float


class Intersection(Task, frozen=True, kw_only=True, tag="intersection"):
    """One station's part in fixing a point that cannot be reached."""

    station: PointName
    target: PointName


class TieIn(JointlyAdjustedTask, frozen=True, kw_only=True, tag="tie-in"):
    """Fixes the traverse point `first`, and the bearing from it to `second`."""

    case: TieCase
    known: tuple[PointName, ...]
    first: PointName
    second: PointName
    auxiliary: PointName | None = None
    check: PointName | None = None
    faces: int = 2


class TrigHeight(JointlyAdjustedTask, frozen=True, kw_only=True, tag="heighting"):
    """The rise from `start` to `end`, by zenith angles."""

    method: HeightMethod
    start: PointName
    end: PointName
    ranged: bool = True


class PoleLengths(Task, frozen=True, kw_only=True, tag="pole-lengths"):
    """From each of these points up, or down, to one design height."""

    points: tuple[PointName, ...]
    design_height: float
