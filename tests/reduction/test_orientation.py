"""A setup on several backsights that disagree a little, with the weighted means worked by hand.

The job's standard deviations are 5" for an angle, 2 mm for a distance and 1 mm for centring.
"""

import math

import pytest

from fieldlog.journal.entries import Control, Setup, Sight
from tests.helpers import give, warnings_of
from tests.reduction.booking import SECOND, Station, place_of, site

# NEAR is 25 m from S, FAR is 500 m, and P is 200 m due east.
SITE = site(S=(1000, 2000, 50), NEAR=(985, 2020, 51), FAR=(1400, 1700, 58), P=(1200, 2000, 47))
SITE |= site(THIRD=(900, 1900, 49))


def test_of_several_backsights_the_far_one_weighs_most_in_the_orientation(job):
    give(job, "S", "NEAR", "FAR", truth=SITE)
    station = Station(job, "S", SITE)
    station.book("NEAR", role="backsight", turned=60)
    station.book("FAR", role="backsight")
    # Sideways, sqrt(1 + 1 + 4) = 2.45 mm is 20.21" at 25 m and 1.01" at 500 m. With the 5" of
    # the pointing, the variances are 433.4 and 26.02, so NEAR has 26.02 / 459.4 of the weight.
    bearing = station.book("P").bearing
    assert (bearing - math.pi / 2) / SECOND == pytest.approx(-60 * 26.02 / 459.4, abs=0.01)


def test_of_several_backsights_the_near_one_weighs_most_in_the_stations_height(job):
    job.append(Control(name="S", east=1000.0, north=2000.0))
    give(job, "NEAR", "FAR", truth=SITE)
    station = Station(job, "S", SITE)
    station.book("NEAR", role="backsight")
    station.book("FAR", role="backsight", high=0.050)
    # 5" is 0.61 mm at 25 m and 12.12 mm at 500 m. With 2 mm for the two tapes and 1 mm for the
    # mark, the variances are 5.37 and 151.9, so FAR has 5.37 / 157.3 of the weight.
    assert job.results.height_of("S") == pytest.approx(50 - 0.050 * 5.37 / 157.3, abs=3e-5)


def test_a_backsight_far_from_the_others_is_left_out_and_told_as_measured_less_known(job):
    give(job, "S", "NEAR", "FAR", "THIRD", truth=SITE)
    station = Station(job, "S", SITE)
    station.book("THIRD", role="backsight", turned=-400)
    for name in ("FAR", "NEAR"):
        station.book(name, role="backsight")
    station.book("P")
    assert place_of(job, "P") == pytest.approx((1200, 2000, 47), abs=1e-4)
    assert 'THIRD disagrees with FAR by -400"' in warnings_of(station.result)[0]


def test_a_backsight_on_a_wrong_pole_height_is_left_out_of_the_stations_height(job):
    job.append(Control(name="S", east=1000.0, north=2000.0))
    give(job, "NEAR", "FAR", "THIRD", truth=SITE)
    station = Station(job, "S", SITE)
    station.book("THIRD", role="backsight", high=-0.350)
    for name in ("FAR", "NEAR"):
        station.book(name, role="backsight")
    assert job.results.height_of("S") == pytest.approx(50, abs=1e-4)
    assert "THIRD disagrees with FAR by 0.350 m" in warnings_of(station.result)[0]


def test_a_bearing_observed_to_a_mark_orients_the_circle(job):
    # The circle reads 20 degrees on a bearing of 50, so it reads 60 on due east.
    give(job, "S", truth=SITE)
    setup = job.append(Setup(station="S", backsight="MARK")).id
    job.append(Sight(setup=setup, target="MARK", hz=math.radians(20), bearing=math.radians(50)))
    job.append(Sight(setup=setup, target="P", hz=math.radians(60), horizontal_distance=200))
    assert place_of(job, "P")[:2] == pytest.approx((1200, 2000))
