"""Setups that are oriented by a finding of north, on circles that read bearings less 70°."""

import pytest

from fieldlog.job.job import Job
from fieldlog.journal.entries import Compass, Oriented
from fieldlog.reduction.network.observations import observations_of
from tests.by_hand import JOB, Book, dms


def find_north(book, station, mark, bearing, sigma, circle):
    angles = {"magnetic": bearing, "declination": 0, "sigma": sigma}
    task = book.add(Compass(station=station, mark=mark, source="typed", **angles))
    book.sight(mark, circle, role="mark", task=task)
    return task


@pytest.mark.parametrize("marks", [{}, {"MA": (1985, 1830, None), "MB": (2285, 1820, None)}])
def test_rays_go_by_the_north_that_was_found_whatever_the_marks_coordinates_say(marks):
    """From A the spire is due north. From B it is 300 m west and 400 m north.

    Each mark has the bearing 100°. Its coordinates, if it has any, are some metres off that line.
    """
    with Book() as book:
        book.points(A=(1000, 2000, None), B=(1300, 2000, None), **marks)
        for station, ray in (("A", dms(290)), ("B", dms(253, 7, 48.37))):
            book.set_up(station)
            task = find_north(book, station, f"M{station}", dms(100), dms(0, 0, 5), dms(30))
            book.add(Oriented(task=task))
            book.sight("SPIRE", ray)
    with Job.read(JOB) as job:
        spire = job.results.point("SPIRE")
    assert (spire.east, spire.north) == pytest.approx((1000, 2400), abs=0.001)


def test_two_findings_of_north_on_one_mark_each_keep_their_own_sigma():
    with Book() as book:
        book.set_up_on_s()
        find_north(book, "S", "B", dms(90, 20), dms(0, 30), dms(20))
        find_north(book, "S", "B", dms(89, 59, 56), dms(0, 0, 5), dms(20))
    with Job.read(JOB) as job:
        observations = observations_of(job.results.live_sights(), job.settings)
    bearings = [o for o in observations if o.kind == "bearing"]
    assert [o.value for o in bearings] == pytest.approx([dms(90, 20), dms(89, 59, 56)], rel=1e-9)
    assert [o.sigma for o in bearings] == pytest.approx([dms(0, 30), dms(0, 0, 5)])
