"""The traps of GTS-6 streams."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from fieldlog.journal.entries import Setup
from tests.formats.made_up import GTS6


def blocks(size):
    starts = range(0, len(GTS6), size)
    return [f"\x02{GTS6[at : at + size]}{n % 10}000\x03\r\n" for n, at in enumerate(starts)]


@settings(max_examples=25)
@given(st.integers(1, 128))
def test_gts6_blocks_may_cut_anywhere_and_be_sent_twice(meaning, size):
    sent = blocks(size)
    assert meaning("".join([sent[0], *sent]), format="gts6") == meaning(GTS6)


def test_gts6_loss_is_noticed(read, refusal):
    first, _, *rest = blocks(40)
    assert "line 2: A block is missing" in refusal("".join([first, *rest]))
    assert "not a whole measurement" in refusal(GTS6.replace("+1000000d", "+100d"))
    assert "disagree" in read(GTS6.replace("?+00020000", "?+00029000")).warnings[0]


def test_gts6_heights_are_in_the_unit_of_the_distances(read):
    setup, _, sight = read(GTS6.replace("000m", "000f"), lengths="ft").entries
    assert isinstance(setup, Setup)
    assert (setup.instrument_height, sight.slope_distance) == approx((0.4572, 6.096))
    assert sight.prism_constant == sight.applied_constant == -0.03


@pytest.mark.parametrize(
    ("measurement", "zenith", "slope", "horizontal"),
    [
        ("?+00020000m1600000+2400000m+00020000t50+00-30000", 90, 20, None),
        ("R+00016000m0600000+1350000d+00009238t50+00-30000", 60, None, 16),
        ("<0600000+1350000+0000d000", 60, None, None),
        ("<1000000+1500000g000", 90, None, None),
    ],
)
def test_gts6_mils_and_other_measurements(read, measurement, zenith, slope, horizontal):
    sight = read(f"_'S_(_)1.5_+P_ {measurement}_*_,1.0_").entries[-1]
    assert (math.degrees(sight.hz), math.degrees(sight.zenith)) == approx((135, zenith))
    assert (sight.slope_distance, sight.horizontal_distance) == (slope, horizontal)
