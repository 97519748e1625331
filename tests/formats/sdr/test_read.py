"""The traps of SDR files."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from tests.formats.helpers import place
from tests.formats.made_up import sdr
from tests.helpers import import_text


def reduced(*fields):
    return "11TP" + "".join(f"{field:>16}" for field in fields) + "\n"


@pytest.mark.parametrize(
    "text",
    [
        sdr("20"),
        sdr(flags="113121"),
        sdr(flags="213111", hz=110.0, zenith=100.0),
        sdr(zenith=0.0).replace("06NM", f"01NM:{'':44}32\n06NM"),
        "\x02\n" + sdr() + "\x0312345\n",
    ],
)
def test_sdr_widths_axes_and_units(job, text):
    assert import_text(job, text).reproduced == 1
    assert job.results.points["P"].east == approx(1020)


@settings(max_examples=30)
@given(st.integers(0, 359_999_999), st.sampled_from(["20", "33"]))
def test_sdr_fields_may_touch(read, millionths, version):
    sight = read(sdr(version, hz=f"{millionths / 1e6:.6f}", zenith="90.0000000")).entries[-1]
    assert (math.degrees(sight.hz), sight.code) == (approx(millionths / 1e6), "kerb")


def test_sdr_needs_its_header(refusal):
    assert "No SDR header" in refusal(sdr().split("\n", 1)[1], format="sdr")


def test_sdr_corrected_sights_count_only_where_there_are_no_raw_ones(job, read):
    corrected = sdr().replace("09F1", "09MC")
    imported = import_text(job, corrected)
    assert (imported.reproduced, job.results.points["P"].east) == (1, approx(1020))
    assert "Check a known point" in imported.warnings[0]
    both = read(sdr() + corrected.splitlines()[-2])
    assert both.entries == read(sdr()).entries
    assert "means of sights" in both.warnings[0]


def test_sdr_reduced_sights_go_by_bearing_from_ground_to_ground(job):
    text = sdr() + reduced("S", "P", 0, 9, 9) + reduced("S", "X", 45)
    assert place(job, text + reduced("S", "Q", 180, 300, -2), "Q") == (1000, 1700, 48)
    assert job.results.points["P"].east == approx(1020)
    assert "X" not in job.results.points


def test_sdr_reduced_sight_from_another_station_is_no_copy(read):
    assert read(sdr() + reduced("B", "P", 0, 9, 9)).entries[-1].horizontal_distance == 9
