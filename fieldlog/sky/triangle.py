"""Solve the triangle of pole, zenith and body for an azimuth and its derivatives (radians)."""

import math
from dataclasses import dataclass

from fieldlog.geodesy.angles import ARCSECOND, normalise
from fieldlog.sky.types import Place

_SUN_DRIFT = ARCSECOND / 60  # The declination's fastest change, a second.
_TINY = 1e-9


@dataclass(frozen=True)
class Partials:
    """Radians of azimuth for a second of time, or for a radian of each other error."""

    time: float = 0.0
    north: float = 0.0
    east: float = 0.0
    altitude: float = 0.0


def cos_separation(one: float, other: float, between: float) -> float:
    """The cosine rule, for two altitudes or latitudes with an angle `between` their verticals."""
    return math.sin(one) * math.sin(other) + math.cos(one) * math.cos(other) * math.cos(between)


def azimuth_from_altitude(altitude: float, place: Place, latitude: float) -> float | None:
    """The place gives only the declination and the side. None if the body is never there."""
    cosine = math.sin(place.declination) - math.sin(latitude) * math.sin(altitude)
    cosine /= math.cos(latitude) * math.cos(altitude)
    if abs(cosine) > 1:
        return None
    return normalise(-math.copysign(math.acos(cosine), place.hour_angle))


def hour_angle_partials(place: Place, latitude: float) -> Partials:
    tan_h = math.tan(place.altitude)
    return Partials(
        time=place.azimuth_rate,
        north=tan_h * math.sin(place.azimuth),
        east=math.tan(latitude) - tan_h * math.cos(place.azimuth),
    )


def altitude_partials(place: Place, latitude: float) -> Partials:
    sin_lat, cos_lat = math.sin(latitude), math.cos(latitude)
    sin_h, cos_h = math.sin(place.altitude), math.cos(place.altitude)
    cos_a = math.cos(place.azimuth)
    lever = cos_lat * cos_h * math.sin(place.azimuth) or _TINY
    return Partials(
        time=_SUN_DRIFT * math.cos(place.declination) / lever if place.semidiameter else 0.0,
        north=(cos_lat * sin_h - sin_lat * cos_h * cos_a) / lever,
        altitude=(sin_lat * cos_h - cos_lat * sin_h * cos_a) / lever,
    )


def weakness(place: Place, latitude: float) -> float:
    """How badly an altitude fixes the azimuth: about cot H, so 4 at an hour from the meridian."""
    partials = altitude_partials(place, latitude)
    return max(abs(partials.north), abs(partials.altitude)) * math.cos(latitude)
