import math
import subprocess
import sys
from datetime import date, datetime, timedelta

import pytest

from fieldlog.errors import InputError
from fieldlog.geodesy.angles import ARCSECOND, signed
from fieldlog.sky.almanac import place
from fieldlog.sky.bodies import body_named
from fieldlog.sky.compass import calibrate, declination, grid_bearing
from fieldlog.sky.earth import earth_orientation
from fieldlog.sky.polaris_alioth import next_polaris_alioth
from fieldlog.sky.refraction import refracted, refraction
from fieldlog.sky.types import Conditions, Site
from fieldlog.sky.visibility import angle_to_sun, tonight, what_is_up
from simulators import Direction
from tests.sky.jpl import PLACES
from tests.sky.observer import HOBART, SARAJEVO, Observer, utc

rad = math.radians


@pytest.mark.parametrize(("body", "time", "lat", "lon", "azimuth", "altitude"), PLACES)
def test_places_agree_with_jpl(body, time, lat, lon, azimuth, altitude):
    time = datetime.fromisoformat(time)
    at = place(body, time, Site(rad(lat), rad(lon)), earth_orientation(time))
    ours = Direction(at.azimuth, math.pi / 2 - at.altitude)
    assert ours.angle_to(Direction(rad(azimuth), rad(90 - altitude))) < 0.03 * ARCSECOND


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


def test_names_are_forgiving_and_near_misses_are_suggested():
    assert (body_named(" kaus-australis"), body_named("SUN")) == ("Kaus Australis", "Sun")
    with pytest.raises(InputError, match="Arcturus"):
        body_named("Arcturis")


def test_the_plain_types_load_no_almanac():
    code = "import sys, fieldlog.sky.types, fieldlog.sky.bodies; print('numpy' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code]).strip() == b"False"


def test_refraction_has_its_textbook_sizes_and_an_inverse():
    assert refraction(rad(45)) / ARCSECOND == pytest.approx(58, abs=0.2)
    assert refraction(0) / ARCSECOND / 60 == pytest.approx(34.5, abs=0.1)
    seen = refracted(rad(12))
    assert seen - refraction(seen) == pytest.approx(rad(12), abs=1e-9)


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


def test_the_alignment_is_one_vertical_and_not_the_meridian():
    observer = Observer(SARAJEVO, "2025-10-20T12:00")
    found = next_polaris_alioth(SARAJEVO, observer.time)
    observer.time = found.time
    apart = observer.direction("Polaris").bearing - observer.direction("Alioth").bearing
    assert abs(signed(apart)) < 0.5 * ARCSECOND
    assert (found.obstacle, round(found.azimuth / ARCSECOND / 60)) == (None, 28)
    assert "Polaris" in next_polaris_alioth(HOBART, found.time).obstacle


def test_the_angle_to_the_sun_is_to_where_it_appears():
    observer = Observer(SARAJEVO, "2025-10-20T08:00")
    sun = observer.direction("Sun")
    angle = angle_to_sun(sun.bearing, math.pi / 2 - sun.zenith + 0.1, observer.time, SARAJEVO)
    assert angle == pytest.approx(0.1, abs=ARCSECOND)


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
