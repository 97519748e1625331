"""Standard deviations and ellipses, against formulas and simulation."""

import math
import random

import pytest

from fieldlog.adjustment.engine import adjust
from tests.adjustment.sites import SECOND, TRUTH, network, spoiled


def test_a_polar_point_has_the_textbook_ellipse():
    adjusted = adjust(network("A B d, A C dh", "AB"))
    length, bearing = math.hypot(250, 420), math.atan2(250, 420)
    across = length * 3 * SECOND * math.sqrt(2)
    assert adjusted.points["C"].ellipse == pytest.approx((across, 0.002, bearing + math.pi / 2))
    side = adjusted.side("A", "C")
    assert (side.sigma_length, side.sigma_bearing) == pytest.approx((0.002, across / length))
    assert (adjusted.sigma0_ratio, adjusted.residuals[0].w) == (None, None)
    assert "no redundancy" in adjusted.warnings[-1]


def test_a_level_loop_shares_its_misclosure():
    adjusted = adjust(spoiled(network("A P l, P Q l, Q A l", "A"), "height_difference", "A", 0.003))
    assert adjusted.points["P"].height == pytest.approx(102.999)
    assert adjusted.points["P"].sigma_height == pytest.approx(0.001 * math.sqrt(2 / 3))
    assert adjusted.sigma0_ratio == pytest.approx(math.sqrt(3))
    for r in adjusted.residuals:
        assert (r.residual, r.redundancy, r.w) == pytest.approx((-0.001, 1 / 3, -math.sqrt(3)))
        assert r.detectable == pytest.approx(4.13 * 0.001 * math.sqrt(3), rel=1e-3)


@pytest.mark.parametrize("sigmas", ["apriori", "aposteriori"])
def test_95_percent_ellipses_hold_the_truth_95_percent_of_the_time(sigmas):
    rng, trials, held = random.Random(5), 800, 0
    for _ in range(trials):
        point = adjust(network("P A dh, P B d, P C d, P D d", rng=rng), sigmas).points["P"]
        major, minor, bearing = point.ellipse95
        east, north = point.east - TRUTH["P"][0], point.north - TRUTH["P"][1]
        along = east * math.sin(bearing) + north * math.cos(bearing)
        across = east * math.cos(bearing) - north * math.sin(bearing)
        held += math.hypot(along / major, across / minor) <= 1
    assert held / trials == pytest.approx(0.95, abs=0.02)
