"""Intersect the loci on which single observations put a point: rays, circles and arcs.

A position is the complex number north + i·east, in metres, so that its phase is a bearing.
"""

import math
from cmath import phase, rect
from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from fieldlog.geodesy.angles import signed

_PARALLEL = 1e-6
_SAME_PLACE_M = 0.001
_CLOSE_M = 0.02


class Ray(NamedTuple):
    origin: complex
    bearing: float

    def miss(self, position: complex) -> float:
        offset = position - self.origin
        return abs(signed(phase(offset) - self.bearing)) * max(abs(offset), 1.0)


class Circle(NamedTuple):
    origin: complex
    radius: float

    def miss(self, position: complex) -> float:
        return abs(abs(position - self.origin) - self.radius)


class Arc(NamedTuple):
    """The positions from which `end` is seen at `angle` clockwise from `origin`."""

    origin: complex
    end: complex
    angle: float

    def miss(self, position: complex) -> float:
        seen = phase(self.end - position) - phase(self.origin - position)
        return abs(signed(seen - self.angle)) * abs(self.end - self.origin)


Locus = Ray | Circle | Arc


def _misfit(position: complex, loci: Sequence[Locus]) -> float:
    return sum(locus.miss(position) for locus in loci)


def robust_misfit(position: complex, loci: Sequence[Locus]) -> float:
    """Nearly a count of the loci that miss: a wrong name weighs little more than a wrong prism."""
    return sum(math.log1p(locus.miss(position) / _CLOSE_M) for locus in loci)


def crossings(loci: Sequence[Locus]) -> list[complex]:
    """No position, the best one, or two that fit equally well."""
    known = [locus.origin for locus in loci] + [arc.end for arc in loci if isinstance(arc, Arc)]
    if not (candidates := _pairwise_crossings(loci, known)):
        return []
    best = min(candidates, key=lambda position: robust_misfit(position, loci))
    allowed = 2 * _misfit(best, loci) + 0.03 + 2e-4 * max(abs(best - point) for point in known)
    for rival in candidates:
        miss = max(_misfit(rival, loci), _misfit(best, loci))
        # A worse fit between them tells a second solution from the scatter of one.
        if miss <= allowed and _misfit((best + rival) / 2, loci) > 2 * miss + 0.005:
            return [best, rival]
    return [best]


def _pairwise_crossings(loci: Sequence[Locus], known: Sequence[complex]) -> list[complex]:
    """None on a known point, behind a ray, or on the far side of an arc's chord."""
    return [
        position
        for one, other in combinations(loci, 2)
        for position in _cross(_whole(one), _whole(other))
        if min(abs(position - point) for point in known) > _SAME_PLACE_M
        and _misfit(position, (one, other)) < 0.02 * abs(position - one.origin) + 0.05
    ]


def circle_margin(sighted: Sequence[tuple[complex, float]]) -> float:
    """How far readings on three or more places are from those on the danger circle, in radians."""
    return max(
        abs(signed(2 * (to_c - to_a - phase(c - b) + phase(a - b)))) / 2
        for three in combinations(sighted, 3)
        for first in range(3)
        for (a, to_a), (b, _), (c, to_c) in [three[first:] + three[:first]]
    )


def _whole(locus: Locus) -> Ray | Circle:
    """The full line or circle that it is a part of."""
    if not isinstance(locus, Arc):
        return locus
    chord = locus.end - locus.origin
    if abs(math.sin(locus.angle)) < _PARALLEL:
        return Ray(locus.origin, phase(chord))
    radius = chord / 2 * complex(1, 1 / math.tan(locus.angle))
    return Circle(locus.origin + radius, abs(radius))


def _cross(one: Ray | Circle, other: Ray | Circle) -> list[complex]:
    if isinstance(one, Circle):
        return _two_circles(one, other) if isinstance(other, Circle) else _cross(other, one)
    along = rect(1, one.bearing)
    offset = (other.origin - one.origin) / along
    if isinstance(other, Circle):
        half = math.sqrt(max(other.radius**2 - offset.imag**2, 0))
        return [one.origin + along * (offset.real + side) for side in (half, -half)]
    cut = other.bearing - one.bearing
    if abs(math.sin(cut)) < _PARALLEL:
        return []
    return [one.origin + along * (offset.real - offset.imag / math.tan(cut))]


def _two_circles(one: Circle, other: Circle) -> list[complex]:
    base = other.origin - one.origin
    if (length := abs(base)) < _SAME_PLACE_M:
        return []
    foot = (one.radius**2 - other.radius**2 + length**2) / (2 * length)
    half = math.sqrt(max(one.radius**2 - foot**2, 0))
    return [one.origin + base / length * complex(foot, side) for side in (half, -half)]
