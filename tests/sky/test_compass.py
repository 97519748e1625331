"""The magnetic model, and a compass calibrated on known lines."""

import math
from datetime import date

import pytest

from fieldlog.errors import InputError
from fieldlog.sky.compass import calibrate, declination, grid_bearing
from fieldlog.sky.types import Site

rad = math.radians


def test_declination_has_its_sign_and_its_years():
    seattle = Site(rad(47.62), rad(-122.35))
    for year, degrees in ((2012, 16.6), (2017, 15.8), (2025, 15.1)):
        assert declination(seattle, date(year, 6, 1)).angle == pytest.approx(
            rad(degrees), abs=0.005
        )
    assert "ended" in declination(seattle, date(2031, 1, 1)).warning
    with pytest.raises(InputError, match="Type the declination"):
        declination(seattle, date(1966, 1, 1))


def test_a_compass_is_corrected_across_north():
    assert grid_bearing(rad(358), rad(5), rad(-1)) == pytest.approx(rad(4))
    found = calibrate([(rad(359), rad(2)), (rad(90), rad(94))])
    assert (found.correction, found.sigma) == pytest.approx((rad(3.5), rad(0.5)))
