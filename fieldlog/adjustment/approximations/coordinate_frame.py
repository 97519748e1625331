"""Extend coordinates (metres) from known points by polar sights, intersections and resections."""

import math
from cmath import phase, rect
from collections import deque
from collections.abc import Callable, Iterable
from itertools import combinations, islice, pairwise

from fieldlog.adjustment.approximations.graph import MOST_TARGETS, DirectionSet, ObservationGraph
from fieldlog.adjustment.approximations.loci import (
    Arc,
    Circle,
    Locus,
    Ray,
    crossings,
    robust_misfit,
)
from fieldlog.geodesy.angles import signed

# Nearer than this, ordinary errors of pointing move a resected station by metres.
DANGER_MARGIN_RAD = math.radians(0.5)


class CoordinateFrame:
    """`scale` turns a measured length into the frame's; with None, lengths are not used."""

    def __init__(self, graph: ObservationGraph, scale: float | None) -> None:
        self.positions: dict[str, complex] = {}
        self.orientations: dict[DirectionSet, float] = {}
        self.mirrored: dict[str, list[complex]] = {}
        self.graph = graph
        self.scale = scale
        self._also_on: dict[str, Circle] = {}
        self._queue: deque[str] = deque()
        self._queued: set[str] = set()

    def put(self, name: str, position: complex) -> None:
        self.positions[name] = position
        self.mirrored.pop(name, None)
        self._revisit([name, *self.graph.neighbours[name]])

    def orient(self, directions: DirectionSet, orientation: float) -> None:
        self.orientations[directions] = orientation
        self._revisit([directions.station, *directions.readings])

    def confine(self, name: str, circle: Circle) -> None:
        self._also_on[name] = circle
        self._revisit([name])

    def grow(self, is_enough: Callable[[str], bool] = lambda _: False) -> None:
        """Intersections wait until no point can be had by a direction and a distance."""
        waiting: dict[str, None] = {}
        while self._queue or waiting:
            if self._queue:
                self._queued.remove(name := self._queue.popleft())
                self._orient_at(name)
                if name in self.positions:
                    continue
                if (position := self._directly(name)) is None:
                    waiting[name] = None
            else:
                del waiting[name := next(iter(waiting))]
                position = None if name in self.positions else self._by_intersection(name)
            if position is not None:
                self.put(name, position)
                if is_enough(name):
                    return

    def rays_to(self, name: str) -> dict[str, Ray]:
        """By the placed point that each starts from."""
        rays = {
            s.station: Ray(self.positions[s.station], self.orientations[s] + s.readings[name])
            for s in self.graph.sets_to[name]
            if s in self.orientations and s.station in self.positions
        }
        for directions in self.graph.sets_at[name]:
            if (orientation := self.orientations.get(directions)) is not None:
                for target in directions.known_targets(self.positions):
                    back = orientation + directions.readings[target] + math.pi
                    rays.setdefault(target, Ray(self.positions[target], back))
        return rays

    def _revisit(self, names: Iterable[str]) -> None:
        for name in names:
            if name not in self._queued:
                self._queued.add(name)
                self._queue.append(name)

    def _orient_at(self, name: str) -> None:
        for directions in self._unoriented_sets(name):
            # Reciprocal sights first: errors of position would grow as they were handed on.
            zeros = [
                self.orientations[s] + s.readings[name] + math.pi - directions.readings[s.station]
                for s in self.graph.sets_to[name]
                if s in self.orientations and s.station in directions.readings
            ][:MOST_TARGETS]
            if len(zeros) < 2 and (station := self.positions.get(name)) is not None:
                zeros += [
                    phase(self.positions[target] - station) - directions.readings[target]
                    for target in directions.known_targets(self.positions)
                ]
            if zeros:
                median = min(zeros, key=lambda a: sum(abs(signed(a - b)) for b in zeros))
                self.orient(directions, median)

    def _circles(self, name: str) -> dict[str, Circle]:
        if self.scale is None:
            return {}
        return {
            other: Circle(self.positions[other], length * self.scale)
            for other, length in self.graph.lengths[name].items()
            if other in self.positions
        }

    def _unoriented_sets(self, name: str) -> list[DirectionSet]:
        return [s for s in self.graph.sets_at[name] if s not in self.orientations]

    def _loci(self, name: str, rays: dict[str, Ray], circles: dict[str, Circle]) -> list[Locus]:
        loci: list[Locus] = [*islice(rays.values(), MOST_TARGETS)]
        loci += islice(circles.values(), MOST_TARGETS)
        for directions in self._unoriented_sets(name):
            names = directions.known_targets(self.positions)
            ends = [(self.positions[target], directions.readings[target]) for target in names]
            ring = pairwise(ends + ends[:1] if len(ends) > 2 else ends)
            loci += [Arc(a, b, to_b - to_a) for (a, to_a), (b, to_b) in ring]
        return loci + ([self._also_on[name]] if name in self._also_on else [])

    def _directly(self, name: str) -> complex | None:
        """As a polar point, or as a free station on two points."""
        if not (circles := self._circles(name)):
            return None
        rays = self.rays_to(name)
        candidates = [
            ray.origin + rect(circles[start].radius, ray.bearing)
            for start, ray in rays.items()
            if start in circles
        ][:MOST_TARGETS]
        for directions in self._unoriented_sets(name):
            candidates += _free_stations(directions.readings, circles)
        if len(candidates) < 2:
            return candidates[0] if candidates else None
        loci = self._loci(name, rays, circles)
        return min(candidates, key=lambda position: robust_misfit(position, loci))

    def _by_intersection(self, name: str) -> complex | None:
        rays = self.rays_to(name)
        resection = None if rays else self.graph.resection(name, self.positions)
        if resection and resection.margin < DANGER_MARGIN_RAD:
            return None
        positions = crossings(self._loci(name, rays, self._circles(name)))
        if len(positions) == 2:
            self.mirrored[name] = positions
        return positions[0] if len(positions) == 1 else None


def _free_stations(readings: dict[str, float], circles: dict[str, Circle]) -> list[complex]:
    """The station's position from each two targets that have a direction and a distance."""
    polar = [(c.origin, rect(c.radius, readings[n])) for n, c in circles.items() if n in readings]
    return [
        a - to_a * rect(1, phase(b - a) - phase(to_b - to_a))
        for (a, to_a), (b, to_b) in combinations(polar[:MOST_TARGETS], 2)
        if a != b
    ]
