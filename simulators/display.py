"""Converts radians and metres to and from the units chosen on the instrument."""

import math

from simulators.station import Settings

_FULL_CIRCLE = {"dms": 360, "degrees": 360, "gon": 400, "mil": 6400}
_METRES_IN = {"metres": 1.0, "feet": 0.3048, "us-feet": 12 / 39.37}


def shown_circles(settings: Settings, hz: float, zenith: float) -> tuple[float, float]:
    """From true circle readings. The same sum turns shown ones back into true."""
    vertical = zenith if settings.vertical == "zenith" else math.pi / 2 - zenith
    return (hz if settings.clockwise else -hz) % math.tau, vertical % math.tau


def sent_unit(settings: Settings) -> str:
    """For the makes that have no decimal degrees."""
    return settings.angle_unit.replace("degrees", "dms")


def write_angle(angle: float, unit: str, figures: int) -> str:
    if unit == "dms":
        fine = 10 ** (figures - 7)
        ticks = round(math.degrees(angle) * 3600 * fine) % (360 * 3600 * fine)
        minutes, seconds = divmod(ticks, 60 * fine)
        degrees, minutes = divmod(minutes, 60)
        return str((degrees * 100 + minutes) * 100 * fine + seconds).zfill(figures)
    whole = _FULL_CIRCLE[unit] * 10 ** (figures - len(str(_FULL_CIRCLE[unit])))
    return str(round(angle / math.tau * whole) % whole).zfill(figures)


def read_angle(figures: str, unit: str) -> float:
    point = len(str(_FULL_CIRCLE[unit]))
    if unit == "dms":
        seconds = float(f"{figures[5:7]}.{figures[7:]}")
        return math.radians(int(figures[:3]) + int(figures[3:5]) / 60 + seconds / 3600)
    return float(f"{figures[:point]}.{figures[point:]}") / _FULL_CIRCLE[unit] * math.tau


def shown_length(settings: Settings, metres: float) -> float:
    return metres / _METRES_IN[settings.length_unit]
