"""Compute each part of an azimuth's standard deviation (radians) from the pointings that gave it.

Errors that all pointings share are summed with their signs, so they cancel between east and west
as they do in the result.
"""

import math
from collections.abc import Sequence

from fieldlog.geodesy.angles import ARCSECOND
from fieldlog.sky.mark import Mark
from fieldlog.sky.shots import Ray
from fieldlog.sky.types import Conditions

EARTH_RADIUS_M = 6_371_000.0
REFRACTION_SHARE = 0.02  # As a part of the refraction.

_UNKNOWN_COLLIMATION_RAD = 15 * ARCSECOND
_UNKNOWN_INDEX_RAD = 30 * ARCSECOND

Weighted = Sequence[tuple[float, Ray]]


def error_budget(
    rays: Weighted, mark: Mark, azimuth: float, scatter: float, conditions: Conditions
) -> dict[str, float]:
    """The weights sum to one. `scatter` is the sigma that the residuals give the mean."""
    earth, latitude = conditions.earth, conditions.site.latitude
    seconds = math.hypot(conditions.clock_sigma, earth.dut1_sigma)
    shift = math.hypot(
        sum(w * ray.partials.north for w, ray in rays),
        sum(w * ray.partials.east for w, ray in rays),
    )
    lift = sum(w * ray.partials.altitude * ray.shot.refraction for w, ray in rays)
    always = {
        "pointing": math.hypot(
            max(scatter, math.hypot(*(w * ray.noise for w, ray in rays))),
            conditions.pointing_sigma * _mark_share(rays, mark),
        ),
        "time": seconds * abs(sum(w * ray.partials.time for w, ray in rays)),
        "position": math.hypot(
            shift * conditions.position_sigma / EARTH_RADIUS_M,
            earth.polar_sigma / math.cos(latitude),
        ),
        "levelling": conditions.levelling_sigma * _tilt(rays, mark, azimuth),
    }
    sometimes = {
        "refraction": REFRACTION_SHARE * abs(lift),
        "instrument": _instrument(rays, mark, conditions),
        "drift": max(abs(mark.drift or 0.0), mark.disagreement(conditions.pointing_sigma)) / 2,
    }
    return always | {name: part for name, part in sometimes.items() if part > ARCSECOND / 20}


def face_imbalance(rays: Weighted) -> float:
    """0 if the faces cancel, 1 if all pointings are in one."""
    return abs(sum(w * _sign(ray) for w, ray in rays))


def _sign(ray: Ray) -> int:
    return 1 if ray.shot.face == 1 else -1


def _mark_share(rays: Weighted, mark: Mark) -> float:
    if len(mark.readings) == 1:
        return 1 / math.sqrt(sum(map(len, mark.readings.values())))
    return math.hypot(
        *(
            sum(w for w, ray in rays if ray.shot.face == face) / math.sqrt(len(readings))
            for face, readings in mark.readings.items()
        )
    )


def _tilt(rays: Weighted, mark: Mark, azimuth: float) -> float:
    """A leaning vertical axis, which no change of face removes."""
    terms = [(w * ray.tilt, ray.azimuth) for w, ray in rays]
    terms.append((-math.tan(mark.altitude), azimuth))
    return math.hypot(
        sum(size * math.sin(along) for size, along in terms),
        sum(size * math.cos(along) for size, along in terms),
    )


def _instrument(rays: Weighted, mark: Mark, conditions: Conditions) -> float:
    """What the faces leave of collimation, the trunnion axis's tilt and the index error."""
    index = (
        _UNKNOWN_INDEX_RAD if mark.index_error is None else conditions.zenith_sigma / math.sqrt(2)
    )
    skew = sum(
        w * _sign(ray) * math.hypot(1, ray.tilt)
        - w * _sign(ray) * (1 if ray.shot.face in mark.readings else -1)
        for w, ray in rays
    )
    return math.hypot(
        _UNKNOWN_COLLIMATION_RAD * skew,
        _UNKNOWN_COLLIMATION_RAD * sum(w * _sign(ray) * ray.tilt for w, ray in rays),
        index * sum(w * _sign(ray) * ray.partials.altitude for w, ray in rays),
    )
