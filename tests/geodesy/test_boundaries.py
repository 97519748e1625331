"""Areas and building grids, worked by hand."""

import math

import pytest

from fieldlog.errors import InputError
from fieldlog.geodesy.figures import area_and_perimeter, building_grid, rhombus
from fieldlog.geodesy.polar import Position

ORIGIN = Position(7_610_000.0, 4_921_000.0)


def orders(corners):
    """The same boundary from each of its corners, either way round."""
    places = [Position(ORIGIN.east + east, ORIGIN.north + north) for east, north in corners]
    for ring in (places, places[::-1]):
        for start in range(len(ring)):
            yield ring[start:] + ring[:start]


@pytest.mark.parametrize(
    ("corners", "area", "perimeter"),
    [
        # 40 x 30, less a notch of 10 x 12 that leaves two sides in one line.
        ([(0, 0), (40, 0), (40, 30), (25, 30), (25, 18), (15, 18), (15, 30), (0, 30)], 1080, 164),
        # An arrowhead: a triangle of 24 x 16, less one of 24 x 5.
        ([(0, 0), (12, 5), (24, 0), (12, 16)], 192 - 60, 13 + 13 + 20 + 20),
        # A dart, whose long side passes beyond the end of the first: triangles of 50 and 37.5.
        ([(0, 0), (10, 0), (20, -5), (5, 10)], 87.5, 10 + 2 * 125**0.5 + 450**0.5),
    ],
)
def test_a_boundary_with_an_inward_corner_keeps_its_small_digits(corners, area, perimeter):
    for boundary in orders((east + 0.123, north + 0.456) for east, north in corners):
        assert area_and_perimeter(boundary) == pytest.approx((area, perimeter), abs=1e-6)


@pytest.mark.parametrize(
    "corners",
    [
        [(0, 0), (40, 0), (40, 30), (35, -3), (0, 30)],
        [(0, 0), (40, 0), (40, 30), (10, 0), (0, 30)],
        [(0, 0), (40, 0), (40, 30), (50, 30), (50, 0), (30, 0), (30, -9), (0, -9)],
    ],
    ids=["crosses", "touches", "runs back along a side"],
)
def test_a_boundary_that_meets_itself_has_no_area(corners):
    for boundary in orders(corners):
        with pytest.raises(InputError, match="crosses or touches"):
            area_and_perimeter(boundary)


def test_negative_bays_run_back_and_to_the_left():
    # Ahead is (0.6, 0.8), and right is (0.8, -0.6).
    pegs = building_grid(Position(100, 200), math.atan2(3, 4), [-6, -4], [-5])
    assert pegs["B3"] == pytest.approx((100 - 6 - 4, 200 - 8 + 3))


def test_the_grid_line_after_z_is_aa():
    assert building_grid(Position(0, 0), 0, [5], [2] * 26)["AA2"] == pytest.approx((52, 5))


@pytest.mark.parametrize(
    ("attempt", "words"),
    [
        (lambda: building_grid(ORIGIN, 0, [6, -4], [5]), "runs against"),
        (lambda: building_grid(ORIGIN, 0, [-6, 0], [5]), "is zero"),
        (lambda: building_grid(ORIGIN, 0, [1] * 100, [1] * 49), "more than 5,000"),  # 101 x 50.
        (lambda: rhombus(ORIGIN, 0, 80, 0), "not above zero"),
        (lambda: rhombus(ORIGIN, 0, 60, 80), "short diagonal is longer"),
    ],
)
def test_an_impossible_figure_is_refused(attempt, words):
    with pytest.raises(InputError, match=words):
        attempt()
