"""List the bodies that are up at a site and time, with the best method for each, and twilight."""

import math
from datetime import datetime, timedelta

from fieldlog.geodesy.angles import normalise
from fieldlog.sky.almanac import SUN_RATE, crossing, place, star_places
from fieldlog.sky.bodies import DOUBLE_STAR, POLARIS, SUN, stars
from fieldlog.sky.body_azimuth import WEAK, noise
from fieldlog.sky.budget import EARTH_RADIUS_M, REFRACTION_SHARE
from fieldlog.sky.earth import earth_orientation
from fieldlog.sky.polaris_alioth import DUSK_RAD, next_polaris_alioth
from fieldlog.sky.refraction import refracted, refraction
from fieldlog.sky.triangle import (
    Partials,
    altitude_partials,
    cos_separation,
    hour_angle_partials,
    weakness,
)
from fieldlog.sky.types import Conditions, Method, Night, Place, Prospect, Site

_SUN_MAGNITUDE = -26.7
_SUNSET_RAD = math.radians(-50 / 60)  # Of the centre, as the upper limb goes.
_LOWEST_RAD = math.radians(5)
_STEEPEST_RAD = math.radians(60)  # Higher than this needs a diagonal eyepiece.
_FAINTEST = 4.0
_WORTH_THE_WAIT = 2.0  # Equal altitudes take hours, so they must be this many times better.


def what_is_up(site: Site, time: datetime, conditions: Conditions | None = None) -> list[Prospect]:
    """Best first, and last what is hard to find or to sight. `conditions` gives the sigmas."""
    conditions = conditions or Conditions(site, earth_orientation(time))
    sun = place(SUN, time, site, conditions.earth)
    prospects = []
    if sun.altitude > 0:
        prospects.append(_prospect(SUN, _SUN_MAGNITUDE, sun, False, site, conditions))
    # From sunset to dusk the eye gains the stars from magnitude −1 to 2, and the rest soon after.
    visible = min(_FAINTEST, -1 + 3.2 * sun.altitude / DUSK_RAD) if sun.altitude < 0 else -math.inf
    for name, seen in star_places(time, site, conditions.earth).items():
        magnitude = stars()[name].magnitude
        hidden = magnitude > visible
        offered = not hidden or name == POLARIS or visible == _FAINTEST
        if offered and seen.altitude > _LOWEST_RAD and name != DOUBLE_STAR:
            prospects.append(_prospect(name, magnitude, seen, hidden, site, conditions))
    return sorted(
        prospects,
        key=lambda prospect: (
            prospect.needs_circle,
            prospect.altitude > _STEEPEST_RAD,
            _cost(prospect),
        ),
    )


def _cost(prospect: Prospect) -> float:
    """A faint star is easily mistaken for another. Polaris is not, and stands still."""
    return prospect.sigma * (
        0.7 if prospect.body == POLARIS else 1 + 0.1 * max(prospect.magnitude, 0)
    )


def tonight(site: Site, time: datetime) -> Night:
    """The night that has begun, or else the coming one."""
    earth = earth_orientation(time)
    sun = place(SUN, time, site, earth)
    midnight = time + timedelta(seconds=(math.pi - normalise(sun.hour_angle)) / SUN_RATE)
    if sun.hour_angle < 0 and sun.altitude > _SUNSET_RAD:
        midnight += timedelta(days=1)

    def passes(altitude: float, rising: bool) -> datetime | None:
        near = midnight + timedelta(hours=6 if rising else -6)
        return crossing(SUN, altitude, rising, near, site, earth)

    return Night(
        sunset=passes(_SUNSET_RAD, False),
        dusk=passes(DUSK_RAD, False),
        dawn=passes(DUSK_RAD, True),
        sunrise=passes(_SUNSET_RAD, True),
        polaris_alioth=next_polaris_alioth(site, time, earth),
    )


def angle_to_sun(azimuth: float, altitude: float, time: datetime, site: Site) -> float:
    """From a line of sight to the Sun's centre as it appears, even below the horizon."""
    sun = place(SUN, time, site, earth_orientation(time))
    cosine = cos_separation(altitude, refracted(sun.altitude), azimuth - sun.azimuth)
    return math.acos(min(1.0, max(-1.0, cosine)))


def _prospect(
    name: str, magnitude: float, seen: Place, hidden: bool, site: Site, conditions: Conditions
) -> Prospect:
    sigmas: dict[Method, float] = {
        "hour-angle": _sigma(seen, hour_angle_partials(seen, site.latitude), conditions)
    }
    if name != POLARIS and seen.altitude > 2 * _LOWEST_RAD and weakness(seen, site.latitude) < WEAK:
        partials = altitude_partials(seen, site.latitude)
        sigmas["altitude"] = _sigma(seen, partials, conditions)
        paired = _own_sigma(seen, partials, conditions)
        if seen.hour_angle < 0 and paired * _WORTH_THE_WAIT < min(sigmas.values()):
            sigmas["equal-altitudes"] = paired
    method = min(sigmas, key=sigmas.__getitem__)
    return Prospect(name, magnitude, seen.azimuth, seen.altitude, method, sigmas[method], hidden)


def _sigma(seen: Place, partials: Partials, conditions: Conditions) -> float:
    return math.hypot(
        _own_sigma(seen, partials, conditions),
        partials.time * math.hypot(conditions.clock_sigma, conditions.earth.dut1_sigma),
        math.hypot(partials.north, partials.east) * conditions.position_sigma / EARTH_RADIUS_M,
        partials.altitude * REFRACTION_SHARE * refraction(seen.altitude),
    )


def _own_sigma(seen: Place, partials: Partials, conditions: Conditions) -> float:
    """The instrument's part, with four pointings on the body and four on the mark."""
    return math.hypot(
        noise(seen, partials, conditions) / 2,
        conditions.pointing_sigma / 2,
        conditions.levelling_sigma * math.tan(seen.altitude),
    )
