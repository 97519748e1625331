"""Reduce a reading to a face-one direction, a horizontal distance and a rise: radians and metres.

The prism constant, the air, curvature and refraction are applied here, and a sight on a hidden
point becomes the sight that would have reached it.
"""

import math

from msgspec.structs import replace

from fieldlog.geodesy.angles import normalise
from fieldlog.geodesy.heights import reduce_slope, rise_over, zenith_to
from fieldlog.geodesy.polar import face_one_zenith, to_face_one
from fieldlog.journal.entries import Offset, Sight
from fieldlog.reduction.results import Results, SightResult


def reduce_reading(result: SightResult, results: Results) -> None:
    """Fill in what follows from the reading alone."""
    sight, k = result.entry, results.settings.refraction
    if sight.offset or sight.aid:
        aid = results.sight_with_id(sight.aid) if sight.aid else None
        sight = _to_hidden_point(sight, aid.entry if aid and aid.use != "void" else None, k)
    if sight.switched_off:
        sight = _without_switched_off(sight, k)
    result.entry, result.refraction, result.direction = sight, k, _direction(sight)
    result.distance, result.rise = distance_and_rise(sight, k)


def _direction(sight: Sight) -> float | None:
    if sight.hz is None:
        return None
    if sight.face == 2 and sight.zenith is None:
        return normalise(sight.hz + math.pi)
    return to_face_one(sight.hz, sight.zenith)


def corrected_distance(sight: Sight, distance: float) -> float:
    """With the prism constant and ppm in force in place of those that the instrument applied."""
    if sight.is_taped:
        return distance
    distance += sight.prism_constant - sight.applied_constant
    return distance * (1 + (sight.ppm - sight.applied_ppm) * 1e-6)


def distance_and_rise(sight: Sight, k: float) -> tuple[float | None, float | None]:
    zenith = sight.zenith and face_one_zenith(sight.zenith)
    if sight.slope_distance is not None and zenith is not None:
        return reduce_slope(corrected_distance(sight, sight.slope_distance), zenith, k)
    if sight.horizontal_distance is None:
        return None, None
    distance = corrected_distance(sight, sight.horizontal_distance)
    return distance, None if zenith is None else rise_over(distance, zenith, k)


def rise_to_mark(result: SightResult, distance: float | None) -> float | None:
    """From the instrument's axis to the mark. `distance` serves a sight that measured none."""
    sight, rise = result.entry, result.rise
    if rise is None and distance is not None and sight.zenith is not None:
        rise = rise_over(distance, face_one_zenith(sight.zenith), result.refraction)
    return None if rise is None or sight.target_height is None else rise - sight.target_height


def _without_switched_off(sight: Sight, k: float) -> Sight:
    if "zenith" in sight.switched_off and sight.zenith is not None:
        level, slope = sight.horizontal_distance, sight.slope_distance
        if slope is not None:
            level, _ = reduce_slope(slope, face_one_zenith(sight.zenith), k)
        hz = None if sight.hz is None else to_face_one(sight.hz, sight.zenith)
        sight = replace(
            sight, hz=hz, zenith=None, face=None, slope_distance=None, horizontal_distance=level
        )
    if "distance" in sight.switched_off:
        sight = replace(sight, slope_distance=None, horizontal_distance=None)
    return replace(sight, hz=None, bearing=None) if "direction" in sight.switched_off else sight


def _to_hidden_point(sight: Sight, aid: Sight | None, k: float) -> Sight:
    """`aid` is the sight on a prism beside or below the target, if this one borrows from it."""
    offset = sight.offset or Offset()
    distance, rise = distance_and_rise(aid or sight, k)
    if distance is None or sight.hz is None:
        return sight
    plain = {
        "slope_distance": None,
        "applied_constant": sight.prism_constant,
        "applied_ppm": sight.ppm,
    }
    if sight.borrows == "position" and aid:
        return replace(sight, horizontal_distance=distance, hz=_aid_reading(aid, sight), **plain)
    along = distance + offset.away
    direct = math.hypot(along, offset.right)
    return replace(
        sight,
        hz=normalise(to_face_one(sight.hz, sight.zenith) + math.atan2(offset.right, along)),
        zenith=None if rise is None else zenith_to(direct, rise + offset.up, k),
        horizontal_distance=direct,
        target_height=(aid or sight).target_height,
        **plain,
    )


def _aid_reading(aid: Sight, sight: Sight) -> float | None:
    """The aid's direction, as it reads in this sight's face."""
    if aid.hz is None:
        return sight.hz
    return to_face_one(to_face_one(aid.hz, aid.zenith), sight.zenith)
