"""Index the direction sets (radians) and horizontal distances (metres) of a network by point."""

import math
from collections import defaultdict
from collections.abc import Container, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from fieldlog.adjustment.approximations.loci import circle_margin
from fieldlog.adjustment.network import HORIZONTAL, TURNS, Node, Observation, of_kind

MOST_TARGETS = 6  # Enough to outvote a blunder, and few enough to try in every combination.


@dataclass(eq=False)
class DirectionSet:
    """Readings at one station on a common zero, which is north if they are bearings."""

    station: str
    readings: dict[str, float]
    are_bearings: bool

    def known_targets(self, positions: Mapping[str, complex]) -> list[str]:
        return [name for name in self.readings if name in positions][:MOST_TARGETS]


class Resection(NamedTuple):
    margin: float  # Radians from the readings on the danger circle through the `known` points.
    known: list[str]


class ObservationGraph:
    """`lengths` are horizontal and on the ground, under the names of both ends."""

    def __init__(self, observations: Sequence[Observation], nodes: Mapping[str, Node]) -> None:
        self.sets_at = _direction_sets(observations)
        self.sets_to: defaultdict[str, list[DirectionSet]] = defaultdict(list)
        self.lengths: defaultdict[str, dict[str, float]] = defaultdict(dict)
        self.neighbours: defaultdict[str, dict[str, None]] = defaultdict(dict)
        self.sets = [directions for sets in self.sets_at.values() for directions in sets]
        for directions in self.sets:
            for name in directions.readings:
                self.sets_to[name].append(directions)
        zeniths = {(o.station, o.target): o.value for o in of_kind(observations, {"zenith"})}
        for o in of_kind(observations, HORIZONTAL):
            for name in o.names[1:]:
                self.neighbours[o.station][name] = self.neighbours[name][o.station] = None
            if o.kind not in TURNS and (length := _horizontal(o, zeniths, nodes)):
                self.lengths[o.station].setdefault(o.target, length)
                self.lengths[o.target].setdefault(o.station, length)

    def sighted_from(self, name: str, among: Container[str]) -> list[str]:
        return [s.station for s in self.sets_to[name] if s.station in among]

    def ranged_from(self, name: str, among: Container[str]) -> list[str]:
        return [other for other in self.lengths[name] if other in among]

    def resection(self, station: str, positions: Mapping[str, complex]) -> Resection | None:
        """None unless one set of directions at the station is all that ties it to known points."""
        if self.ranged_from(station, positions) or self.sighted_from(station, positions):
            return None
        tied = [s for s in self.sets_at[station] if s.known_targets(positions)[1:]]
        if len(tied) != 1 or tied[0].are_bearings:
            return None
        if len(known := tied[0].known_targets(positions)) < 3:
            return None
        return Resection(circle_margin([(positions[n], tied[0].readings[n]) for n in known]), known)

    def component_of(self, name: str) -> list[str]:
        """Every point that a chain of observations joins to this one."""
        component, seen = [name], {name}
        for member in component:
            fresh = [other for other in self.neighbours[member] if other not in seen]
            component += fresh
            seen.update(fresh)
        return component


def _horizontal(
    o: Observation, zeniths: Mapping[tuple[str, str], float], nodes: Mapping[str, Node]
) -> float | None:
    if o.kind == "horizontal_distance":
        return o.value
    zenith = zeniths.get((o.station, o.target), zeniths.get((o.target, o.station)))
    if zenith is not None:
        return o.value * math.sin(zenith)
    start, end = nodes[o.station].height, nodes[o.target].height
    if start is None or end is None:
        return None
    return math.sqrt(max(o.value**2 - (end - start + o.lift) ** 2, 0))


def _direction_sets(observations: Sequence[Observation]) -> defaultdict[str, list[DirectionSet]]:
    sets: defaultdict[str, dict[Hashable, DirectionSet]] = defaultdict(dict)
    for number, o in enumerate(observations):
        if o.kind in TURNS:
            key = o.kind, {"direction": o.setup, "angle": number}.get(o.kind)
            if key not in sets[o.station]:
                zero = {} if o.backsight is None else {o.backsight: 0.0}
                sets[o.station][key] = DirectionSet(o.station, zero, o.kind == "bearing")
            sets[o.station][key].readings.setdefault(o.target, o.value)
    return defaultdict(list, {station: _joined(own.values()) for station, own in sets.items()})


def _joined(sets: Iterable[DirectionSet]) -> list[DirectionSet]:
    """Two that share a target become one."""
    joined: list[DirectionSet] = []
    for directions in sets:
        for other in list(joined):
            shared = next((name for name in other.readings if name in directions.readings), None)
            if shared is None:
                continue
            joined.remove(other)
            directions, added = (
                (directions, other) if directions.are_bearings else (other, directions)
            )
            turn = directions.readings[shared] - added.readings[shared]
            for name, reading in added.readings.items():
                directions.readings.setdefault(name, reading + turn)
        joined.append(directions)
    return joined
