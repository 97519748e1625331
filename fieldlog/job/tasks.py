"""The tasks of control work. Like those in `entries`, these types are the job file's format."""

from typing import Literal

from fieldlog.job.entry import Task
from fieldlog.job.layout_entries import AnyLayout
from fieldlog.job.sky_entries import AnyNorth
from fieldlog.job.traverse_entries import Traverse

TieCase = Literal["forward", "side", "resection", "auxiliary", "two-bearings", "one-point", "map"]
HeightMethod = Literal["one-way", "reciprocal", "middle"]


class Figure(Task, frozen=True, kw_only=True):
    """A task whose sights, from all of its setups, are adjusted together."""


class Rounds(Task, frozen=True, kw_only=True, tag="rounds"):
    """Sets in two faces. `limit` is how far one set may put a direction from the mean."""

    station: str
    targets: tuple[str, ...]
    sets: int
    ranged: bool
    limit: float


class Intersection(Task, frozen=True, kw_only=True, tag="intersection"):
    """One station's part in fixing a point that cannot be reached."""

    station: str
    target: str


class TieIn(Figure, frozen=True, kw_only=True, tag="tie-in"):
    """Fixes the traverse point `first`, and the bearing from it to `second`."""

    case: TieCase
    known: tuple[str, ...]
    first: str
    second: str
    auxiliary: str | None = None
    check: str | None = None
    faces: int = 2


class Heighting(Figure, frozen=True, kw_only=True, tag="heighting"):
    """The rise from `start` to `end`, by zenith angles."""

    method: HeightMethod
    start: str
    end: str
    ranged: bool = True


class PoleLengths(Task, frozen=True, kw_only=True, tag="pole-lengths"):
    """From each of these points up, or down, to one design height."""

    points: tuple[str, ...]
    design_height: float


AnyTask = Traverse | AnyLayout | PoleLengths | Rounds | Intersection | TieIn | Heighting | AnyNorth
