"""A spire that is 100 m from each of three stations, sighted by angles alone."""

import pytest

from fieldlog.reduction.station_checks import judge_local_adjustment
from tests.helpers import give
from tests.reduction.booking import Station, site

SITE = site(A=(940, 1920, 50), B=(1080, 1940, 50), C=(1000, 2100, 50), SPIRE=(1000, 2000, 52))


def test_each_new_ray_counts_toward_the_height(job):
    give(job, "A", "B", "C", truth=SITE)
    heights = []
    for name, backsight, high in (("A", "B", 0.0), ("B", "C", 0.0), ("C", "A", 0.009)):
        station = Station(job, name, SITE, backsight=backsight)
        station.book(backsight)
        station.book("SPIRE", pole=0.0, high=high, slope_distance=None)
        heights.append(job.results.height_of("SPIRE"))
    assert heights == pytest.approx([None, 52, 52.003], abs=1e-4)


def test_two_rays_at_right_angles_give_their_precision_at_95_per_cent(job):
    give(job, "A", "B", truth=SITE)
    for name, backsight in ("AB", "BA"):
        station = Station(job, name, SITE, backsight=backsight)
        station.book(backsight, slope_distance=None)
        station.book("SPIRE", pole=0.0, slope_distance=None)
    solution = job.results.points["SPIRE"].source.solution
    # Across a ray: 2.42 mm for each of two pointings, 1.41 for centring, and 1.00 for that of
    # the backsight make 3.84, and 2.45 times that is 9.4. In height: 2.42 and 2 for the tapes
    # make 3.14, which over the root of two rays and times 1.96 is 4.4.
    text = judge_local_adjustment(solution, "SPIRE", job.results).text
    assert "position within 0.009 m, height within 0.004 m (95%)" in text
