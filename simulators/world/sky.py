"""Computes where the Sun or a star appears, in radians, from a place on the earth and UTC.

By the classical route, so that it checks an almanac built on the modern one: the equinox and
sidereal time, IAU 2000B nutation, and parallax and aberration added as plain vectors.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cache
from pathlib import Path
from typing import Any

from simulators.world.geometry import Direction

_ARCSECOND = math.radians(1 / 3600)
_HIPPARCOS_EPOCH = 48_348.5625  # J1991.25, as a modified Julian date.
_UNIX_EPOCH = 40_587
_TT_UTC_SECONDS = 69.184  # Since 2017. Each second that it is out moves the Sun by 0.04″.
_SUN_RADIUS = 959.63 * _ARCSECOND  # In au.
_SPIN = 7.292115e-5  # Radians a second.
_LOW_RAD = math.radians(10)


@dataclass(frozen=True)
class Sky:
    """Radians, metres, °C and hPa. A grid bearing is the azimuth less `convergence`."""

    latitude: float
    longitude: float
    height: float = 0.0
    convergence: float = 0.0
    temperature: float = 10.0
    pressure: float = 1010.0

    def direction_of(
        self, body: str | Sequence[float], time: datetime, limb: str = ""
    ) -> Direction:
        """Where the cross-hairs point when they touch a limb, such as "upper-left".

        The body is "Sun", or a star at J1991.25: α and δ in degrees, parallax in mas, and
        μα·cos δ and μδ in mas a year.
        """
        if isinstance(body, str) and body != "Sun":
            raise ValueError(f"Give '{body}' by its catalogue values: only the Sun has a name.")
        azimuth, altitude, radius = self._airless(body, time.timestamp() / 86_400 + _UNIX_EPOCH)
        across = ("right" in limb) - ("left" in limb)
        azimuth += across * math.asin(min(1.0, math.sin(radius) / math.cos(altitude)))
        altitude += radius * (("upper" in limb) - ("lower" in limb))
        zenith = math.pi / 2 - altitude - self._refraction(altitude)
        return Direction((azimuth - self.convergence) % math.tau, abs(zenith))

    def _airless(self, body: str | Sequence[float], day: float) -> tuple[float, float, float]:
        import erfa  # type: ignore[import-untyped]

        dut1, pole_x, pole_y = _earth_rotation(day)
        tt = erfa.DJM0, day + _TT_UTC_SECONDS / 86_400
        sidereal = erfa.gst00b(erfa.DJM0, day + dut1 / 86_400)
        to_ground = erfa.c2teqx(erfa.pnm00b(*tt), sidereal, erfa.pom00(pole_x, pole_y, 0.0))
        from_sun, from_barycentre = erfa.epv00(*tt)
        station = erfa.gd2gc(1, self.longitude, self.latitude, self.height)
        if isinstance(body, str):
            distance, toward = erfa.pn(to_ground @ -from_sun["p"] - station / erfa.DAU)
            radius = _SUN_RADIUS / float(distance)
        else:
            toward, radius = to_ground @ _star(body, day, from_barycentre["p"]), 0.0
        velocity = to_ground @ from_barycentre["v"] / erfa.DC
        velocity += erfa.pxp([0.0, 0.0, _SPIN], station) / erfa.CMPS
        longitude, declination = erfa.c2s(toward + velocity)
        azimuth, altitude = erfa.hd2ae(self.longitude - longitude, declination, self.latitude)
        return float(azimuth), float(altitude), radius

    def _refraction(self, altitude: float) -> float:
        """ERFA's series, and below where it holds, the shape of Sæmundsson's formula."""
        import erfa

        a, b = erfa.refco(self.pressure, self.temperature, 0.5, 0.574)
        refraction = 0.0
        for _ in range(4):
            tan_z = math.tan(math.pi / 2 - max(altitude, _LOW_RAD) - refraction)
            refraction = float(a * tan_z + b * tan_z**3)
        return (
            refraction
            if altitude >= _LOW_RAD
            else refraction * _saemundsson(altitude) / _saemundsson(_LOW_RAD)
        )


def _saemundsson(altitude: float) -> float:
    degrees = max(-1.5, math.degrees(altitude))
    return 1 / math.tan(math.radians(degrees + 10.3 / (degrees + 5.11)))


def _star(catalogue: Sequence[float], day: float, earth: Any) -> Any:
    import erfa

    ra, dec = map(math.radians, catalogue[:2])
    parallax, pm_east, pm_north = (value * _ARCSECOND / 1000 for value in catalogue[2:])
    east, north = erfa.s2c(ra + math.pi / 2, 0.0), erfa.s2c(ra, dec + math.pi / 2)
    moved = (pm_east * east + pm_north * north) * (day - _HIPPARCOS_EPOCH) / 365.25
    return erfa.pn(erfa.s2c(ra, dec) + moved - parallax * earth)[1]


def _earth_rotation(day: float) -> tuple[float, float, float]:
    """UT1−UTC and the pole as the day began. Beyond the IERS table, its nearest day's."""
    rows = _iers_rows()
    row = rows[min(max(0, int(day - float(rows[0][7:15]))), len(rows) - 1)]
    return float(row[58:68]), float(row[18:27]) * _ARCSECOND, float(row[37:46]) * _ARCSECOND


@cache
def _iers_rows() -> list[str]:
    import astropy_iers_data  # type: ignore[import-untyped]

    lines = Path(astropy_iers_data.IERS_A_FILE).read_text(encoding="ascii").splitlines()
    return [line for line in lines if line[58:68].strip()]
