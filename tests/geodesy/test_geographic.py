import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fieldlog.errors import InputError
from fieldlog.geodesy.geographic import (
    format_latitude,
    format_longitude,
    parse_latitude,
    parse_longitude,
)


@pytest.mark.parametrize("text", ["-0.5", "0,5 s", "S 0 30", "0°30'00\"S", "−0:30:00", "-0d30m00s"])
def test_south_is_negative_even_under_one_degree(text):
    assert parse_latitude(text) == pytest.approx(math.radians(-0.5))


@pytest.mark.parametrize("text", ["", "91", "-43S", "18E", "N43S", "43 61", "nan"])
def test_a_doubtful_latitude_is_refused(text):
    with pytest.raises(InputError, match="latitude"):
        parse_latitude(text)


def test_a_longitude_may_be_counted_eastward_all_the_way():
    assert parse_longitude("250") == pytest.approx(parse_longitude("110W"))


@given(st.floats(-math.pi / 2, math.pi / 2), st.floats(-math.pi, math.pi))
def test_what_is_shown_can_be_typed(latitude, longitude):
    assert parse_latitude(format_latitude(latitude, 3)) == pytest.approx(latitude, abs=3e-9)
    assert parse_longitude(format_longitude(longitude, 3)) == pytest.approx(longitude, abs=3e-9)


@pytest.mark.parametrize("text", ["43D51M00S", "43d 51m 00 s", "43 d 51 m 00 S"])
def test_an_s_that_could_be_seconds_or_south_is_refused(text):
    with pytest.raises(InputError, match="seconds or south"):
        parse_latitude(text)


@pytest.mark.parametrize(
    ("text", "degrees"),
    [
        ("43d51m00s", 43.85),
        ("43d51m00sS", -43.85),
        ("43d51m00s S", -43.85),
        ("43d51mS", -43.85),
        ("-43D51M00S", -43.85),
        ("N43D51M00S", 43.85),
        ("S 43d51m00s", -43.85),
    ],
)
def test_an_s_that_can_mean_one_thing_is_read(text, degrees):
    assert parse_latitude(text) == pytest.approx(math.radians(degrees))
    assert parse_longitude("18D30M00S") == pytest.approx(math.radians(18.5))
