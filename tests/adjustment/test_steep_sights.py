"""A sight of 500 m that runs 400 m due east and climbs 300 m, read to 3" and 2 mm.

The 3" is 7.27 mm square to the sight. Of that, 0.6 is level and 0.8 upright.
"""

import math

import pytest

from fieldlog.adjustment.engine import adjust
from tests.adjustment.sites import SECOND, network

TRUTH = {"A": (1000.0, 2000.0, 100.0), "P": (1400.0, 2000.0, 400.0)}
SQUARE = 500 * 3 * SECOND


def test_the_errors_of_slope_distance_and_zenith_angle_are_resolved():
    point = adjust(network("A P bsz", "A", TRUTH)).points["P"]
    assert point.sigma_east == pytest.approx(math.hypot(0.8 * 0.002, 0.6 * SQUARE))
    assert point.sigma_north == pytest.approx(400 * 3 * SECOND)
    assert point.sigma_height == pytest.approx(math.hypot(0.6 * 0.002, 0.8 * SQUARE))


def test_a_sides_precision_is_one_in_its_length_over_its_sigma():
    side = adjust(network("A P bhz", "A", TRUTH)).side("A", "P")
    assert side.one_in == pytest.approx(400 / 0.002)


def test_with_no_position_a_gentle_sight_still_gives_the_height_and_its_error():
    gentle = TRUTH | {"P": (1400.0, 2000.0, 112.0)}
    point = adjust(network("A P hz", "A", gentle), partial=True).points["P"]
    assert (point.east, point.height) == (None, pytest.approx(112))
    assert point.sigma_height == pytest.approx(400 * 3 * SECOND, rel=0.002)


def test_the_95_per_cent_ellipse_is_2_448_times_the_standard_one_on_both_axes():
    ellipse = adjust(network("A P bhz", "A", TRUTH)).points["P"].ellipse95
    assert ellipse[:2] == pytest.approx((2.448 * 400 * 3 * SECOND, 2.448 * 0.002), rel=1e-3)


def test_a_distance_measured_twice_is_better_by_the_root_of_two():
    residuals = adjust(network("A P bhhz", "A", TRUTH)).residuals
    assert residuals[1].adjusted_sigma == pytest.approx(0.002 / math.sqrt(2))


@pytest.mark.parametrize(
    ("measured", "sigma"),
    [
        # The rise is S cos z, which changes by cos z with S, and by S sin z with z.
        ("sz", math.hypot(0.6 * 0.002, 400 * 3 * SECOND)),
        # The rise is D cot z, which changes by cot z with D, and by D / sin² z with z.
        ("hz", math.hypot(0.75 * 0.002, 625 * 3 * SECOND)),
    ],
)
@pytest.mark.parametrize("bearing", ["", "b"], ids=["no position", "a position"])
def test_a_steep_sights_height_is_as_good_with_no_position_as_with_one(measured, sigma, bearing):
    point = adjust(network(f"A P {bearing}{measured}", "A", TRUTH), partial=True).points["P"]
    assert (point.east is not None) == bool(bearing)
    assert point.sigma_height == pytest.approx(sigma, rel=1e-3)
