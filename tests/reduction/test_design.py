"""Design points along a line of 100 m that runs 0.6 east to 0.8 north, and rises 2 m."""

import math

import pytest

from fieldlog.journal.entries import DesignPoint, DesignPoints, ReferenceLine
from tests.helpers import give
from tests.reduction.booking import place_of, site

SITE = site(A=(1000, 2000, 50), B=(1060, 2080, 52))


def designed(job, chainage, offset=0.0, shape="line", points=("A", "B"), **line):
    give(job, "A", "B", truth=SITE)
    reference = job.append(ReferenceLine(name="L", shape=shape, points=points, **line)).id
    job.append(DesignPoints(reference=reference, pegs=(DesignPoint("D", chainage, offset),)))
    return place_of(job, "D")


@pytest.mark.parametrize(
    ("line", "height"),
    [
        ({}, 50.5),
        ({"grade": -0.04}, 49),
        ({"start_height": 48.0}, 49),
        ({"start_height": 48.0, "grade": 0.01}, 48.25),
    ],
)
def test_a_point_lies_by_its_chainage_and_its_offset_to_the_right(job, line, height):
    # 25 m along is (15, 20), and 5 m to the right is (4, -3).
    place = designed(job, 325, 5, start_chainage=300, **line)
    assert place == pytest.approx((1019, 2017, height), abs=1e-6)


def test_a_parallel_to_the_left_keeps_chainages_and_heights(job):
    place = designed(job, 325, start_chainage=300, parallel=-5)
    assert place == pytest.approx((1011, 2023, 50.5), abs=1e-6)


@pytest.mark.parametrize(("length", "place"), [(20, (1023, 2014)), (-20, (1007, 2026))])
def test_a_square_line_runs_to_the_right_unless_its_length_is_negative(job, length, place):
    assert designed(job, 10, square_at=25, length=length)[:2] == pytest.approx(place, abs=1e-6)


# A radius of 130 m on this chord has its centre 120 m aside, and its middle 10 m the other way.
@pytest.mark.parametrize(("radius", "middle"), [(130, (1022, 2046)), (-130, (1038, 2034))])
def test_an_arc_of_positive_radius_curves_to_the_right(job, radius, middle):
    place = designed(job, 130 * math.asin(50 / 130), shape="arc-between", radius=radius)
    assert place == pytest.approx((*middle, 51), abs=1e-6)


def test_a_parallel_outside_a_left_hand_arc_is_longer_and_keeps_its_heights(job):
    half = 135 * math.asin(50 / 130)
    place = designed(job, 300 + half, 0, "arc-between", radius=-130, parallel=5, start_chainage=300)
    assert place == pytest.approx((1042, 2031, 51), abs=1e-6)
