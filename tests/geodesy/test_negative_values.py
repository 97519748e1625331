"""What is below zero is typed, limited and shown as what is above it."""

import math

import pytest

from fieldlog.errors import InputError
from fieldlog.geodesy.geographic import parse_latitude
from fieldlog.geodesy.lengths import parse_number, parse_prism_constant
from fieldlog.geodesy.prisms import PRISMS
from fieldlog.geodesy.units import Units


@pytest.mark.parametrize(
    ("parse", "typed", "words"),
    [
        (parse_latitude, "-96", "over 90"),
        (parse_number, "-1e11", "too large"),
        (parse_prism_constant, "-0.030", "looks like metres"),
        (parse_prism_constant, "-300", "constant of -300 mm"),
    ],
)
def test_a_negative_value_out_of_range_is_refused(parse, typed, words):
    with pytest.raises(InputError, match=words):
        parse(typed)


def test_a_large_negative_difference_is_shown_as_an_angle():
    assert Units("dms").small_angle(math.radians(-1.5)) == "-1°30'00\""
    assert Units("dms").angle(math.radians(-540)) == "-540°00'00\""


def test_a_small_one_takes_more_digits_when_asked():
    assert Units("gon").small_angle(-0.00123 * math.pi / 200, digits=1) == "-1.23 mgon"


@pytest.mark.parametrize(
    ("prism", "leicas_mm"),
    [("Leica round", 0), ("Leica mini", 17.5), ("Leica 360°", 23.1), ("Standard -30", 4.4)],
)
def test_a_prisms_absolute_constant_is_leicas_less_34_4_mm(prism, leicas_mm):
    assert PRISMS[prism] * 1000 == pytest.approx(leicas_mm - 34.4)
