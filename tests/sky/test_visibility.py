"""What is up, and when the night begins and ends."""

import math
from datetime import timedelta

import pytest

from fieldlog.geodesy.angles import ARCSECOND
from fieldlog.sky.almanac import place
from fieldlog.sky.earth import earth_orientation
from fieldlog.sky.types import Conditions, Site
from fieldlog.sky.visibility import angle_to_sun, tonight, what_is_up
from tests.sky.observer import HOBART, SARAJEVO, Observer, utc

rad = math.radians


def test_the_planner_offers_the_sun_by_day_and_stars_by_night():
    day = what_is_up(SARAJEVO, utc("2025-10-20T08:00"))
    assert [(p.body, p.needs_circle) for p in day] == [("Sun", False), ("Polaris", True)]
    night = {p.body: p for p in what_is_up(HOBART, utc("2025-06-21T12:00"))}
    assert "Acrux" in night and not night.keys() & {"Sun", "Polaris", "Rigil Kentaurus"}
    assert night["Sigma Octantis"].needs_circle


def test_with_a_poor_clock_the_planner_turns_to_altitudes():
    time = utc("2025-06-21T06:00")
    poor = Conditions(SARAJEVO, earth_orientation(time), clock_sigma=60)
    assert "altitude" in what_is_up(SARAJEVO, time, poor)[0].method


@pytest.mark.parametrize("hour", range(0, 24, 3))
def test_tonight_is_the_night_that_has_not_ended(hour):
    time = utc("2025-10-20T00:00") + timedelta(hours=hour)
    night = tonight(SARAJEVO, time)
    assert night.sunset < night.dusk < night.dawn < night.sunrise < time + timedelta(days=1)
    assert night.sunrise > time
    sun = place("Sun", night.dusk, SARAJEVO, earth_orientation(time))
    assert sun.altitude == pytest.approx(rad(-6), abs=1e-5)


def test_the_midnight_sun_does_not_set():
    night = tonight(Site(rad(78), rad(15)), utc("2025-06-21T12:00"))
    assert (night.sunset, night.dawn) == (None, None)
    assert night.polaris_alioth.obstacle


def test_the_angle_to_the_sun_is_to_where_it_appears():
    observer = Observer(SARAJEVO, "2025-10-20T08:00")
    sun = observer.direction("Sun")
    angle = angle_to_sun(sun.bearing, math.pi / 2 - sun.zenith + 0.1, observer.time, SARAJEVO)
    assert angle == pytest.approx(0.1, abs=ARCSECOND)
