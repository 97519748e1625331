"""The circle readings that a motor is turned to, for a point whose place is known."""

import math

import pytest

from fieldlog.field.aiming import aim_at
from fieldlog.job.job import Job
from tests.by_hand import JOB, Book


@pytest.mark.parametrize(
    ("height", "face", "hz", "zenith"),
    [(119.7, 1, 290, 45), (119.7, 2, 110, 315), (79.7, 1, 290, 135), (None, 1, 290, 90)],
)
def test_the_telescope_points_at_the_prism_and_not_at_the_ground(height, face, hz, zenith):
    """The point is 20 m due north, and its prism 20 m above or below the telescope."""
    with Book() as book:
        book.set_up_on_s()
        book.points(P=(1000, 2020, height))
    with Job.read(JOB) as job:
        target = aim_at(job.results, "P", "check", face=face)
    readings = math.degrees(target.hz), math.degrees(target.zenith)
    assert readings == pytest.approx((hz, zenith), abs=0.001)
