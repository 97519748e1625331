"""Starting positions: outward from control, and through local frames fitted to it."""

from cmath import rect
from collections.abc import Iterator, Mapping

from fieldlog.adjustment.approximations.coordinate_frame import CoordinateFrame
from fieldlog.adjustment.approximations.graph import DirectionSet, ObservationGraph
from fieldlog.adjustment.approximations.loci import Circle

_ANY_LENGTH = 1000.0
_ENOUGH_CONTROL = 3


def find_places(
    graph: ObservationGraph, given: Mapping[str, complex], scale: float
) -> CoordinateFrame:
    world = CoordinateFrame(graph, scale)
    bundles = [bundle for found in graph.bundles.values() for bundle in found]
    for name, place in given.items():
        world.put(name, place)
    for bundle in bundles:
        if bundle.are_bearings:
            world.orient(bundle, 0.0)
    world.grow()
    while True:
        placed = len(world.places)
        for local, local_scale in _local_frames(graph, bundles, world, scale):
            _join(local, world, graph, to_scale=local_scale is not None)
        if len(world.places) == placed:
            return world


def _local_frames(
    graph: ObservationGraph, bundles: list[DirectionSet], world: CoordinateFrame, scale: float
) -> Iterator[tuple[CoordinateFrame, float | None]]:
    """Each starts at a station that control does not reach: to scale, or else by angles alone."""
    for local_scale in (scale, None):
        tried: set[DirectionSet] = set()
        for bundle in bundles:
            station = bundle.station
            if bundle in tried or (station in world.places and bundle in world.orientations):
                continue
            local = CoordinateFrame(graph, local_scale)
            local.put(station, 0j)
            local.orient(bundle, 0.0)
            if local_scale is None:
                facing = (b.station for b in graph.seen_by[station])
                if (other := next((n for n in facing if n in bundle.readings), None)) is None:
                    continue
                local.put(other, rect(_ANY_LENGTH, bundle.readings[other]))
            yield local, local_scale
            tried.update(b for b in local.orientations if b.station in local.places)


def _join(
    local: CoordinateFrame, world: CoordinateFrame, graph: ObservationGraph, *, to_scale: bool
) -> None:
    """Grow the local frame until it holds control, and carry its points over."""
    common = [name for name in local.places if name in world.places]

    def is_enough(name: str) -> bool:
        if name in world.places:
            common.append(name)
        return len(common) >= _ENOUGH_CONTROL

    local.grow(is_enough)
    turn = None
    if len(common) == 1 and to_scale:
        turn = _known_turn(local, world)
        if turn is None:
            _reach_for_control(local, world, graph, common[0])
            local.grow(is_enough)
    if not common:
        return
    here = sum(local.places[name] for name in common) / len(common)
    there = sum(world.places[name] for name in common) / len(common)
    if spread := sum(abs(local.places[name] - here) ** 2 for name in common):
        pairs = ((world.places[name] - there, local.places[name] - here) for name in common)
        turn = sum(w * z.conjugate() for w, z in pairs) / spread
    if turn:
        for name, place in local.places.items():
            if name not in world.places:
                world.put(name, there + (place - here) * turn)
        world.grow()


def _known_turn(local: CoordinateFrame, world: CoordinateFrame) -> complex | None:
    for bundle, orientation in local.orientations.items():
        if bundle in world.orientations:
            return rect(1, world.orientations[bundle] - orientation)
    return None


def _reach_for_control(
    local: CoordinateFrame, world: CoordinateFrame, graph: ObservationGraph, pivot: str
) -> None:
    """Control that is only sighted lies at a known distance from the one point in common."""
    for name in [other for placed in local.places for other in graph.neighbours[placed]]:
        if name in world.places and name != pivot:
            radius = abs(world.places[name] - world.places[pivot])
            local.confine(name, Circle(local.places[pivot], radius))
