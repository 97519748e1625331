"""A traverse's closures, the compass rule, and where a single gross error is likely to be."""

import math
from collections.abc import Sequence
from itertools import accumulate

from fieldlog.geodesy.angles import normalise, signed
from fieldlog.geodesy.polar import Position, bearing_between, distance_between, polar_point

_PARALLEL = math.radians(8)


def carry_bearings(
    back_bearing: float, angles: Sequence[float], correction: float = 0.0
) -> list[float]:
    """The bearing onward from each station. Angles are clockwise from the station before."""
    bearings = []
    for angle in angles:
        bearings.append(normalise(back_bearing + angle + correction))
        back_bearing = bearings[-1] + math.pi
    return bearings


def run_out(start: Position, bearings: Sequence[float], lengths: Sequence[float]) -> list[Position]:
    """Every station, the start too."""
    legs = zip(bearings, lengths, strict=False)
    return list(accumulate(legs, lambda at, leg: polar_point(at, *leg), initial=start))


def shares(lengths: Sequence[float]) -> list[float]:
    """How far along each station is, from 0 to 1."""
    total = math.fsum(lengths)
    return [run / total for run in accumulate(lengths, initial=0.0)]


def compass_rule(
    stations: Sequence[Position], lengths: Sequence[float], end: Position
) -> list[Position]:
    east, north = end.east - stations[-1].east, end.north - stations[-1].north
    parts = zip(stations, shares(lengths), strict=True)
    return [Position(at.east + share * east, at.north + share * north) for at, share in parts]


def likely_station(stations: Sequence[Position], end: Position, misclosure: float) -> int | None:
    """One wrong angle swings the rest about its station: find the one that swings it back.

    `stations` are run out with the angles as measured.
    """

    def miss(pivot: Position) -> float:
        bearing, reach = bearing_between(pivot, stations[-1]), distance_between(pivot, stations[-1])
        return distance_between(polar_point(pivot, bearing - misclosure, reach), end)

    ranked = sorted(range(len(stations)), key=lambda at: miss(stations[at]))
    best = stations[ranked[0]]
    others = [at for at in ranked if distance_between(stations[at], best) > 0.3 * miss(best) + 1]
    return ranked[0] if others and miss(best) < 0.5 * miss(stations[others[0]]) else None


def likely_legs(bearings: Sequence[float], reached: Position, end: Position) -> list[int]:
    """One wrong distance leaves a misclosure along its own leg. The nearest in direction first."""
    gap = bearing_between(end, reached)
    off = [abs(signed(2 * (bearing - gap))) / 2 for bearing in bearings]
    return sorted((at for at, angle in enumerate(off) if angle < _PARALLEL), key=lambda at: off[at])
