"""A spire that is 100 m from each of three stations, sighted by angles alone."""

import pytest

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
