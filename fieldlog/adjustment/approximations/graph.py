"""The horizontal observations, arranged by point for finding starting coordinates."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass

from fieldlog.adjustment.approximations.loci import circle_margin
from fieldlog.adjustment.network import HORIZONTAL, TURNS, Node, Observation

MOST_TARGETS = 6  # Enough to outvote a blunder, and few enough to try in every combination.


@dataclass(eq=False)
class DirectionSet:
    """Readings at one station on a common zero, which is north if they are bearings."""

    station: str
    readings: dict[str, float]
    are_bearings: bool

    def on_known(self, places: Mapping[str, complex]) -> list[str]:
        return [name for name in self.readings if name in places][:MOST_TARGETS]


class ObservationGraph:
    """`lengths` are horizontal and on the ground, under the names of both ends."""

    def __init__(self, observations: Sequence[Observation], nodes: Mapping[str, Node]) -> None:
        self.bundles = _bundles(observations)
        self.seen_by: defaultdict[str, list[DirectionSet]] = defaultdict(list)
        self.lengths: defaultdict[str, dict[str, float]] = defaultdict(dict)
        self.neighbours: defaultdict[str, dict[str, None]] = defaultdict(dict)
        for bundles in self.bundles.values():
            for bundle in bundles:
                for name in bundle.readings:
                    self.seen_by[name].append(bundle)
        zeniths = {(o.station, o.target): o.value for o in observations if o.kind == "zenith"}
        for o in observations:
            if o.kind not in HORIZONTAL:
                continue
            for name in o.names[1:]:
                self.neighbours[o.station][name] = self.neighbours[name][o.station] = None
            if o.kind not in TURNS and (length := _horizontal(o, zeniths, nodes)):
                self.lengths[o.station].setdefault(o.target, length)
                self.lengths[o.target].setdefault(o.station, length)

    def resection(
        self, station: str, places: Mapping[str, complex]
    ) -> tuple[float, list[str]] | None:
        """If only angles at the station tie it to these places: its margin, and their names."""
        if any(name in places for name in self.lengths[station]):
            return None
        if any(bundle.station in places for bundle in self.seen_by[station]):
            return None
        tied = [(b, names) for b in self.bundles[station] if (names := b.on_known(places))[1:]]
        if len(tied) != 1 or tied[0][0].are_bearings or len(tied[0][1]) < 3:
            return None
        bundle, names = tied[0]
        return circle_margin([(places[name], bundle.readings[name]) for name in names]), names

    def part_with(self, name: str) -> list[str]:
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


def _bundles(observations: Sequence[Observation]) -> defaultdict[str, list[DirectionSet]]:
    sets: defaultdict[str, dict[Hashable, DirectionSet]] = defaultdict(dict)
    for number, o in enumerate(observations):
        if o.kind in TURNS:
            key = o.kind, {"direction": o.setup, "angle": number}.get(o.kind)
            if key not in sets[o.station]:
                zero = {} if o.backsight is None else {o.backsight: 0.0}
                sets[o.station][key] = DirectionSet(o.station, zero, o.kind == "bearing")
            sets[o.station][key].readings.setdefault(o.target, o.value)
    return defaultdict(list, {station: _joined(found.values()) for station, found in sets.items()})


def _joined(bundles: Iterable[DirectionSet]) -> list[DirectionSet]:
    """Two that share a target become one."""
    joined: list[DirectionSet] = []
    for bundle in bundles:
        for other in list(joined):
            shared = next((name for name in other.readings if name in bundle.readings), None)
            if shared is None:
                continue
            joined.remove(other)
            bundle, added = (bundle, other) if bundle.are_bearings else (other, bundle)
            turn = bundle.readings[shared] - added.readings[shared]
            for name, reading in added.readings.items():
                bundle.readings.setdefault(name, reading + turn)
        joined.append(bundle)
    return joined
