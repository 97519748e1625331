"""Sights on what the prism cannot reach, turned into the sights that would have reached it."""

import math

from msgspec.structs import replace

from fieldlog.geodesy.angles import normalise
from fieldlog.geodesy.heights import zenith_to
from fieldlog.geodesy.polar import to_face_one
from fieldlog.journal.entries import Offset, Sight
from fieldlog.reduction.readings import distance_and_rise


def as_if_reached(sight: Sight, aid: Sight | None, k: float) -> Sight:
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
    reach = math.hypot(along, offset.right)
    return replace(
        sight,
        hz=normalise(to_face_one(sight.hz, sight.zenith) + math.atan2(offset.right, along)),
        zenith=None if rise is None else zenith_to(reach, rise + offset.up, k),
        horizontal_distance=reach,
        target_height=(aid or sight).target_height,
        **plain,
    )


def _aid_reading(aid: Sight, sight: Sight) -> float | None:
    """The aid's direction, as it reads in this sight's face."""
    if aid.hz is None:
        return sight.hz
    return to_face_one(to_face_one(aid.hz, aid.zenith), sight.zenith)
