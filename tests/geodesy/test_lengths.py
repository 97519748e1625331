import pytest

from fieldlog.errors import InputError
from fieldlog.geodesy.lengths import (
    format_number,
    parse_length,
    parse_number,
    parse_prism_constant,
    round_length,
)


@pytest.mark.parametrize(
    ("text", "unit", "metres"),
    [
        (" 1,562 ", "m", 1.562),
        ("−.5", "m", -0.5),
        ("1562mm", "ft", 1.562),
        ("156.2 CM", "m", 1.562),
        ("2 m", "usft", 2),
        ("10", "ft", 3.048),
        ("10'", "m", 3.048),
        ("3937 ft", "usft", 1200),
        ("3937 usft", "ft", 1200),
    ],
)
def test_lengths_as_people_type_them(text, unit, metres):
    assert parse_length(text, unit) == pytest.approx(metres, abs=1e-9)


@pytest.mark.parametrize("text", ["", "m", "nan", "inf", "1e999", "1_000", "1,234.5", "5 yd"])
def test_what_is_not_a_finite_number_is_refused(text):
    for parse in (parse_number, parse_length):
        with pytest.raises(InputError):
            parse(text)


@pytest.mark.parametrize(("text", "metres"), [("-30", -0.03), ("0", 0), ("-0.0344 m", -0.0344)])
def test_prism_constants_are_millimetres(text, metres):
    assert parse_prism_constant(text) == pytest.approx(metres)


@pytest.mark.parametrize(("text", "words"), [("-0.03", "looks like metres"), ("300", "No prism")])
def test_a_prism_constant_in_the_wrong_unit_is_refused(text, words):
    with pytest.raises(InputError, match=words):
        parse_prism_constant(text)


def test_there_is_no_negative_zero():
    assert format_number(-0.0001, 3) == "0.000"
    assert format_number(-0.0001, 3, sign=True) == "+0.000"


@pytest.mark.parametrize(
    ("longest", "length"), [(1, 1), (19.9, 10), (49, 20), (999, 500), (0.3, 0.2)]
)
def test_scale_bars_have_round_lengths(longest, length):
    assert round_length(longest) == pytest.approx(length)
