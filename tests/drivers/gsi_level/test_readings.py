"""A DNA level's reading from its bytes."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from drivers import InstrumentError, StaffReading, Transfer, decode_staff


def wire(reply, unit=0, mode=0, before=b""):
    talk = [b"CONF/41\r\n", b"0041/%04d\r\n" % unit, b"CONF/127\r\n"]
    talk += [b"0127/%04d\r\n" % mode + before, b"GET/M/WI32/WI330\r\n", reply]
    return [Transfer(0, "in" if at % 2 else "out", data) for at, data in enumerate(talk)]


def test_the_foot_is_the_one_that_the_level_names():
    reply = b"32...7+01000000 330.07+00050000 \r\n"
    assert decode_staff("gsi-level", wire(reply, 1)).distance == pytest.approx(30.480061, abs=1e-6)
    assert decode_staff("gsi-level", wire(reply, 2)).distance == pytest.approx(30.48, abs=1e-6)
    for unit in (0, 5):
        with pytest.raises(InstrumentError, match="decimal feet"):
            decode_staff("gsi-level", wire(reply, unit))


def test_the_tail_of_a_recorded_line_is_not_the_answer():
    replies = b"32...0+00009000 330.00+00000900 \r\n32...0+00020000 330.00+00001500 \r\n"
    found = decode_staff("gsi-level", wire(replies, mode=1, before=b"110001+00000001 "))
    assert found == StaffReading(-1.5, 20)


@settings(derandomize=True, database=None, deadline=None)
@given(st.integers(0, 33), st.binary(max_size=3))
def test_a_damaged_reply_is_refused_or_plausible(at, patch):
    reply = b"32...8+02000000 330.08+00150000 \r\n"
    try:
        found = decode_staff("gsi-level", wire(reply[:at] + patch + reply[at + 1 :]))
    except InstrumentError as error:
        assert error.remedy
    else:
        assert 0 <= found.staff <= 6


def test_metres_from_a_level_set_to_feet_are_flagged():
    reading = decode_staff("gsi-level", wire(b"32...7+01000000 330.06+00050000 \r\n", unit=2))
    assert "another unit" in reading.flags[0]
