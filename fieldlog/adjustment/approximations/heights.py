"""Starting heights, and which of them anything ties to a known height."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from fieldlog.adjustment.network import DISTANCES, Level, Network, Node, Observation
from fieldlog.geodesy.heights import EARTH_RADIUS, rise_over

# For each level, its neighbours and the rise to them. A slope distance alone gives no rise.
_Steps = Mapping[Level, list[tuple[Level, float | None]]]


@dataclass
class Heights:
    """A part with no known height is solved on an assumed one at its root, and not reported."""

    heights: dict[Level, float] = field(default_factory=dict)
    roots: dict[Level, Level | None] = field(default_factory=dict)

    def is_tied(self, level: Level) -> bool:
        return level in self.roots and self.roots[level] is None

    def joins(self, o: Observation) -> bool:
        start, end = o.station_level, o.target
        return start in self.roots and end in self.roots and self.roots[start] == self.roots[end]


def find_levels(
    vertical: Sequence[Observation],
    nodes: Mapping[str, Node],
    places: Mapping[str, complex],
    network: Network,
) -> Heights:
    steps: defaultdict[Level, list[tuple[Level, float | None]]] = defaultdict(list)
    for o in vertical:
        rise = o.value if o.kind == "height_difference" else None
        if o.kind == "zenith":
            rise = rise_over(abs(places[o.target] - places[o.station]), o.value, network.k)
        steps[o.station_level].append((o.target, None if rise is None else rise - o.lift))
        steps[o.target].append((o.station_level, None if rise is None else o.lift - rise))
    given: dict[Level, float] = {n.name: n.height for n in nodes.values() if n.height is not None}
    levels = Heights()
    fixed = {name: given[name] for name, node in nodes.items() if node.height_role == "fixed"}
    _spread(levels, fixed.items(), None, steps, given)
    datum: list[Level] = [n for n in nodes if n in steps and nodes[n].height_role == "datum"]
    # A free network has one datum, so only the first part that holds datum points is tied.
    if datum and not levels.heights.keys() & steps.keys():
        first = next((name for name in datum if name in given), datum[0])
        _spread(levels, [(first, given.get(first, 0.0))], None, steps, given)
    for level, onward in steps.items():
        if level not in levels.heights and any(rise is not None for _, rise in onward):
            start = given.get(level, network.scale_model.site_height)
            _spread(levels, [(level, start)], level, steps, given)
    return levels


def _spread(
    levels: Heights,
    starts: Iterable[tuple[Level, float]],
    root: Level | None,
    steps: _Steps,
    given: Mapping[Level, float],
) -> None:
    queue = []
    for level, height in starts:
        levels.heights[level], levels.roots[level] = height, root
        queue.append(level)
    for level in queue:
        for other, rise in steps.get(level, ()):
            if other not in levels.heights and (rise is not None or other in given):
                levels.heights[other] = given.get(other, levels.heights[level] + (rise or 0.0))
                levels.roots[other] = root
                queue.append(other)


def measured_rises(
    zeniths: Collection[Observation], observations: Sequence[Observation], k: float
) -> list[Observation]:
    """Height differences from zenith angles whose ends have no positions, but a distance."""
    if not zeniths:
        return []
    ranges = [o for o in observations if o.kind in DISTANCES]
    measured = {(o.target, o.station): o for o in ranges} | {
        (o.station, o.target): o for o in ranges
    }
    rises = (
        _rise(zenith, measured[zenith.station, zenith.target], k)
        for zenith in zeniths
        if (zenith.station, zenith.target) in measured
    )
    return [rise for rise in rises if rise]


def _rise(zenith: Observation, distance: Observation, k: float) -> Observation | None:
    sine, length, along = math.sin(zenith.value), distance.value, distance.sigma
    if distance.kind == "slope_distance":
        length, along = length * sine, along * sine
    if (rise := rise_over(length, zenith.value, k)) is None:
        return None
    sigma = math.hypot(
        zenith.sigma * length / sine,
        along * math.cos(zenith.value) / sine,
        zenith.refraction_sigma * length**2 / (2 * EARTH_RADIUS),
    )
    return zenith._replace(kind="height_difference", value=rise, sigma=sigma, refraction_sigma=0.0)
