import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.special import fresnel

from fieldlog.errors import InputError
from fieldlog.geodesy import centreline_shapes as make
from fieldlog.geodesy.centreline import Centreline
from fieldlog.geodesy.centreline_elements import Element
from fieldlog.geodesy.figures import area_and_perimeter, building_grid, rhombus
from fieldlog.geodesy.polar import Position as P
from fieldlog.geodesy.profile import Profile, Pvi

ZERO = P(0, 0)
ARC = make.arc_between(ZERO, P(100, 100), 100)


def road():
    elements = [Element(P(7_610_000, 4_921_000), 6.1, 80)]
    for shape in [(60, 0, 0.005), (90, 0.005, 0.005), (70, 0.005, -0.004)]:
        last = elements[-1]
        elements.append(Element(last.end, last.bearing_at(last.length), *shape))
    return Centreline(-15, tuple(elements))


@pytest.mark.parametrize(("length", "radius"), [(40, 1000), (200, 50), (300, 9000)])
def test_clothoid_follows_the_fresnel_integrals(length, radius):
    scale = math.sqrt(math.pi * radius * length)
    truth = [scale * part for part in fresnel(length / scale)]
    assert Element(ZERO, 0, length, 0, 1 / radius).end == approx(truth, abs=1e-5)


@settings(derandomize=True, max_examples=60, deadline=None)
@given(st.floats(-15, 285), st.floats(-40, 40))
def test_locate_undoes_at(chainage, offset):
    assert road().locate(road().at(chainage, offset)) == approx((chainage, offset), abs=1e-5)


def test_arcs_and_their_parallels():
    assert ARC.end_chainage == approx(50 * math.pi)
    assert ARC.at(40, 100) == approx((100, 0), abs=1e-9)
    assert ARC.trace()[-1] == approx((100, 100))
    major = make.arc_through(P(10, 0), P(-10, 0), P(0, -10))
    assert major.end_chainage == approx(15 * math.pi)
    assert major.at(5 * math.pi) == approx((0, 10), abs=1e-9)
    inner = make.parallel(make.with_grade(ARC, 10, 0.02), 20)
    assert inner.at(40 * math.pi) == approx((100, 80))
    assert inner.height_at(40 * math.pi) == approx(10 + math.pi)


def test_a_line_extends_with_its_grade():
    line = make.with_grade(make.line_between(ZERO, P(0, 10)), 100, -0.01)
    assert line.locate(P(-2, 30)) == approx((30, -2))
    assert line.height_at(-10) == approx(100.1)
    assert make.perpendicular(line, 4, -3).at(3) == approx((-3, 4))


def test_outside_a_corner_the_foot_is_the_corner():
    bent = Centreline(0, (Element(ZERO, 0, 10), Element(P(0, 10), math.pi / 2, 10)))
    assert bent.locate(P(-3, 14)) == approx((10, -5))


def test_chainages_hold_ends_and_tangent_points():
    assert road().chainages(100) == [-15, 0, 65, 100, 125, 200, 215, 285]
    assert road().chainages(25, 130, 90) == [130, 125, 100, 90]


def test_vertical_curves():
    def crest(**curve):
        return Profile((Pvi(0, 94), Pvi(200, 100, **curve), Pvi(400, 94)))

    assert crest(length_in=100, length_out=100).height_at(150) == approx(98.125)
    assert crest(length_in=50, length_out=100).height_at(200) == approx(99)
    assert crest(length_in=50, length_out=100).height_at(250) == approx(98.25)
    assert crest(radius=2000).height_at(200) == approx(100 + 2000 - math.hypot(2000, 60))
    assert crest().height_at(401) is None


def test_figures():
    assert building_grid(ZERO, math.pi / 2, [6, 4], [5])["B3"] == approx((10, -5))
    corners = rhombus(P(7e6, 5e6), 0, 80, 60)
    assert corners[:2] == (P(7e6, 5e6 + 40), P(7e6 + 30, 5e6))
    assert area_and_perimeter([*corners, corners[0]]) == approx((2400, 200))


@pytest.mark.parametrize(
    ("attempt", "words"),
    [
        (lambda: make.line_between(ZERO, ZERO), "same place"),
        (lambda: make.arc_through(ZERO, P(1, 1), P(3, 3)), "in line"),
        (lambda: make.arc_between(ZERO, P(0, 10), 4), "less than half"),
        (lambda: make.parallel(ARC, 100), "centre"),
        (lambda: make.parallel(road(), 1), "single line"),
        (lambda: ARC.at(158), "past the end"),
        (lambda: ARC.locate(P(1, -5)), "before the start"),
        (lambda: ARC.chainages(0.01), "5,000"),
        (lambda: Profile((Pvi(0, 0), Pvi(9, 1, 20, 20), Pvi(50, 0))), "do not fit"),
        (lambda: area_and_perimeter([ZERO, P(5, 5), P(5, 0), P(0, 9)]), "crosses"),
    ],
)
def test_impossible_geometry_is_refused(attempt, words):
    with pytest.raises(InputError, match=words):
        attempt()
