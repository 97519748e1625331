"""Approximate each point's position (metres): outward from control, then through local frames."""

from cmath import rect
from collections.abc import Iterator, Mapping
from itertools import chain

from fieldlog.adjustment.approximations.coordinate_frame import CoordinateFrame
from fieldlog.adjustment.approximations.graph import DirectionSet, ObservationGraph
from fieldlog.adjustment.approximations.loci import Circle

_ANY_LENGTH_M = 1000.0
_ENOUGH_CONTROL_POINTS = 3


def approximate_positions(
    graph: ObservationGraph, given: Mapping[str, complex], scale: float
) -> CoordinateFrame:
    world = CoordinateFrame(graph, scale)
    for name, position in given.items():
        world.put(name, position)
    for directions in graph.sets:
        if directions.are_bearings:
            world.orient(directions, 0.0)
    world.grow()
    while True:
        placed = len(world.positions)
        for local in chain(_local_frames(world, scale), _local_frames(world, None)):
            _transform(local, world, *_grow_to_control(local, world))
        if len(world.positions) == placed:
            return world


def _local_frames(world: CoordinateFrame, scale: float | None) -> Iterator[CoordinateFrame]:
    """Each starts at a station that control does not reach: to scale, or else by angles alone."""
    tried: set[DirectionSet] = set()
    for directions in world.graph.sets:
        station, readings = directions.station, directions.readings
        if directions in tried or (station in world.positions and directions in world.orientations):
            continue
        local = CoordinateFrame(world.graph, scale)
        local.put(station, 0j)
        local.orient(directions, 0.0)
        if scale is None:
            if not (facing := world.graph.sighted_from(station, readings)):
                continue
            local.put(facing[0], rect(_ANY_LENGTH_M, readings[facing[0]]))
        yield local
        tried.update(s for s in local.orientations if s.station in local.positions)


def _grow_to_control(
    local: CoordinateFrame, world: CoordinateFrame
) -> tuple[list[str], complex | None]:
    """The points in common, and for a single one the rotation that an oriented set gives."""
    common = [name for name in local.positions if name in world.positions]

    def is_enough(name: str) -> bool:
        if name in world.positions:
            common.append(name)
        return len(common) >= _ENOUGH_CONTROL_POINTS

    local.grow(is_enough)
    if len(common) == 1 and local.scale is not None:
        for directions, orientation in local.orientations.items():
            if directions in world.orientations:
                return common, rect(1, world.orientations[directions] - orientation)
        _reach_for_control(local, world, common[0])
        local.grow(is_enough)
    return common, None


def _reach_for_control(local: CoordinateFrame, world: CoordinateFrame, pivot: str) -> None:
    """Control that is only sighted lies at a known distance from the one point in common."""
    for name in [other for placed in local.positions for other in world.graph.neighbours[placed]]:
        if name in world.positions and name != pivot:
            radius = abs(world.positions[name] - world.positions[pivot])
            local.confine(name, Circle(local.positions[pivot], radius))


def _transform(
    local: CoordinateFrame, world: CoordinateFrame, common: list[str], rotation: complex | None
) -> None:
    """Carry the local points over by a Helmert transformation on those in common."""
    if not common:
        return
    source, target = [local.positions[n] for n in common], [world.positions[n] for n in common]
    here, there = sum(source) / len(common), sum(target) / len(common)
    if spread := sum(abs(z - here) ** 2 for z in source):
        pairs = zip(target, source, strict=True)
        rotation = sum((w - there) * (z - here).conjugate() for w, z in pairs) / spread
    if rotation:
        for name, position in local.positions.items():
            if name not in world.positions:
                world.put(name, there + (position - here) * rotation)
        world.grow()
