"""Compute positions (metres) and bearings (radians) along one line, arc or clothoid."""

import math
from itertools import pairwise
from typing import NamedTuple

from fieldlog.geodesy.angles import normalise
from fieldlog.geodesy.polar import Position, distance_between, polar_point

# Three-point Gauss-Legendre. Over a piece that turns so little it is good to micrometres.
_NODES = ((0.5 - math.sqrt(0.15), 5 / 18), (0.5, 8 / 18), (0.5 + math.sqrt(0.15), 5 / 18))
_PIECE_TURN_RAD = math.radians(2)
_FOOT_PRECISION_M = 1e-8


def along_and_across(origin: Position, bearing: float, position: Position) -> tuple[float, float]:
    """How far a position lies ahead of the origin, and to the right."""
    east, north = position.east - origin.east, position.north - origin.north
    sine, cosine = math.sin(bearing), math.cos(bearing)
    return east * sine + north * cosine, east * cosine - north * sine


def offset_point(origin: Position, bearing: float, along: float, across: float) -> Position:
    return polar_point(polar_point(origin, bearing, along), bearing + math.pi / 2, across)


class Element(NamedTuple):
    """Curvature is one over the radius, positive to the right. Distances run from `start`."""

    start: Position
    bearing: float
    length: float
    start_curvature: float = 0.0
    end_curvature: float = 0.0

    @property
    def end(self) -> Position:
        return self.at(self.length)

    def bearing_at(self, distance: float) -> float:
        rate = (self.end_curvature - self.start_curvature) / self.length
        return normalise(self.bearing + distance * (self.start_curvature + rate * distance / 2))

    def at(self, distance: float) -> Position:
        if self.start_curvature == self.end_curvature:
            half_turn = self.start_curvature * distance / 2
            chord = distance * math.sin(half_turn) / half_turn if half_turn else distance
            return polar_point(self.start, self.bearing + half_turn, chord)
        pieces = self._pieces()
        step, east, north = distance / pieces, 0.0, 0.0
        for piece in range(pieces):
            for node, weight in _NODES:
                bearing = self.bearing_at((piece + node) * step)
                east += weight * step * math.sin(bearing)
                north += weight * step * math.cos(bearing)
        return Position(self.start.east + east, self.start.north + north)

    def divisions(self) -> list[float]:
        """Distances, with both ends, between which the element is all but straight."""
        pieces = self._pieces()
        return [self.length * piece / pieces for piece in range(pieces + 1)]

    def seen_from(self, distance: float, position: Position) -> tuple[float, float]:
        """How far a position lies ahead and to the right, on the tangent at this distance."""
        return along_and_across(self.at(distance), self.bearing_at(distance), position)

    def nearest(self, position: Position) -> float:
        """The distance to the element's nearest point: a foot, or else one of its ends."""
        ahead = [(distance, self.seen_from(distance, position)[0]) for distance in self.divisions()]
        feet = [
            self._foot(low, high, position)
            for (low, before), (high, after) in pairwise(ahead)
            if before > 0 >= after
        ]
        return min([*feet, 0.0, self.length], key=lambda d: distance_between(self.at(d), position))

    def _foot(self, low: float, high: float, position: Position) -> float:
        for _ in range(math.ceil(math.log2((high - low) / _FOOT_PRECISION_M))):
            middle = (low + high) / 2
            low, high = (middle, high) if self.seen_from(middle, position)[0] > 0 else (low, middle)
        return (low + high) / 2

    def _pieces(self) -> int:
        sharpest = max(abs(self.start_curvature), abs(self.end_curvature))
        return max(1, math.ceil(sharpest * self.length / _PIECE_TURN_RAD))
