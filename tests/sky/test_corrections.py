"""Refraction against ERFA's own model, and a compass calibrated by hand."""

import math
from math import radians

import erfa
import pytest

from fieldlog.geodesy.angles import ARCSECOND
from fieldlog.sky.compass import calibrate
from fieldlog.sky.refraction import refraction, standard_pressure


@pytest.mark.parametrize(("temperature", "pressure"), [(-20, 1030), (35, 780)])
@pytest.mark.parametrize(("altitude", "within"), [(12, 8), (16, 0.4), (40, 0.1)])
def test_refraction_follows_the_weather(temperature, pressure, altitude, within):
    a, b = erfa.refco(pressure, temperature, 0, 0.58)
    tan_z = math.tan(radians(90 - altitude))
    assert refraction(radians(altitude), temperature, pressure) == pytest.approx(
        a * tan_z + b * tan_z**3, abs=within * ARCSECOND
    )


def test_the_standard_atmosphere_has_795_hpa_at_2000_m():
    assert standard_pressure(2000) == pytest.approx(795, abs=3)


def test_a_calibrations_residuals_are_each_lines_correction_less_the_mean():
    # The corrections are -3.0, -4.5 and -4.5 degrees. Their scatter is sqrt(1.5 / 2).
    lines = [(1, 358), (100, 95.5), (250, 245.5)]
    result = calibrate([(radians(magnetic), radians(grid)) for magnetic, grid in lines])
    assert math.degrees(result.correction) == pytest.approx(-4, abs=1e-3)
    assert list(map(math.degrees, result.residuals)) == pytest.approx([1, -0.5, -0.5], abs=1e-3)
    assert math.degrees(result.sigma) == pytest.approx(math.sqrt(1.5 / 2 / 3), abs=1e-3)
