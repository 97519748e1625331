"""A traverse, computed from the job's sights along its route."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from statistics import fmean

from fieldlog.errors import InputError
from fieldlog.geodesy import traverse as plane
from fieldlog.geodesy.angles import mean_direction, normalise, signed
from fieldlog.geodesy.polar import Position, bearing_between, distance_between
from fieldlog.journal.entries import Ending, Traverse
from fieldlog.reduction.names import known_position
from fieldlog.reduction.readings import MeanSight, mean_sight
from fieldlog.reduction.results import Results, SetupResult, SightResult, TaskResult


@dataclass(frozen=True)
class _Station:
    setup: SetupResult
    back: MeanSight | None
    fore: MeanSight


@dataclass
class Closure:
    """Misclosures are measured minus required. `places` and `heights` have them shared out."""

    names: list[str]
    sights: list[SightResult]
    angles: list[float]
    bearings: list[float]
    lengths: list[float]
    positions: list[Position] = field(default_factory=list)
    heights: list[float | None] = field(default_factory=list)
    angular: float | None = None
    linear_misclosure: Position | None = None
    height: float | None = None
    likely_station: str | None = None
    likely_legs: list[str] = field(default_factory=list)
    reciprocals: dict[str, float] = field(default_factory=dict)  # Compass: back less fore, by leg.

    @property
    def length(self) -> float:
        return math.fsum(self.lengths)

    @property
    def linear(self) -> float | None:
        return None if self.linear_misclosure is None else math.hypot(*self.linear_misclosure)

    @property
    def ratio(self) -> float | None:
        return self.length / self.linear if self.linear else None

    @property
    def new_points(self) -> range:
        return range(1, len(self.names) - (self.linear_misclosure is not None))


def close_traverse(task: TaskResult | None, traverse: Traverse, results: Results) -> Closure:
    """Raises InputError, naming the sight that is missing."""
    route, ending = traverse.route, traverse.ending
    if len(route) < 3 + (ending == "bearing"):
        raise InputError(
            "The route is too short.", "Name a backsight, a station and the points after it."
        )
    start = known_position(results, route[1])
    stations = [_station(task, traverse, at, results) for at in range(1, len(route) - 1)]
    names = list(route[1:-1] if ending == "bearing" else route[1:])
    lengths = [_length(stations, at, names) for at in range(len(names) - 1)]
    sights = {
        s: None for at in stations for target in (at.back, at.fore) if target for s in target.sights
    }
    closure = Closure(names, list(sights), [], [], lengths)
    back = _first_bearing(stations[0], start, results)
    required = _last_bearing(traverse, results)
    measured = (_by_compass if traverse.is_compass else _by_angles)(
        closure, stations, back, required, ending == "bearing"
    )
    _run_heights(closure, stations, ending, results)
    rough = plane.run_out(start, closure.bearings, lengths)
    for at, (a, b) in enumerate(pairwise(rough)):
        known = [height for height in closure.heights[at : at + 2] if height is not None]
        middle = Position((a.east + b.east) / 2, (a.north + b.north) / 2)
        lengths[at] *= results.scale_model.scale(middle, fmean(known) if known else None)
    closure.positions = plane.run_out(start, closure.bearings, lengths)
    if ending in ("point", "bearing"):
        _close_on(closure, known_position(results, names[-1]), measured)
    return closure


def _station(task: TaskResult | None, traverse: Traverse, at: int, results: Results) -> _Station:
    """The latest setup there that sights both neighbours. A compass needs no back sight."""
    before, name, after = traverse.route[at - 1 : at + 2]
    is_own = task is not None and traverse.is_observed
    for setup in reversed(task.setups if task and is_own else results.setups.values()):
        if (
            setup.entry.station != name
            or setup.void
            or (task and not is_own and setup.number > task.number)
        ):
            continue
        back, fore = (_target(setup, other, task) for other in (before, after))
        if fore and (back or (traverse.is_compass and at > 1)):
            return _Station(setup, back, fore)
    raise InputError(
        f"No setup on {name} has directions to both {before} and {after}.", "Check the route."
    )


def _target(setup: SetupResult, name: str, task: TaskResult | None) -> MeanSight | None:
    """Later work from the same setup must not change a closure."""
    sights = [
        sight
        for sight in setup.sights
        if sight.entry.target == name
        and sight.use != "void"
        and sight.entry.role in ("detail", "backsight")
        and (task is None or sight.number < task.number or sight.entry.task == task.record.id)
    ]
    target = mean_sight(sights) if sights else None
    return target if target and target.direction is not None else None


def _length(stations: Sequence[_Station], at: int, names: Sequence[str]) -> float:
    ends = stations[at].fore, stations[at + 1].back if at + 1 < len(stations) else None
    if not (measured := [end.distance for end in ends if end and end.distance is not None]):
        raise InputError(
            f"The leg from {names[at]} to {names[at + 1]} has no distance.", "Measure it."
        )
    return fmean(measured)


def _first_bearing(first: _Station, start: Position, results: Results) -> float:
    setup, back = first.setup, first.back
    assert back is not None
    if setup.entry.orientation == "bearing" and setup.entry.backsight == back.name:
        if setup.is_astronomic:
            return normalise((back.direction or 0.0) + (setup.orientation or 0.0))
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
    closure: Closure,
    stations: Sequence[_Station],
    back: float,
    required: float | None,
    closes: bool,
) -> list[float]:
    """Balance the angles equally. Returns the bearings as measured."""
    closure.angles = [
        normalise((s.fore.direction or 0) - ((s.back and s.back.direction) or 0)) for s in stations
    ]
    measured = closure.bearings = plane.carry_bearings(back, closure.angles)
    if closes and required is not None:
        closure.angular = signed(measured[-1] - required)
        closure.bearings = plane.carry_bearings(
            back, closure.angles, -closure.angular / len(stations)
        )
    elif closes:
        # The angle that ties the loop to its backsight is no part of the loop, and is not checked.
        closure.angular = signed(measured[-1] - measured[0])
        correction = -closure.angular / (len(stations) - 1)
        closure.bearings = [
            measured[0],
            *plane.carry_bearings(measured[0] + math.pi, closure.angles[1:], correction),
        ]
    return measured


def _by_compass(
    closure: Closure,
    stations: Sequence[_Station],
    back: float,
    required: float | None,
    closes: bool,
) -> list[float]:
    """Each leg's bearing is read afresh, and corrected by the mean of what the two ends give."""
    first = stations[0].back
    corrections = [back - ((first and first.direction) or 0)]
    if closes and required is not None:
        corrections.append(required - (stations[-1].fore.direction or 0))
        closure.angular = signed(corrections[0] - corrections[1])
    for here, ahead in zip(stations, [*stations[1:], None], strict=True):
        read = [here.fore.direction or 0]
        read += [(ahead.back.direction or 0) + math.pi] if ahead and ahead.back else []
        closure.angles.append(mean_direction(read))
        if len(read) == 2:
            leg = f"{here.setup.entry.station} to {here.fore.name}"
            closure.reciprocals[leg] = signed(read[1] - read[0])
    closure.bearings = [normalise(angle + mean_direction(corrections)) for angle in closure.angles]
    return closure.bearings


def _run_heights(
    closure: Closure, stations: Sequence[_Station], ending: str, results: Results
) -> None:
    rises: list[float | None] = []
    for at, length in enumerate(closure.lengths):
        ways = [(stations[at], stations[at].fore, 1)]
        ways += [(ahead, ahead.back, -1) for ahead in stations[at + 1 : at + 2] if ahead.back]
        found = [
            sign * (height + rise)
            for station, target, sign in ways
            if (height := station.setup.entry.instrument_height) is not None
            if (rise := target.rise_to_mark(length)) is not None
        ]
        rises.append(fmean(found) if found else None)
    start, end = (results.height_of(closure.names[at]) for at in (0, -1))
    heights = [start]
    for rise in rises:
        heights.append(None if heights[-1] is None or rise is None else heights[-1] + rise)
    if ending in ("point", "bearing") and heights[-1] is not None and end is not None:
        closure.height = heights[-1] - end
    parts = zip(heights, plane.shares(closure.lengths), strict=True)
    closure.heights = [
        None if h is None else h - share * (closure.height or 0.0) for h, share in parts
    ]


def _close_on(closure: Closure, end: Position, measured: Sequence[float]) -> None:
    reached, names = closure.positions[-1], closure.names
    closure.linear_misclosure = Position(reached.east - end.east, reached.north - end.north)
    if closure.angular:
        as_measured = plane.run_out(closure.positions[0], measured, closure.lengths)
        if (at := plane.likely_station(as_measured, end, closure.angular)) is not None:
            closure.likely_station = names[at]
    if distance_between(reached, end):
        legs = plane.likely_legs(closure.bearings[: len(closure.lengths)], reached, end)
        closure.likely_legs = [f"{names[at]} to {names[at + 1]}" for at in legs]
    closure.positions = plane.compass_rule(closure.positions, closure.lengths, end)


def ending_of(route: Sequence[str], results: Results) -> Ending:
    """For a route that is typed whole: how it closes, by which of its last names are known."""

    def is_known(name: str) -> bool:
        point = results.points.get(name)
        source = point.position_from if point else None
        return source is not None and source.method in ("given", "recorded", "adjusted")

    if (
        len(route) > 3
        and is_known(route[-2])
        and (is_known(route[-1]) or tuple(route[-2:]) == tuple(route[1:3]))
    ):
        return "bearing"
    return "point" if is_known(route[-1]) else "open"
