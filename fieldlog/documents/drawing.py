"""What a plan shows, whether on paper or on the screen."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Literal, get_args

from msgspec import Struct

from fieldlog.geodesy.polar import Position
from fieldlog.reduction.linework import polylines
from fieldlog.reduction.results import Point, Results, TaskResult
from fieldlog.reduction.tolerances import stake_holds

# In the order in which they claim room for their labels.
Symbol = Literal[
    "pole", "target", "station", "control", "missed", "staked", "skipped", "design", "point"
]
SYMBOLS: tuple[Symbol, ...] = get_args(Symbol)
LineStyle = Literal["feature", "reference", "backsight", "sight"]
Bounds = tuple[Position, Position]  # The south-west and north-east corners.


class Mark(Struct, frozen=True, gc=False):
    name: str
    position: Position
    symbol: Symbol


class Line(Struct, frozen=True, gc=False):
    start: Position
    end: Position
    style: LineStyle


@dataclass(frozen=True)
class Oval:
    """An error ellipse: its semi-axes, and the bearing of the longer."""

    centre: Position
    major: float
    minor: float
    bearing: float


@dataclass
class Drawing:
    marks: list[Mark] = field(default_factory=list)
    lines: list[Line] = field(default_factory=list)
    is_partial: bool = False
    backdrop: list[Line] = field(default_factory=list)  # Drawn, but not fitted to: a road is long.
    ovals: list[Oval] = field(default_factory=list)
    oval_room: float = 0.0  # Metres of the plan that the longest semi-axis may take.

    def by_importance(self) -> list[Mark]:
        return sorted(self.marks, key=lambda mark: SYMBOLS.index(mark.symbol))

    def bounds(self) -> Bounds:
        places = [mark.position for mark in self.marks]
        places += [end for line in self.lines for end in (line.start, line.end)]
        easts, norths = zip(*places or [Position(0.0, 0.0)], strict=True)
        return Position(min(easts), min(norths)), Position(max(easts), max(norths))


def marks_for(points: Iterable[Point], results: Results, stations: set[str]) -> list[Mark]:
    """A peg is shown as a mark on its design point, from which it differs too little to draw."""
    pegs = {stake.design_name: stake_holds(stake) for stake in results.stakes.values()}
    references = results.names.stations.union(
        *(setup.backsights for setup in results.setups.values())
    )
    marks = []
    for point in points:
        position, source = point.position, point.position_from
        if position is None or source is None or source.method == "staked":
            continue
        symbol: Symbol = "point"
        if point.name in stations:
            symbol = "station"
        elif point.name in pegs:
            symbol = "missed" if pegs[point.name] is False else "staked"
        elif point.name in references or point.code.lower() == "control":
            symbol = "control"
        elif source.method in ("given", "designed"):
            symbol = "design"
        marks.append(Mark(point.name, position, symbol))
    return marks


def linework(points: Iterable[Point]) -> list[Line]:
    lines = []
    for polyline in polylines(points):
        places = [place for point in polyline.points if (place := point.position)]
        lines += [
            Line(a, b, "feature") for a, b in pairwise(places + places[:1] * polyline.is_closed)
        ]
    return lines


def reference_lines(tasks: Iterable[TaskResult]) -> list[Line]:
    return [
        Line(a, b, "reference")
        for task in tasks
        if task.centreline
        for a, b in pairwise(task.centreline.trace())
    ]
