"""Where the demo's pole holder stands after each instruction, with errors in metres."""

import math
import random

from fieldlog.demo import site
from fieldlog.field.raw_reading import Target
from fieldlog.geodesy.stakeout import Move
from simulators import Position

_PACING_SIGMA_M = 0.35  # How far off the first try at a peg is, having paced the distance.
_MISJUDGED_SHARE = 0.06  # Of each later move.


def scattered(place: Position, sigma: float, chance: random.Random) -> Position:
    east, north = (chance.gauss(value, sigma) for value in (place.east, place.north))
    return Position(east, north, place.height)


def next_try(target: Target, pole: Position, station: Position, chance: random.Random) -> Position:
    """Where the pole goes from where it is, in search of a design point."""
    if target.move is not None:
        return _moved(target.move, pole, station, chance)
    design, sigma = target.point.position if target.point else target.place, _PACING_SIGMA_M
    if target.place and (apart := math.dist(target.place, (pole.east, pole.north))) < 2:
        design, sigma = target.place, _MISJUDGED_SHARE * apart + 0.001
    paced = scattered(site.ground(*design) if design else pole, sigma, chance)
    return site.ground(paced.east, paced.north)


def _moved(move: Move, pole: Position, station: Position, chance: random.Random) -> Position:
    outward = site.bearing(station, pole)
    sigma = _MISJUDGED_SHARE * move.length + 0.001
    away, left = (chance.gauss(part, sigma) for part in (move.away or 0.0, move.left))
    return site.ground(
        pole.east + away * math.sin(outward) + left * math.cos(outward),
        pole.north + away * math.cos(outward) - left * math.sin(outward),
    )
