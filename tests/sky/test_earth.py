"""The table of the Earth's rotation, at a leap second and beyond its ends."""

import math

import pytest

from fieldlog.geodesy.angles import ARCSECOND
from fieldlog.sky.almanac import place
from fieldlog.sky.earth import earth_orientation
from tests.sky.observer import HOBART, SARAJEVO, utc

rad = math.radians


def test_an_orientation_is_carried_across_a_leap_second():
    before, after = utc("2016-12-31T23:59"), utc("2017-01-01T00:01")
    early, late = earth_orientation(before), earth_orientation(after)
    assert late.dut1 - early.dut1 == pytest.approx(1, abs=0.001)
    carried, fresh = (place("Vega", after, HOBART, earth) for earth in (early, late))
    assert carried.azimuth == pytest.approx(fresh.azimuth, abs=0.01 * ARCSECOND)


@pytest.mark.parametrize("year", [1890, 1966, 2090])
def test_beyond_the_table_there_is_a_warning_unless_dut1_is_typed(year):
    time = utc(f"{year}-06-21T10:48")
    guessed, typed = earth_orientation(time), earth_orientation(time, 0.2)
    assert "DUT1" in guessed.warning and guessed.dut1_sigma >= 0.5
    assert (typed.dut1, typed.warning) == (0.2, None)
    assert place("Sun", time, SARAJEVO, guessed).altitude == pytest.approx(rad(69.6), abs=0.001)
