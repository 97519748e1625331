"""Compute a body's azimuth and altitude (radians) for a site and a UTC time, without refraction.

The models are IAU 2006/2000A, through ERFA.
"""

import math
from datetime import datetime, timedelta
from functools import cache
from typing import Any

import erfa  # type: ignore[import-untyped]
import numpy as np

from fieldlog.geodesy.angles import ARCSECOND, normalise, signed
from fieldlog.sky.bodies import SUN, body_named, stars
from fieldlog.sky.earth import modified_julian_date, tt_minus_utc, ut1_minus_utc
from fieldlog.sky.types import EarthOrientation, Place, Site

STAR_RATE = math.tau / 86_164.0905  # Of the hour angle, a second.
SUN_RATE = math.tau / 86_400

_SEMIDIAMETER_RAD = 959.63 * ARCSECOND  # At 1 au.
_CATALOGUE_AGE_YEARS = 8.75  # Years from J1991.25 to J2000, from which ERFA counts proper motion.


def place(body: str, time: datetime, site: Site, earth: EarthOrientation) -> Place:
    name = body_named(body)
    frame, sun_velocity = _frame(time, site, earth)
    if name == SUN:
        return _sun(frame, sun_velocity, site)
    seen = erfa.atioq(*erfa.atciq(*_arguments(name), frame), frame)
    return _place(site, STAR_RATE, 0.0, *map(float, seen[:4]))


def star_places(time: datetime, site: Site, earth: EarthOrientation) -> dict[str, Place]:
    frame, _ = _frame(time, site, earth)
    seen = erfa.atioq(*erfa.atciq(*_all_arguments(), frame), frame)
    rows = np.transpose(seen[:4]).tolist()
    return {
        name: _place(site, STAR_RATE, 0.0, *row) for name, row in zip(stars(), rows, strict=True)
    }


def crossing(
    body: str, altitude: float, rising: bool, near: datetime, site: Site, earth: EarthOrientation
) -> datetime | None:
    """When the centre passes a true altitude, within 12 hours of `near`; None if it does not."""
    time = near
    for _ in range(4):
        seen = place(body, time, site, earth)
        cosine = math.sin(altitude) - math.sin(site.latitude) * math.sin(seen.declination)
        cosine /= math.cos(site.latitude) * math.cos(seen.declination)
        hour_angle = math.acos(min(1.0, max(-1.0, cosine))) * (-1 if rising else 1)
        time += timedelta(seconds=signed(hour_angle - seen.hour_angle) / STAR_RATE)
    return time if abs(cosine) <= 1 else None


def _frame(time: datetime, site: Site, earth: EarthOrientation) -> tuple[Any, Any]:
    """ERFA's parameters for an observer with no air, and the Sun's barycentric velocity."""
    day = modified_julian_date(time)
    tt = erfa.DJM0, day + tt_minus_utc(day) / erfa.DAYSEC
    rotation = erfa.era00(erfa.DJM0, day + ut1_minus_utc(day, earth) / erfa.DAYSEC)
    # The bare function does not warn before 1900, where it is still good enough.
    from_sun, from_barycentre, _ = erfa.ufunc.epv00(*tt)
    where = site.longitude, site.latitude, site.height
    pole = earth.polar_x, earth.polar_y, erfa.sp00(*tt)
    orbit = from_barycentre, from_sun["p"]
    frame = np.array(erfa.apco(*tt, *orbit, *erfa.xys06a(*tt), rotation, *where, *pole, 0.0, 0.0))
    frame["pmt"] += _CATALOGUE_AGE_YEARS
    return frame, from_barycentre["v"] - from_sun["v"]


def _sun(frame: Any, velocity: Any, site: Site) -> Place:
    distance = float(frame["em"])
    _, when_light_left = erfa.pn(-frame["eh"] - velocity / erfa.DC)
    apparent = erfa.ab(when_light_left, frame["v"], distance, frame["bm1"])
    seen = erfa.atioq(*erfa.c2s(frame["bpn"] @ apparent), frame)
    return _place(site, SUN_RATE, _SEMIDIAMETER_RAD / distance, *map(float, seen[:4]))


def _place(site: Site, rate: float, semidiameter: float, *seen: float) -> Place:
    azimuth, zenith, hour_angle, declination = seen
    altitude = math.pi / 2 - zenith
    sin_lat, cos_lat = math.sin(site.latitude), math.cos(site.latitude)
    return Place(
        azimuth=normalise(azimuth),
        altitude=altitude,
        declination=declination,
        hour_angle=hour_angle,
        semidiameter=semidiameter,
        azimuth_rate=rate * (sin_lat - cos_lat * math.tan(altitude) * math.cos(azimuth)),
        altitude_rate=rate * cos_lat * math.sin(azimuth),
    )


def _arguments(name: str) -> tuple[float, ...]:
    """A star in ERFA's order and units. The catalogue has no radial velocities."""
    ra, dec, parallax, pm_ra, pm_dec = stars()[name].catalogue
    ra, dec, mas = math.radians(ra), math.radians(dec), ARCSECOND / 1000
    return ra, dec, pm_ra * mas / math.cos(dec), pm_dec * mas, parallax / 1000, 0.0


@cache
def _all_arguments() -> Any:
    return np.transpose([_arguments(name) for name in stars()])
