"""Coordinates spreading from a few points to the rest, by the closed forms of surveying."""

import math
from cmath import phase, rect
from collections import deque
from collections.abc import Callable, Iterable
from itertools import combinations, islice, pairwise

from fieldlog.adjustment.approximations.graph import MOST_TARGETS, DirectionSet, ObservationGraph
from fieldlog.adjustment.approximations.loci import Arc, Circle, Locus, Ray, crossings, dissent
from fieldlog.geodesy.angles import signed

# Nearer than this, ordinary errors of pointing move a resected station by metres.
DANGER_MARGIN = math.radians(0.5)


class CoordinateFrame:
    """`scale` turns a measured length into the frame's; with None, lengths are not used."""

    def __init__(self, graph: ObservationGraph, scale: float | None) -> None:
        self.places: dict[str, complex] = {}
        self.orientations: dict[DirectionSet, float] = {}
        self.mirrored: dict[str, list[complex]] = {}
        self._sightings = graph
        self._scale = scale
        self._also_on: dict[str, Circle] = {}
        self._queue: deque[str] = deque()
        self._queued: set[str] = set()

    def put(self, name: str, place: complex) -> None:
        self.places[name] = place
        self.mirrored.pop(name, None)
        self._revisit([name, *self._sightings.neighbours[name]])

    def orient(self, bundle: DirectionSet, orientation: float) -> None:
        self.orientations[bundle] = orientation
        self._revisit([bundle.station, *bundle.readings])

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
                if name in self.places:
                    continue
                if (place := self._directly(name)) is None:
                    waiting[name] = None
            else:
                del waiting[name := next(iter(waiting))]
                place = None if name in self.places else self._by_intersection(name)
            if place is not None:
                self.put(name, place)
                if is_enough(name):
                    return

    def rays_to(self, name: str) -> dict[str, Ray]:
        """By the placed point that each starts from."""
        rays = {
            b.station: Ray(self.places[b.station], self.orientations[b] + b.readings[name])
            for b in self._sightings.seen_by[name]
            if b in self.orientations and b.station in self.places
        }
        for bundle in self._sightings.bundles[name]:
            if (orientation := self.orientations.get(bundle)) is not None:
                for target in bundle.on_known(self.places):
                    back = orientation + bundle.readings[target] + math.pi
                    rays.setdefault(target, Ray(self.places[target], back))
        return rays

    def _revisit(self, names: Iterable[str]) -> None:
        for name in names:
            if name not in self._queued:
                self._queued.add(name)
                self._queue.append(name)

    def _orient_at(self, name: str) -> None:
        for bundle in self._sightings.bundles[name]:
            if bundle in self.orientations:
                continue
            # Reciprocal sights first: errors of position would grow as they were handed on.
            found = [
                self.orientations[b] + b.readings[name] + math.pi - bundle.readings[b.station]
                for b in self._sightings.seen_by[name]
                if b in self.orientations and b.station in bundle.readings
            ][:MOST_TARGETS]
            if len(found) < 2 and name in self.places:
                found += [
                    phase(self.places[target] - self.places[name]) - bundle.readings[target]
                    for target in bundle.on_known(self.places)
                ]
            if found:
                self.orient(
                    bundle, min(found, key=lambda a: sum(abs(signed(a - b)) for b in found))
                )

    def _circles(self, name: str) -> dict[str, Circle]:
        if self._scale is None:
            return {}
        return {
            other: Circle(self.places[other], length * self._scale)
            for other, length in self._sightings.lengths[name].items()
            if other in self.places
        }

    def _loose_bundles(self, name: str) -> list[DirectionSet]:
        return [b for b in self._sightings.bundles[name] if b not in self.orientations]

    def _loci(self, name: str, rays: dict[str, Ray], circles: dict[str, Circle]) -> list[Locus]:
        loci: list[Locus] = [*islice(rays.values(), MOST_TARGETS)]
        loci += islice(circles.values(), MOST_TARGETS)
        for bundle in self._loose_bundles(name):
            names = bundle.on_known(self.places)
            loci += [
                Arc(self.places[a], self.places[b], bundle.readings[b] - bundle.readings[a])
                for a, b in pairwise(names + names[:1] if len(names) > 2 else names)
            ]
        return loci + ([self._also_on[name]] if name in self._also_on else [])

    def _directly(self, name: str) -> complex | None:
        """As a polar point, or as a free station on two points."""
        if not (circles := self._circles(name)):
            return None
        rays = self.rays_to(name)
        places = [
            ray.origin + rect(circles[start].radius, ray.bearing)
            for start, ray in rays.items()
            if start in circles
        ][:MOST_TARGETS]
        for bundle in self._loose_bundles(name):
            ranged = [
                (circle.origin, rect(circle.radius, bundle.readings[target]))
                for target, circle in circles.items()
                if target in bundle.readings
            ]
            places += [
                a - to_a * rect(1, phase(b - a) - phase(to_b - to_a))
                for (a, to_a), (b, to_b) in combinations(ranged[:MOST_TARGETS], 2)
                if a != b
            ]
        if len(places) < 2:
            return places[0] if places else None
        loci = self._loci(name, rays, circles)
        return min(places, key=lambda place: dissent(place, loci))

    def _by_intersection(self, name: str) -> complex | None:
        rays = self.rays_to(name)
        resection = None if rays else self._sightings.resection(name, self.places)
        if resection and resection[0] < DANGER_MARGIN:
            return None
        places = crossings(self._loci(name, rays, self._circles(name)))
        if len(places) == 2:
            self.mirrored[name] = places
        return places[0] if len(places) == 1 else None
