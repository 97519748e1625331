"""Where one observation puts a point, and where two such loci cross.

A place is the complex number north + i·east, so that its phase is a bearing.
"""

import math
from cmath import phase, rect
from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from fieldlog.geodesy.angles import signed

_PARALLEL = 1e-6
_SAME_PLACE = 0.001
_CLOSE = 0.02


class Ray(NamedTuple):
    origin: complex
    bearing: float

    def miss(self, place: complex) -> float:
        offset = place - self.origin
        return abs(signed(phase(offset) - self.bearing)) * max(abs(offset), 1.0)


class Circle(NamedTuple):
    origin: complex
    radius: float

    def miss(self, place: complex) -> float:
        return abs(abs(place - self.origin) - self.radius)


class Arc(NamedTuple):
    """The places from which `end` is seen at `angle` clockwise from `origin`."""

    origin: complex
    end: complex
    angle: float

    def miss(self, place: complex) -> float:
        seen = phase(self.end - place) - phase(self.origin - place)
        return abs(signed(seen - self.angle)) * abs(self.end - self.origin)


Locus = Ray | Circle | Arc


def _misfit(place: complex, loci: Sequence[Locus]) -> float:
    return sum(locus.miss(place) for locus in loci)


def dissent(place: complex, loci: Sequence[Locus]) -> float:
    """Nearly a count of the loci that miss: a wrong name weighs little more than a wrong prism."""
    return sum(math.log1p(locus.miss(place) / _CLOSE) for locus in loci)


def crossings(loci: Sequence[Locus]) -> list[complex]:
    """No place, the best one, or two that fit equally well."""
    known = [locus.origin for locus in loci] + [arc.end for arc in loci if isinstance(arc, Arc)]
    places = [
        place
        for one, other in combinations(loci, 2)
        for place in _cross(_whole(one), _whole(other))
        if min(abs(place - point) for point in known) > _SAME_PLACE
        # Not behind a ray, nor on the far side of an arc's chord.
        and _misfit(place, (one, other)) < 0.02 * abs(place - one.origin) + 0.05
    ]
    if not places:
        return []
    best = min(places, key=lambda place: dissent(place, loci))
    allowed = 2 * _misfit(best, loci) + 0.03 + 2e-4 * max(abs(best - point) for point in known)
    for rival in places:
        if (miss := max(_misfit(rival, loci), _misfit(best, loci))) > allowed:
            continue
        # A worse fit between them tells a second solution from the scatter of one.
        if _misfit((best + rival) / 2, loci) > 2 * miss + 0.005:
            return [best, rival]
    return [best]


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
    if (length := abs(base)) < _SAME_PLACE:
        return []
    foot = (one.radius**2 - other.radius**2 + length**2) / (2 * length)
    half = math.sqrt(max(one.radius**2 - foot**2, 0))
    return [one.origin + base / length * complex(foot, side) for side in (half, -half)]
