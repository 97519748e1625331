"""One setup's sights as observations, and their standard deviations worked by hand.

The job's are 5" for an angle, 2 mm + 2 ppm for a distance and 1 mm for centring.
"""

import math

import pytest

from fieldlog.adjustment.engine import adjust
from fieldlog.journal.entries import Coordinates, Setup, Sight
from fieldlog.reduction.network.whole import whole_network
from tests.helpers import give
from tests.reduction.booking import SECOND


def observed(job, *readings):
    """Each reading is a target, a direction and a zenith angle in degrees, and a slope distance."""
    give(job, "A")
    setup = job.append(Setup(station="A", instrument_height=1.5)).id
    for target, hz, zenith, slope in readings:
        read = {"hz": math.radians(hz), "zenith": math.radians(zenith), "slope_distance": slope}
        job.append(Sight(setup=setup, target=target, target_height=1.8, **read))
    return {(o.target, o.kind): o for o in whole_network(job.results).observations}


def test_faces_count_equally_across_zero_and_more_pointings_weigh_more(job):
    sights = ("P", 359.999, 90, 500), ("P", 0.003, 90, 500), ("P", 180.005, 270, 500)
    direction = observed(job, *sights)["P", "direction"]
    assert math.degrees(direction.value) == pytest.approx((0.001 + 0.005) / 2)
    assert direction.sigma / SECOND == pytest.approx(5 * math.sqrt(1 / 2 + 1) / 2)
    assert direction.centring == pytest.approx(0.001 * math.sqrt(2))


def test_a_sloping_sights_horizontal_distance_holds_some_of_the_zeniths_error(job):
    observations = observed(job, ("P", 40, 110, 500), ("P", 220, 250, 500))
    # It is 469.86 m. The repeat does not lessen the 2.94 mm, and 5" x 469.86 x sin 20 is 3.90 mm.
    assert observations["P", "horizontal_distance"].sigma == pytest.approx(0.00488, abs=1e-5)
    assert observations["P", "zenith"].centring == pytest.approx(0.002)


@pytest.mark.parametrize("zenith", [55, 125])
def test_a_steep_sight_up_or_down_keeps_its_slope_distance(job, zenith):
    slope = observed(job, ("P", 40, zenith, 500))["P", "slope_distance"]
    assert (slope.value, slope.sigma) == pytest.approx((500, 0.003))


def test_a_plumb_sight_down_a_shaft_is_a_height_difference(job):
    observations = observed(job, ("P", 40, 180, 25))
    assert list(observations) == [("P", "height_difference")]
    assert observations["P", "height_difference"].value == pytest.approx(-25)


# One pair shows an error of its own if that is over 2 x 5" / 1.414 = 7.07".
@pytest.mark.parametrize(("seconds", "removed"), [(6, 0), (8, 8), (-8, -8)])
def test_a_face_error_that_a_pair_shows_comes_off_the_unpaired_sights(job, seconds, removed):
    error = seconds / 3600
    pair = ("P", 40 + error, 90 + error, 50), ("P", 220 - error, 270 + error, 50)
    observations = observed(job, *pair, ("ONE", 100, 88, 50), ("TWO", 340, 272, 50))
    values = {key: math.degrees(observation.value) for key, observation in observations.items()}
    assert values["ONE", "direction"] == pytest.approx(100 - removed / 3600, abs=1e-7)
    assert values["TWO", "direction"] == pytest.approx(160 + removed / 3600, abs=1e-7)
    assert values["TWO", "zenith"] == pytest.approx(88 + removed / 3600, abs=1e-7)


def test_more_pairs_show_a_smaller_face_error(job):
    # Four pairs bring the limit down to 3.54".
    error = 5 / 3600
    pairs = [
        sight
        for name, hz in zip("PQRS", (10, 40, 70, 130), strict=True)
        for sight in ((name, hz + error, 90, 50), (name, hz + 180 - error, 270, 50))
    ]
    lone = observed(job, *pairs, ("ONE", 100, 90, 50))["ONE", "direction"]
    assert math.degrees(lone.value) == pytest.approx(100 - error, abs=1e-7)


def adjusted_shot(job, hz, **setup):
    """A level shot of 100 m from A, which is at 1000, 2000, 100. The mark M reads 20 degrees."""
    give(job, "A")
    setup = job.append(Setup(station="A", instrument_height=1.5, **setup)).id
    if job.records[-1].entry.backsight:
        job.append(Sight(setup=setup, target="M", hz=math.radians(20)))
    read = {"hz": math.radians(hz), "zenith": math.pi / 2, "slope_distance": 100.0}
    job.append(Sight(setup=setup, target="P", target_height=1.5, **read))
    point = adjust(whole_network(job.results), partial=True).points["P"]
    return point.east, point.north, point.height


def test_a_stated_bearing_orients_the_adjustment(job):
    place = adjusted_shot(job, 60, orientation="bearing", backsight="M", bearing=math.radians(50))
    assert place == pytest.approx((1100, 2000, 100), abs=1e-3)


def test_so_does_a_circle_that_reads_bearings(job):
    assert adjusted_shot(job, 90, orientation="circle") == pytest.approx(
        (1100, 2000, 100), abs=1e-3
    )


def test_a_station_that_stands_as_its_file_recorded_it_is_adjusted_from_there(job):
    recorded = Coordinates(1000.0, 2000.0, 100.25)
    place = adjusted_shot(job, 90, orientation="circle", recorded=recorded, stands=True)
    assert place == pytest.approx((1100, 2000, 100.25), abs=1e-3)
