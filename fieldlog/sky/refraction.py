"""Compute astronomical refraction (radians) from altitude, temperature (°C) and pressure (hPa)."""

import math

_REFRACTIVITY = 2.925e-4  # Of yellow light, at 0 °C and 1013.25 hPa.
_LOW_RAD, _HIGH_RAD = math.radians(9), math.radians(15)
_LOWEST_RAD = math.radians(-1)


def refraction(apparent: float, temperature: float = 10.0, pressure: float = 1010.0) -> float:
    """The true altitude is the apparent one less this."""
    kelvin = 273.15 + temperature
    share = min(1.0, max(0.0, (apparent - _LOW_RAD) / (_HIGH_RAD - _LOW_RAD)))
    high = _laplace(max(apparent, _LOW_RAD), kelvin, pressure)
    return share * high + (1 - share) * _bennett(max(apparent, _LOWEST_RAD), kelvin, pressure)


def refracted(altitude: float, temperature: float = 10.0, pressure: float = 1010.0) -> float:
    """The altitude at which a body appears."""
    apparent = altitude
    for _ in range(8):
        apparent = altitude + refraction(apparent, temperature, pressure)
    return apparent


def standard_pressure(height: float) -> float:
    return 1010.0 * math.exp(-height / 8300)


def _laplace(altitude: float, kelvin: float, pressure: float) -> float:
    """The series in tan z, which needs no model of the upper air but fails near the horizon."""
    gamma = _REFRACTIVITY * pressure / 1013.25 * 273.15 / kelvin
    beta = 4.4474e-6 * kelvin  # The air's scale height over the Earth's radius.
    tan_z = math.tan(math.pi / 2 - altitude)
    return gamma * (1 - beta) * tan_z - gamma * (beta - gamma / 2) * tan_z**3


def _bennett(altitude: float, kelvin: float, pressure: float) -> float:
    degrees = math.degrees(altitude)
    minutes = 1 / math.tan(math.radians(degrees + 7.31 / (degrees + 4.4)))
    return math.radians(minutes / 60) * pressure / 1010 * 283.15 / kelvin
