"""Pair pointings at equal altitudes either side of the meridian, and predict returns (radians).

Each half of a pair is reduced by its own altitude and declination. In their mean, errors of
latitude and refraction cancel as they do in the mean of two readings, while the Sun's change of
declination, and a return at not quite the same altitude, are allowed for exactly.
"""

import math
from collections.abc import Sequence
from datetime import timedelta
from itertools import product

from fieldlog.errors import FieldlogError
from fieldlog.geodesy.angles import normalise, signed
from fieldlog.sky.almanac import STAR_RATE, crossing, place
from fieldlog.sky.bodies import SUN, half_width, limb_named
from fieldlog.sky.body_azimuth import by_altitude
from fieldlog.sky.mark import in_face_one, read_mark
from fieldlog.sky.shots import Ray, Shot, reduce_pointings
from fieldlog.sky.types import Conditions, Pointing, ReturnSetting

_WIDEST_GAP_RAD = math.radians(2)  # Between the altitudes of a pair.
_MET_RAD = math.radians(0.5)  # A partner further off than this leaves the return still to be made.
_OTHER_FACE_RAD = math.radians(1 / 60)  # A partner in the other face is worth this much of a gap.
_WEAKEST = 20.0  # Some ten minutes from the meridian.


def by_pairs(shots: Sequence[Shot], conditions: Conditions) -> list[tuple[Ray, ...]]:
    return [
        tuple(by_altitude(shot, conditions, _WEAKEST) for shot in pair)
        for pair in _pairs(shots, _WIDEST_GAP_RAD)
    ]


def returns(pointings: Sequence[Pointing], conditions: Conditions) -> list[ReturnSetting]:
    """What to set for each first-half pointing that has no partner yet, soonest first."""
    index_error = read_mark(pointings).index_error or 0.0
    try:
        shots = reduce_pointings(pointings, conditions, index_error)
    except FieldlogError:
        return []  # The solution says what is wrong.
    paired = {first.pointing.tag for first, _ in _pairs(shots, _MET_RAD)}
    waiting = [shot for shot in _halves(shots)[0] if shot.pointing.tag not in paired]
    settings = (_return(shot, conditions, index_error) for shot in waiting)
    return sorted(filter(None, settings), key=lambda setting: setting.time)


def _halves(shots: Sequence[Shot]) -> tuple[list[Shot], list[Shot]]:
    """The first half is the side of the meridian on which each body was first seen."""
    halves: tuple[list[Shot], list[Shot]] = [], []
    began_east: dict[str, bool] = {}
    for shot in sorted(shots, key=lambda shot: shot.time):
        if shot.altitude is not None:
            is_east = shot.place.hour_angle < 0
            halves[is_east != began_east.setdefault(shot.body, is_east)].append(shot)
    return halves


def _pairs(shots: Sequence[Shot], widest: float) -> list[tuple[Shot, Shot]]:
    firsts, seconds = _halves(shots)
    candidates = sorted(
        (gap + _OTHER_FACE_RAD * (first.face == second.face), i, j)
        for (i, first), (j, second) in product(enumerate(firsts), enumerate(seconds))
        if first.body == second.body
        and (gap := abs((first.altitude or 0.0) - (second.altitude or 0.0))) <= widest
    )
    partners: dict[int, int] = {}
    for _, i, j in candidates:
        if i not in partners and j not in partners.values():
            partners[i] = j
    return [(firsts[i], seconds[j]) for i, j in sorted(partners.items())]


def _return(shot: Shot, conditions: Conditions, index_error: float) -> ReturnSetting | None:
    site, earth, seen, zenith = conditions.site, conditions.earth, shot.place, shot.pointing.zenith
    mirrored = shot.time + timedelta(seconds=normalise(-2 * seen.hour_angle) / STAR_RATE)
    time = crossing(shot.body, seen.altitude, seen.hour_angle > 0, mirrored, site, earth)
    if time is None or zenith is None:
        return None
    then, face = place(shot.body, time, site, earth), 3 - shot.face
    to_limb = -shot.across * half_width(then.semidiameter, then.altitude)
    hz = shot.centre_reading(seen.altitude) + signed(then.azimuth - seen.azimuth) + to_limb
    return ReturnSetting(
        tag=shot.pointing.tag,
        body=shot.body,
        face=face,
        zenith=normalise(math.tau + 2 * index_error - zenith),
        hz=in_face_one(normalise(hz), face),
        limb=limb_named(-shot.across, shot.up) if shot.body == SUN else "",
        time=time - timedelta(seconds=conditions.clock_correction),
    )
