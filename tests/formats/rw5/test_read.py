"""The traps of RW5 files."""

import math

import pytest
from pytest import approx

from tests.formats.helpers import changed, place
from tests.formats.made_up import RW5, P

SHOT = "AR100.0000,ZE90.0000,SD20.0"


@pytest.mark.parametrize(
    "shot",
    [
        "AL260,VA0,SD20",
        "DL80,ZE90,HD20",
        "DR280,CE0.5,HD20",
        "AZ90,ZE90,SD20",
        "BRS90.0000E,ZE90,SD20",
        "AR280,ZE270,SD20",
        "AR99.5960,ZE90,SD20",
    ],
)
def test_rw5_gives_a_sight_in_many_ways(job, shot):
    assert place(job, RW5.replace(SHOT, shot)) == P


def test_rw5_units_count_even_when_commented_out(read):
    sight = read(RW5.replace("MO,AD0,UN1", "--MO,AD0,UN2").replace("AU0", "AU1")).entries[-1]
    assert (sight.slope_distance, sight.hz) == approx((20 * 1200 / 3937, math.pi / 2), abs=1e-9)


def test_rw5_set_means_are_not_sights_and_heights_stay_in_force(job):
    text = RW5 + f"--SS,OPS,FPX,{SHOT}\nLS,HI1.7\nSS,OPS,FPQ,{SHOT}\n"
    assert place(job, text, "Q") == (1020, 2000, 50.7)
    assert "X" not in job.results.points


def test_rw5_negative_zenith_is_warned_of(read):
    assert "negative on line 7" in read(RW5.replace("ZE90", "ZE-90")).warnings[0]


def test_rw5_circle_advanced_between_sets(job):
    text = RW5 + "BD,OPS,FPB,AR70,ZE90\nFD,OPS,FPQ,AR160,ZE90,SD20\n"
    assert place(job, text, "Q") == P
    assert job.results.points["P"].north == approx(2000)


@pytest.mark.parametrize(
    ("shot", "words"),
    [("AR1.7,ZE90", "70 minutes"), ("AR1,ZE90,SD-2", "negative"), ("AR1,AR2", "twice")],
)
def test_rw5_refusals(refusal, shot, words):
    message = refusal(RW5.replace(SHOT, shot))
    assert "line 7" in message
    assert words in message


@pytest.mark.parametrize(
    "changes",
    [
        {"AD0": "AD1", "BS,": "BS180,"},
        {"AD0": "AD1", "AR100.0000": "AZ270"},
        {"AD0": "AD1", "AR100.0000": "BRN90E"},
        {"SP,PNB": "AP,PNB"},
        {"SS,": "OB,"},
        {"ZE90.0000": "CE0.5"},
    ],
)
def test_rw5_variants(job, changes):
    assert place(job, changed(RW5, changes)) == P


def test_rw5_directions_with_no_backsight_are_warned_of(read):
    unoriented = RW5.replace("BK,OPS,BPB,BS,BC10.0000\n", "")
    assert "No backsight (BK) comes before line 6" in read(unoriented).warnings[0]
    assert read(unoriented.replace("AR100", "AZ90")).warnings == []
