import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fieldlog.geodesy.angles import ARCSECOND, parse_angle
from fieldlog.geodesy.heights import curvature_and_refraction, reduce_slope, rise_over, zenith_to
from fieldlog.geodesy.polar import Position, bearing_between, polar_point, turn_angle
from fieldlog.geodesy.stakeout import move_onto_line, move_to
from simulators.world.geometry import Position as Place
from simulators.world.geometry import sight

A, B = Position(32.79, 71.91), Position(85.78, 12.08)


def test_the_published_polar_exercise():
    bearing = bearing_between(A, B)
    assert bearing == pytest.approx(parse_angle("138 28 10"), abs=ARCSECOND)
    assert polar_point(A, bearing + parse_angle("81 28 42"), 26.24) == pytest.approx(
        (15.94, 51.79), abs=0.005
    )
    assert polar_point(A, bearing + parse_angle("266 06 47"), 51.99) == pytest.approx(
        (69.28, 108.94), abs=0.005
    )


def test_angles_turn_clockwise():
    assert turn_angle(Position(0, 0), Position(0, 5), Position(-5, 0)) == pytest.approx(
        1.5 * math.pi
    )


@pytest.mark.parametrize(
    ("distance", "expected"), [(500, 0.02), (1000, 0.07), (5000, 1.71), (10000, 6.83)]
)
def test_curvature_and_refraction_match_the_published_table(distance, expected):
    assert curvature_and_refraction(distance) == pytest.approx(expected, abs=0.005)


def test_the_published_trigonometric_height():
    assert 494.46 + 1.30 + rise_over(594.0, parse_angle("89 00 34")) == pytest.approx(
        506.05, abs=0.005
    )


@given(st.floats(2, 3000), st.floats(-0.3, 0.3))
def test_a_sight_across_a_round_earth_reduces_to_its_true_ends(distance, grade):
    direction, slope = sight(Place(0, 0, 0), Place(distance, 0, grade * distance), 1.0)
    assert reduce_slope(slope, direction.zenith) == pytest.approx(
        (distance, grade * distance), abs=0.0003
    )
    assert zenith_to(distance, grade * distance) == pytest.approx(
        direction.zenith, abs=0.1 * ARCSECOND
    )


def test_moves_are_as_the_holder_sees_them():
    # North of the instrument and facing it, the holder has east on the left hand.
    move = move_to(Position(0, 0), Position(0, 50), Position(0.3, 49.6), fill=-0.1)
    assert [(word, round(size, 9)) for word, size in move.parts()] == [
        ("toward", 0.4),
        ("left", 0.3),
        ("cut", 0.1),
    ]


@pytest.mark.parametrize(("degrees", "left"), [(0, 0), (-0.1, 0.087), (30, -25), (-90, 50)])
def test_a_pole_is_moved_square_onto_the_line(degrees, left):
    move = move_onto_line(Position(0, 0), math.radians(degrees), Position(0, 50))
    assert move.left == pytest.approx(left, abs=0.001)


@pytest.mark.parametrize("degrees", [180, 179.99, 120, -120])
def test_a_sight_away_from_the_design_is_not_on_line(degrees):
    assert move_onto_line(Position(0, 0), math.radians(degrees), Position(0, 50)).length >= 50
