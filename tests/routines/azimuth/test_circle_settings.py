"""Where and when to point, against JPL's place of Sirius and the simulator's sky.

The circle's zero has the grid bearing 70°. The convergence is 1°, so its azimuth is 71°.
"""

import math
from datetime import timedelta

import pytest

from drivers import Reading
from fieldlog.field.raw_reading import RawReading
from fieldlog.field.session import FieldSession
from fieldlog.job.job import Job
from fieldlog.journal.entries import ClockCheck, Compass
from fieldlog.routines.azimuth.compute import ObserverSite, meridian_entry
from fieldlog.routines.azimuth.steps import AzimuthObservation
from fieldlog.sky.types import Site
from tests.by_hand import JOB, Book, dms
from tests.sky.observer import SARAJEVO, Observer, utc

# Sirius has the azimuth 261.2017° and the altitude 18.3347°, which refraction raises by 0.0485°.
SOUTH, SIRIUS_TIME = Site(dms(-31.5), dms(29.23)), utc("2023-07-01T15:25:11")


@pytest.fixture
def field():
    with Book() as book:
        book.set_up_on_s()
    with Job.open(JOB) as job:
        yield FieldSession(job)


def set_clock(field, time):
    field.job.clock = lambda: time


def read(routine, hz, zenith):
    reading = Reading(hz=math.radians(hz), zenith=math.radians(zenith), slope_distance=None)
    return routine.record(routine.target(), RawReading(reading, "manual"))


def start(field, site, time, method, body, *, slow=0, pointings=1):
    """With the mark sighted in face one. The computer's clock is `slow` by some seconds."""
    set_clock(field, time - timedelta(seconds=slow))
    field.append(ClockCheck(correction=slow, sigma=0.2, how="typed"))
    chosen = {"station": "S", "mark": "B", "method": method, "body": body, "pointings": pointings}
    entry = meridian_entry(field.results, time, ObserverSite(site, dms(1)), **chosen)
    routine = AzimuthObservation.start(field, entry)
    read(routine, 20, 90)
    return routine


def circles(routine):
    target = routine.target()
    return pytest.approx((math.degrees(target.hz), math.degrees(target.zenith)), abs=0.003)


def test_the_circles_for_a_star_in_both_faces_by_a_clock_that_is_40_seconds_slow(field):
    routine = start(field, SOUTH, SIRIUS_TIME, "hour-angle", "Sirius", slow=40)
    assert circles(routine) == (190.2017, 71.6168)
    read(routine, 190.2017, 71.6168)
    assert circles(routine) == (10.2017, 288.3832)


def test_the_finder_is_turned_to_the_south_pole_in_both_faces(field):
    routine = start(field, SOUTH, SIRIUS_TIME, "finder", "Sirius")
    assert circles(routine) == (180 - 71, 90 - 31.5)
    read(routine, 109, 58.5)
    assert circles(routine) == (289, 301.5)


def test_a_clock_that_is_slow_shows_an_earlier_time_when_alioth_is_in_line(field):
    routine = start(field, SARAJEVO, utc("2025-10-20T19:00"), "alignment", "Polaris", slow=90)
    observer = Observer(SARAJEVO, "2025-10-20T19:00")
    observer.time = routine.step().due + timedelta(seconds=90)
    apart = observer.direction("Alioth").bearing - observer.direction("Polaris").bearing
    assert abs(math.sin(apart)) < dms(0, 0, 30)  # Alioth moves by some 9" a second.


def test_equal_altitudes_are_taken_for_an_hour_and_then_their_returns_are_awaited(field):
    observer = Observer(SARAJEVO, "2025-06-21T07:00")
    routine = start(field, SARAJEVO, observer.time, "equal-altitudes", "Sun", pointings=3)
    read(routine, 200, 270)
    field.has_filter, sun = True, observer.direction("Sun")
    assert read(routine, math.degrees(sun.bearing) - 71, math.degrees(sun.zenith)).entry.set == 1
    set_clock(field, utc("2025-06-21T07:55"))
    assert (routine.step().body, routine.step().due) == ("Sun", None)
    set_clock(field, utc("2025-06-21T08:05"))
    # Noon at 18.38° east is 10:46:29, and the equation of time adds 1:51. Twice 3:48:20 on:
    assert abs(routine.step().due - utc("2025-06-21T14:36:40")) < timedelta(seconds=20)


@pytest.mark.parametrize(("seconds", "disagrees"), [(-200, False), (220, True)])
def test_a_new_north_may_differ_by_three_sigma_and_the_limit_of_a_check(field, seconds, disagrees):
    angles = {"magnetic": dms(90, 0, seconds), "declination": 0, "sigma": dms(0, 0, 60)}
    compass = Compass(station="S", mark="B", source="typed", **angles)
    routine = AzimuthObservation.start(field, compass)
    read(routine, 20, 90)
    turn = routine.reorientation()  # Three times 60", and 30", make 210".
    assert (turn.angle, turn.disagrees) == (pytest.approx(dms(0, 0, seconds)), disagrees)
