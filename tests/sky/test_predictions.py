"""What is foretold of the sky, against the simulator's own sky and a textbook's formulas."""

import math
from dataclasses import replace
from datetime import date, timedelta

import pytest

from fieldlog.geodesy.angles import ARCSECOND
from fieldlog.sky.almanac import place
from fieldlog.sky.bodies import LIMBS, limb_sides
from fieldlog.sky.compass import declination
from fieldlog.sky.finder import finder_settings
from fieldlog.sky.types import Site
from fieldlog.sky.visibility import tonight, what_is_up
from tests.sky.observer import SARAJEVO, Observer, utc


def rates(observer, body):
    """Of azimuth and altitude, over the minute about the observer's time."""
    observer.time -= timedelta(seconds=30)
    before = observer.direction(body)
    observer.time += timedelta(seconds=60)
    after = observer.direction(body)
    observer.time -= timedelta(seconds=30)
    return (after.bearing - before.bearing) / 60, (before.zenith - after.zenith) / 60


@pytest.mark.parametrize("time", ["2025-06-21T08:00", "2025-06-21T14:30"])
def test_the_sun_moves_at_the_rates_that_are_given(time):
    observer = Observer(SARAJEVO, time)
    sun = place("Sun", observer.time, SARAJEVO, observer.conditions.earth)
    assert (sun.azimuth_rate, sun.altitude_rate) == pytest.approx(rates(observer, "Sun"), rel=2e-3)


def test_at_the_equinox_on_the_equator_the_night_is_short_by_twice_50_minutes_of_arc():
    night = tonight(Site(0, 0), utc("2025-03-20T13:00"))
    minutes = (night.sunrise - night.sunset).total_seconds() / 60
    assert minutes == pytest.approx(720 - 2 * 50 / 15, abs=0.3)


@pytest.mark.parametrize("hour", [0, 6, 12, 18])
def test_polaris_and_alioth_are_foretold_within_the_coming_day(hour):
    now = utc(f"2025-06-21T{hour:02}:00")
    assert now < tonight(SARAJEVO, now).polaris_alioth.time < now + timedelta(days=1)


def prospect(observer, **sigmas):
    return what_is_up(SARAJEVO, observer.time, replace(observer.conditions, **sigmas))[0]


def test_near_noon_a_poor_clock_costs_the_suns_rate():
    observer = Observer(SARAJEVO, "2025-12-21T09:45")
    assert prospect(observer, clock_sigma=20).sigma == pytest.approx(
        20 * rates(observer, "Sun")[0], rel=0.01
    )


def test_a_poor_position_costs_by_the_latitude_and_the_suns_place():
    observer = Observer(SARAJEVO, "2025-06-21T10:00")
    sun = observer.direction("Sun")
    tan_h = 1 / math.tan(sun.zenith)
    lever = math.hypot(
        tan_h * math.sin(sun.bearing), math.tan(SARAJEVO.latitude) - tan_h * math.cos(sun.bearing)
    )
    assert prospect(observer, position_sigma=6371).sigma == pytest.approx(lever / 1000, rel=0.01)


# At Sarajevo on this day the Sun crosses the meridian at 10:48 UTC.
@pytest.mark.parametrize(
    ("time", "warning"), [("05:00", ""), ("09:00", "two hours"), ("22:00", "below the horizon")]
)
def test_the_finder_is_weak_within_two_hours_of_noon(time, warning):
    given = finder_settings("Sun", utc(f"2025-06-21T{time}"), SARAJEVO).warning
    assert warning in given if warning else given is None


def test_the_limbs_are_the_nine_places_on_the_disc():
    assert sorted(map(limb_sides, LIMBS)) == [(a, up) for a in (-1, 0, 1) for up in (-1, 0, 1)]
    assert limb_sides("bottom right") == limb_sides("lower-right") == (1, -1)


@pytest.mark.parametrize(("year", "ageing"), [(2026, 0), (2032, 0.2)])
def test_a_declinations_sigma_is_the_models_and_grows_once_it_has_ended(year, ageing):
    # In London the horizontal field is about 19,500 nT, and 5417 over that is 0.28 degrees.
    sigma = declination(Site(math.radians(51.5), 0), date(year, 1, 1)).sigma
    assert sigma / ARCSECOND / 3600 == pytest.approx(math.hypot(0.26, 0.28) + ageing, abs=0.01)
