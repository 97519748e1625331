"""Curves in plan and in profile, against the formulas of a textbook."""

import math
from dataclasses import replace

import pytest
from scipy.special import fresnel

from fieldlog.errors import InputError
from fieldlog.geodesy.centreline import Centreline
from fieldlog.geodesy.centreline_elements import Element
from fieldlog.geodesy.centreline_shapes import arc_between, arc_from, line_between, parallel
from fieldlog.geodesy.polar import Position
from fieldlog.geodesy.profile import Profile, Pvi

ZERO = Position(0, 0)


@pytest.mark.parametrize("chainage", [220, 260, 305])
def test_a_circular_sag_between_unequal_grades_lies_on_its_circle(chainage):
    # The circle of 300 m is centred at (222, 504), which is 300 m square off each grade:
    # the level one at a height of 204, and the one that rises 7 in 24 through the PVI.
    pvi = 222 + 300 / 7  # The tangent is R tan(half the turn), and that is 1 / 7.
    sag = Profile((Pvi(0, 204), Pvi(pvi, 204, radius=300), Pvi(pvi + 240, 274)))
    height = 204 if chainage < 222 else 504 - math.sqrt(300**2 - (chainage - 222) ** 2)
    assert sag.height_at(chainage) == pytest.approx(height, abs=1e-6)
    # It ends at 222 + 300 x 7 / 25 = 306, and the grade goes on from a height of 216.
    assert sag.height_at(308.4) == pytest.approx(216 + 0.7, abs=1e-6)


def test_a_circle_after_a_steep_grade_bends_the_way_that_the_grades_turn():
    # The last example run backward and upside down: up 7 in 24, and over a crest to the level.
    crest = Profile((Pvi(0, 30), Pvi(240, 100, radius=300), Pvi(500, 100), Pvi(600, 250)))
    summit = 240 + 300 / 7
    assert crest.height_at(summit - 60) == pytest.approx(-200 + math.sqrt(300**2 - 60**2), abs=1e-6)


def test_parabolas_may_lie_back_to_back_and_the_profile_holds_at_its_ends():
    # Grades of +3 %, -1 % and +2 %. At a PVI the curve is off by the change x length / 8.
    road = Profile((Pvi(0, 50), Pvi(100, 53, 40, 40), Pvi(200, 52, 60, 60), Pvi(300, 54)))
    heights = [road.height_at(chainage) for chainage in (0, 100, 140, 200, 300)]
    assert heights == pytest.approx([50, 53 - 0.04 * 80 / 8, 52.6, 52 + 0.03 * 120 / 8, 54])


def test_a_vertical_curve_of_negative_length_is_refused():
    with pytest.raises(InputError, match="negative"):
        Profile((Pvi(0, 50), Pvi(100, 53, -40, 40), Pvi(200, 52)))


def test_a_clothoid_to_the_left_follows_the_fresnel_integrals_in_and_out():
    scale = math.sqrt(math.pi * 50 * 200)
    aside, ahead = (scale * part for part in fresnel(200 / scale))
    assert Element(ZERO, 0, 200, 0, -1 / 50).end == pytest.approx((-aside, ahead), abs=1e-5)
    # It turns by L / 2R = 2 radians. Its mirror image, run backward, also turns left.
    leaving = Element(Position(aside, ahead), math.pi + 2, 200, -1 / 50, 0)
    assert leaving.end == pytest.approx((0, 0), abs=1e-5)


def test_a_radius_of_half_the_chord_gives_a_half_circle():
    assert arc_between(ZERO, Position(60, 80), 50).end_chainage == pytest.approx(50 * math.pi)


def test_a_place_behind_the_start_of_a_line_has_a_negative_chainage():
    # 10 m back is (-6, -8), and 5 m to the right is (4, -3).
    assert line_between(ZERO, Position(60, 80)).locate(Position(-2, -11)) == pytest.approx((-10, 5))


def test_pegs_far_along_a_road_are_counted_from_its_own_start():
    road = Centreline(90_000.2, (Element(ZERO, 0, 1.0),))
    assert road.chainages(0.5) == pytest.approx([90_000.2, 90_000.5, 90_001, 90_001.2], abs=1e-6)
    assert road.chainages(0.5, 90_001, 90_001) == [90_001]
    with pytest.raises(InputError, match=r"0\.300 m past the end"):
        road.at(90_001.5)


def test_a_parallel_takes_a_vertical_curves_heights_square_across():
    # 20 m inside a radius of 100, each metre is 0.8. From +3 % to -1 %, the crest is 0.4 down.
    profile = Profile((Pvi(0, 50), Pvi(100, 53, 40, 40), Pvi(200, 52)))
    inner = parallel(replace(arc_from(ZERO, 0, 100, 200), profile=profile), 20)
    assert inner.end_chainage == pytest.approx(0.8 * 200)
    assert inner.height_at(0.8 * 100) == pytest.approx(53 - 0.4)
    assert inner.height_at(0.8 * 120) == pytest.approx(52.8 - 0.4 / 4)


def test_so_it_does_with_a_circular_one():
    # A radius of 2000 is all but the parabola of 2000 x 0.04 = 80 m.
    profile = Profile((Pvi(0, 50), Pvi(100, 53, radius=2000), Pvi(200, 52)))
    inner = parallel(replace(arc_from(ZERO, 0, 100, 200), profile=profile), 20)
    assert inner.height_at(0.8 * 100) == pytest.approx(53 - 0.4, abs=5e-4)
