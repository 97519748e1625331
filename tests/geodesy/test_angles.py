import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fieldlog.errors import InputError, UnitNeededError
from fieldlog.geodesy.angles import (
    ARCSECOND,
    format_angle,
    mean_direction,
    normalise,
    parse_angle,
    signed,
)

quick = settings(derandomize=True, database=None, deadline=None)
units = st.sampled_from(["dms", "deg", "gon"])


@pytest.mark.parametrize(
    ("text", "unit", "degrees"),
    [
        ("12 30 36", None, 12.51),
        ("12-30-36", None, 12.51),
        ("12:30:36,0", None, 12.51),
        ("12°30'36\"", "gon", 12.51),
        ("12º 30′ 36″", None, 12.51),
        ("12°30'36''", None, 12.51),
        ("12d30m36s", None, 12.51),
        ("12 30.6", None, 12.51),
        ("12.51°", "dms", 12.51),
        ("13.9g", "dms", 12.51),
        ("13,9", "gon", 12.51),
        ("12.51", "deg", 12.51),
        ("12.3036", "dms", 12.51),
        ("12.3", "dms", 12.5),
        ("0.000036", "dms", 0.0001),
        ("-0 30 00", None, -0.5),
        ("0.000", None, 0),
    ],
)
def test_angles_as_people_type_them(text, unit, degrees):
    assert math.degrees(parse_angle(text, unit)) == pytest.approx(degrees, abs=1e-12)


def test_a_bare_number_needs_a_unit():
    with pytest.raises(UnitNeededError, match="--angles"):
        parse_angle("12.3036")


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        ("", "deg"),
        ("nan", "deg"),
        ("9" * 400, "deg"),
        ("12 60 00", None),
        ("12 30 60", None),
        ("12.75", "dms"),
        ("12 30.5 10", None),
        ("12 30 36", "gon"),
    ],
)
def test_what_is_not_an_angle_is_refused(text, unit):
    with pytest.raises(InputError):
        parse_angle(text, unit)


@pytest.mark.parametrize(
    ("degrees", "unit", "extra_digits", "text"),
    [
        (12.51, "dms", 0, "12°30'36\""),
        (12.51, "dms", 1, "12°30'36.0\""),
        (12.51, "deg", 0, "12.5100°"),
        (12.51, "gon", 0, "13.9000g"),
        (12.99999, "dms", 0, "13°00'00\""),
        (359.99999, "dms", 0, "0°00'00\""),
        (-0.00001, "dms", 0, "0°00'00\""),
        (-0.5, "dms", 0, "-0°30'00\""),
        (540, "deg", 0, "540.0000°"),
    ],
)
def test_angles_are_shown_with_the_rounding_carried(degrees, unit, extra_digits, text):
    assert format_angle(math.radians(degrees), unit, extra_digits) == text


@quick
@given(st.floats(-math.tau, math.tau), units, units)
def test_a_shown_angle_reads_back_in_any_job(angle, shown_in, job_unit):
    assert (
        abs(signed(parse_angle(format_angle(angle, shown_in), job_unit) - angle)) < 0.51 * ARCSECOND
    )


def test_directions_wrap_round_the_circle():
    assert normalise(-1e-20) == 0
    assert normalise(-math.pi / 2) == pytest.approx(1.5 * math.pi)
    assert signed(1.5 * math.pi) == pytest.approx(-math.pi / 2)


def test_the_mean_direction_crosses_zero():
    directions = [math.radians(359), math.radians(3)]
    assert math.degrees(mean_direction(directions)) == pytest.approx(1)
    assert math.degrees(mean_direction(directions, [1, 3])) == pytest.approx(2)
