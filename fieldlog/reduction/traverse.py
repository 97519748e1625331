"""Close a traverse: from angles and distances (radians, metres) to misclosures and positions.

The angular misclosure is shared equally, and the linear one by the compass (Bowditch) rule.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from fieldlog.errors import InputError
from fieldlog.geodesy import traverse as plane
from fieldlog.geodesy.angles import mean_direction, normalise, signed
from fieldlog.geodesy.polar import Position, bearing_between, distance_between
from fieldlog.journal.entries import Ending, Settings, Traverse
from fieldlog.reduction.ground_distance import line_scale
from fieldlog.reduction.legs import failed_in_leg
from fieldlog.reduction.names import known_position
from fieldlog.reduction.results import Differences, Results, SightResult, TaskResult
from fieldlog.reduction.traverse_legs import Leg, TraverseStation, legs_of


@dataclass
class Closure:
    """Misclosures are measured minus required. `positions` and `heights` have them shared out."""

    names: list[str]
    sights: list[SightResult]
    angles: list[float]
    bearings: list[float]
    lengths: list[float]
    positions: list[Position] = field(default_factory=list)
    heights: list[float | None] = field(default_factory=list)
    angular: float | None = None
    coordinate_misclosure: Position | None = None
    height: float | None = None
    likely_station: str | None = None
    likely_legs: list[str] = field(default_factory=list)
    failed_legs: dict[str, Differences] = field(default_factory=dict)  # With only what failed.
    reciprocals: dict[str, float] = field(default_factory=dict)  # Compass: back less fore, by leg.

    @property
    def length(self) -> float:
        return math.fsum(self.lengths)

    @property
    def linear(self) -> float | None:
        return (
            None if self.coordinate_misclosure is None else math.hypot(*self.coordinate_misclosure)
        )

    @property
    def ratio(self) -> float | None:
        return self.length / self.linear if self.linear else None

    @property
    def new_points(self) -> range:
        return range(1, len(self.names) - (self.coordinate_misclosure is not None))


def close_traverse(task: TaskResult | None, traverse: Traverse, results: Results) -> Closure:
    """Raises InputError, naming the sight that is missing."""
    route, ending = traverse.route, traverse.ending
    if len(route) < 3 + (ending == "bearing"):
        raise InputError(
            "The route is too short.", "Name a backsight, a station and the points after it."
        )
    start, legs = known_position(results, route[1]), legs_of(task, traverse, results)
    names = list(route[1:-1] if ending == "bearing" else route[1:])
    lengths = [leg.length() for leg in legs[: len(names) - 1]]
    closure = Closure(names, _sights_of(legs), [], [], lengths)
    closure.failed_legs = dict(_failed_legs(legs, traverse, results.settings))
    back, required = _first_bearing(legs[0].near, start, results), _last_bearing(traverse, results)
    if traverse.is_compass:
        measured = _by_compass(closure, legs, back, required)
    else:
        measured = _by_angles(closure, legs, back, required, closes=ending == "bearing")
    is_closed = ending in ("point", "bearing")
    _run_heights(closure, legs, results, is_closed=is_closed)
    _run_on_grid(closure, start, results)
    if is_closed:
        _close_on(closure, known_position(results, names[-1]), measured)
    return closure


def _failed_legs(
    legs: Sequence[Leg], traverse: Traverse, settings: Settings
) -> Iterator[tuple[str, Differences]]:
    for leg in legs:
        if (both := leg.differences()) and (failed := failed_in_leg(both, settings, traverse)):
            yield leg.name, failed


def _sights_of(legs: Sequence[Leg]) -> list[SightResult]:
    means = (mean for leg in legs for mean in (leg.near.back, leg.near.fore) if mean)
    return list(dict.fromkeys(sight for mean in means for sight in mean.sights))


def _first_bearing(first: TraverseStation, start: Position, results: Results) -> float:
    setup, back = first.setup, first.back
    assert back is not None
    if setup.entry.orientation == "bearing" and setup.entry.backsight == back.name:
        if setup.is_astronomic:
            return normalise(first.back_direction + (setup.orientation or 0.0))
        if setup.entry.bearing is not None:
            return setup.entry.bearing
    if back.bearing is not None:
        return back.bearing
    return bearing_between(start, known_position(results, back.name))


def _last_bearing(traverse: Traverse, results: Results) -> float | None:
    """None for a loop that closes on its own first leg, or for no closing angle at all."""
    route = traverse.route
    if traverse.ending != "bearing" or route[-2:] == route[1:3]:
        return None
    return bearing_between(*(known_position(results, name) for name in route[-2:]))


def _by_angles(
    closure: Closure, legs: Sequence[Leg], back: float, required: float | None, *, closes: bool
) -> list[float]:
    """Balance the angles equally. Returns the bearings as measured."""
    angles = [normalise(leg.near.fore_direction - leg.near.back_direction) for leg in legs]
    closure.angles = angles
    measured = closure.bearings = plane.carry_bearings(back, angles)
    if required is not None:
        closure.angular = signed(measured[-1] - required)
        closure.bearings = plane.carry_bearings(back, angles, -closure.angular / len(legs))
    elif closes:
        # The angle that ties the loop to its backsight is no part of the loop, and is not checked.
        closure.angular = signed(measured[-1] - measured[0])
        correction = -closure.angular / (len(legs) - 1)
        rest = plane.carry_bearings(measured[0] + math.pi, angles[1:], correction)
        closure.bearings = [measured[0], *rest]
    return measured


def _by_compass(
    closure: Closure, legs: Sequence[Leg], back: float, required: float | None
) -> list[float]:
    """Each leg's bearing is read afresh, and corrected by the mean of what the two ends give."""
    corrections = [back - legs[0].near.back_direction]
    if required is not None:
        corrections.append(required - legs[-1].near.fore_direction)
        closure.angular = signed(corrections[0] - corrections[1])
    for leg in legs:
        read = [leg.near.fore_direction]
        if leg.far and leg.back:
            read.append(leg.far.back_direction + math.pi)
            closure.reciprocals[leg.name] = signed(read[1] - read[0])
        closure.angles.append(mean_direction(read))
    closure.bearings = [normalise(angle + mean_direction(corrections)) for angle in closure.angles]
    return closure.bearings


def _run_heights(
    closure: Closure, legs: Sequence[Leg], results: Results, *, is_closed: bool
) -> None:
    """The height misclosure is shared out by distance."""
    heights, end = [results.height_of(closure.names[0])], results.height_of(closure.names[-1])
    for leg, length in zip(legs, closure.lengths, strict=False):
        rise = leg.rise(length)
        heights.append(None if heights[-1] is None or rise is None else heights[-1] + rise)
    if is_closed and heights[-1] is not None and end is not None:
        closure.height = heights[-1] - end
    parts = zip(heights, plane.shares(closure.lengths), strict=True)
    closure.heights = [
        None if h is None else h - share * (closure.height or 0.0) for h, share in parts
    ]


def _run_on_grid(closure: Closure, start: Position, results: Results) -> None:
    """The ground lengths put each leg near enough to find its scale."""
    rough = plane.run_out(start, closure.bearings, closure.lengths)
    for index, (near, far) in enumerate(pairwise(rough)):
        closure.lengths[index] *= line_scale(near, far, closure.heights[index : index + 2], results)
    closure.positions = plane.run_out(start, closure.bearings, closure.lengths)


def _close_on(closure: Closure, end: Position, measured: Sequence[float]) -> None:
    reached, names = closure.positions[-1], closure.names
    closure.coordinate_misclosure = Position(reached.east - end.east, reached.north - end.north)
    if closure.angular:
        as_measured = plane.run_out(closure.positions[0], measured, closure.lengths)
        if (index := plane.likely_station(as_measured, end, closure.angular)) is not None:
            closure.likely_station = names[index]
    if distance_between(reached, end):
        legs = plane.likely_legs(closure.bearings[: len(closure.lengths)], reached, end)
        closure.likely_legs = [f"{names[n]} to {names[n + 1]}" for n in legs]
    closure.positions = plane.compass_rule(closure.positions, closure.lengths, end)


def ending_of(route: Sequence[str], results: Results) -> Ending:
    """For a route that is typed whole: how it closes, by which of its last names are known."""

    def is_known(name: str) -> bool:
        return results.point(name).position_method in ("given", "recorded", "adjusted")

    if (
        len(route) > 3
        and is_known(route[-2])
        and (is_known(route[-1]) or tuple(route[-2:]) == tuple(route[1:3]))
    ):
        return "bearing"
    return "point" if is_known(route[-1]) else "open"
