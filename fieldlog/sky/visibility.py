"""What is up, which method suits it, and when the night begins and ends."""

import math
from datetime import datetime, timedelta

from fieldlog.geodesy.angles import normalise
from fieldlog.sky.almanac import SUN_RATE, crossing, place, star_places
from fieldlog.sky.bodies import DOUBLE_STAR, POLARIS, SUN, stars
from fieldlog.sky.body_azimuth import WEAK, noise
from fieldlog.sky.budget import EARTH_RADIUS, REFRACTION_SIGMA
from fieldlog.sky.earth import earth_orientation
from fieldlog.sky.polaris_alioth import DARK, next_polaris_alioth
from fieldlog.sky.refraction import refracted, refraction
from fieldlog.sky.triangle import Partials, altitude_partials, hour_angle_partials, weakness
from fieldlog.sky.types import Conditions, Method, Night, Place, Prospect, Site

_SUN_MAGNITUDE = -26.7
_SUNSET = math.radians(-50 / 60)  # Of the centre, as the upper limb goes.
_LOWEST = math.radians(5)
_STEEPEST = math.radians(60)  # Higher than this needs a diagonal eyepiece.
_FAINTEST = 4.0
_WORTH_THE_WAIT = 2.0  # Equal altitudes take hours, so they must be this many times better.


def what_is_up(site: Site, time: datetime, conditions: Conditions | None = None) -> list[Prospect]:
    """Best first, and last what is hard to find or to sight. `conditions` gives the sigmas."""
    conditions = conditions or Conditions(site, earth_orientation(time))
    sun = place(SUN, time, site, conditions.earth)
    found = []
    if sun.altitude > 0:
        found.append(_prospect(SUN, _SUN_MAGNITUDE, sun, False, site, conditions))
    # From sunset to dusk the eye gains the stars from magnitude −1 to 2, and the rest soon after.
    visible = min(_FAINTEST, -1 + 3.2 * sun.altitude / DARK) if sun.altitude < 0 else -math.inf
    for name, at in star_places(time, site, conditions.earth).items():
        magnitude = stars()[name].magnitude
        hidden = magnitude > visible
        offered = not hidden or name == POLARIS or visible == _FAINTEST
        if offered and at.altitude > _LOWEST and name != DOUBLE_STAR:
            found.append(_prospect(name, magnitude, at, hidden, site, conditions))
    return sorted(found, key=lambda one: (one.needs_circle, one.altitude > _STEEPEST, _cost(one)))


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
    if sun.hour_angle < 0 and sun.altitude > _SUNSET:
        midnight += timedelta(days=1)

    def passes(altitude: float, rising: bool) -> datetime | None:
        near = midnight + timedelta(hours=6 if rising else -6)
        return crossing(SUN, altitude, rising, near, site, earth)

    return Night(
        sunset=passes(_SUNSET, False),
        dusk=passes(DARK, False),
        dawn=passes(DARK, True),
        sunrise=passes(_SUNSET, True),
        polaris_alioth=next_polaris_alioth(site, time, earth),
    )


def angle_to_sun(azimuth: float, altitude: float, time: datetime, site: Site) -> float:
    """From a line of sight to the Sun's centre as it appears, even below the horizon."""
    sun = place(SUN, time, site, earth_orientation(time))
    seen = refracted(sun.altitude)
    cosine = math.sin(altitude) * math.sin(seen)
    cosine += math.cos(altitude) * math.cos(seen) * math.cos(azimuth - sun.azimuth)
    return math.acos(min(1.0, max(-1.0, cosine)))


def _prospect(
    name: str, magnitude: float, at: Place, hidden: bool, site: Site, conditions: Conditions
) -> Prospect:
    sigmas: dict[Method, float] = {
        "hour-angle": _sigma(at, hour_angle_partials(at, site.latitude), conditions)
    }
    if name != POLARIS and at.altitude > 2 * _LOWEST and weakness(at, site.latitude) < WEAK:
        partials = altitude_partials(at, site.latitude)
        sigmas["altitude"] = _sigma(at, partials, conditions)
        paired = _own_sigma(at, partials, conditions)
        if at.hour_angle < 0 and paired * _WORTH_THE_WAIT < min(sigmas.values()):
            sigmas["equal-altitudes"] = paired
    method = min(sigmas, key=sigmas.__getitem__)
    return Prospect(name, magnitude, at.azimuth, at.altitude, method, sigmas[method], hidden)


def _sigma(at: Place, partials: Partials, conditions: Conditions) -> float:
    return math.hypot(
        _own_sigma(at, partials, conditions),
        partials.time * math.hypot(conditions.clock_sigma, conditions.earth.dut1_sigma),
        math.hypot(partials.north, partials.east) * conditions.position_sigma / EARTH_RADIUS,
        partials.altitude * REFRACTION_SIGMA * refraction(at.altitude),
    )


def _own_sigma(at: Place, partials: Partials, conditions: Conditions) -> float:
    """The instrument's part, with four pointings on the body and four on the mark."""
    return math.hypot(
        noise(at, partials, conditions) / 2,
        conditions.pointing_sigma / 2,
        conditions.levelling_sigma * math.tan(at.altitude),
    )
