"""What the adjustment makes of sights on true points."""

import math

import pytest

from fieldlog.journal.entries import AdjustmentAccepted
from tests.helpers import give
from tests.reduction.booking import Station, place_of, site

SITE = site(A=(1000, 2000, 100), B=(1100, 2150, 103), TOP=(1072, 1904, 190))


@pytest.mark.parametrize(
    ("long", "corrections"),
    [
        # The prism needs -30 mm, and the instrument has applied -17.5 mm.
        (0.0125, {"prism_constant": -0.030, "applied_constant": -0.0175}),
        # The air needs +70 ppm, and the instrument has applied 10: 60 ppm of 150 m is 9 mm.
        (-0.009, {"ppm": 70, "applied_ppm": 10}),
    ],
    ids=["prism constant", "ppm"],
)
def test_the_adjustment_applies_prism_constant_and_ppm_to_a_steep_sight(job, long, corrections):
    assert math.dist((1000, 2000, 100), (1072, 1904, 190)) == 150  # And 37 degrees up.
    give(job, "A", "B", truth=SITE)
    station = Station(job, "A", SITE, backsight="B")
    station.book("B")
    station.book("TOP", long=long, pole=1.5, **corrections)
    Station(job, "TOP", SITE, backsight="A").book("A", slope_distance=None)
    job.append(AdjustmentAccepted())
    assert job.results.points["TOP"].source.method == "adjusted"
    assert place_of(job, "TOP") == pytest.approx((1072, 1904, 190), abs=2e-4)


def test_an_accepted_adjustment_shares_the_height_between_equal_sights(job):
    truth = site(A=(1000, 2000, 100), B=(1120, 2000, 100), P=(1060, 2080, 100))
    give(job, "A", "B", truth=truth)
    for name, other, high in (("A", "B", 0.008), ("B", "A", 0.0)):
        station = Station(job, name, truth, backsight=other)
        station.book(other)
        station.book("P", high=high)
    assert job.results.height_of("P") == pytest.approx(100.008, abs=1e-4)
    job.append(AdjustmentAccepted())
    assert job.results.height_of("P") == pytest.approx(100.004, abs=1e-4)
