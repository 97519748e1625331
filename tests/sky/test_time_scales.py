"""Time beyond the tables, and what an error in it does to an azimuth by altitude."""

import math
import re
from datetime import timedelta

import pytest

from fieldlog.geodesy.angles import ARCSECOND
from fieldlog.sky.almanac import place
from fieldlog.sky.earth import earth_orientation, modified_julian_date, tt_minus_utc
from fieldlog.sky.triangle import altitude_partials
from tests.sky.observer import SARAJEVO, utc


def test_just_past_the_table_its_last_value_is_carried_on():
    warning = earth_orientation(utc("2090-01-01T00:00")).warning
    end = utc(re.search(r"ends on (\S+),", warning)[1] + "T00:00")
    within, beyond = (earth_orientation(end + timedelta(days=days)) for days in (-1, 1))
    assert (within.warning, bool(beyond.warning)) == (None, True)
    assert beyond.dut1 == pytest.approx(within.dut1, abs=0.01)  # It drifts by 2 ms a day at most.


@pytest.mark.parametrize(("year", "seconds"), [(1910, 10.5), (1950, 29.1)])
def test_delta_t_before_leap_seconds_is_near_the_almanacs(year, seconds):
    day = modified_julian_date(utc(f"{year}-01-01T00:00"))
    assert tt_minus_utc(day) == pytest.approx(seconds, abs=2)


def test_a_minute_of_time_costs_what_one_second_of_declination_does():
    time, latitude = utc("2025-06-21T06:30"), SARAJEVO.latitude
    sun = place("Sun", time, SARAJEVO, earth_orientation(time))

    def azimuth(declination):
        above = math.sin(declination) - math.sin(latitude) * math.sin(sun.altitude)
        return math.acos(above / (math.cos(latitude) * math.cos(sun.altitude)))

    change = azimuth(sun.declination + ARCSECOND) - azimuth(sun.declination)
    assert abs(60 * altitude_partials(sun, latitude).time) == pytest.approx(abs(change), rel=1e-3)
