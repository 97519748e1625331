"""The traps of Nikon RAW files."""

import math

import pytest
from pytest import approx

from fieldlog.journal.entries import Sight
from tests.formats.helpers import changed, place
from tests.formats.made_up import NIKON, P

FACE_ONE = "F1,B,1.0,100.0,10.0000,90.0000,09:00:00\n"


@pytest.mark.parametrize(
    "changes",
    [
        {"NEZ": "ENZ", "2000,1000": "1000,2000"},
        {"DDDMMSS": "Gons", "90.0000": "100.0000"},
        {"Zenith": "Horizontal", "90.0000,09": "0.0000,09"},
        {"North": "South", "20.0,90": "20.0,270"},
        {"data: Azimuth": "data: Zero to BS", ",0.0000\n": ",10.0000\n", "20.0,90": "20.0,100"},
        {"SS,P,": "*SS,P,1,5,0,90,,\nCP,P,,"},
    ],
)
def test_nikon_settings(job, changes):
    assert place(job, changed(NIKON, changes)) == P


def test_nikon_backsight_is_turned_with_the_circle(job):
    assert place(job, NIKON, "B") == (1000, 2100, 50.5007)


@pytest.mark.parametrize(
    "records",
    [
        FACE_ONE + "F2,B,1.0,100.0,190.0000,270.0000,09:01:00\n",
        "F2,B,1.0,100.0,190.0000,270.0000,09:01:00\n",
        FACE_ONE + "F1,B,1.0,100.0,0.0000,90.0000,09:01:00\n",
        "F1,C,1.0,50.0,45.0000,90.0000,09:01:00\n" + FACE_ONE.replace("10.0000", "0.0000"),
    ],
    ids=["both faces", "face two", "checked once set", "another point first"],
)
def test_nikon_sights_on_the_backsight_all_read_its_azimuth(read, records):
    entries = read(NIKON.replace(FACE_ONE, records)).entries
    sights = [entry for entry in entries if isinstance(entry, Sight)]
    bearings = {"B": 0, "C": 45, "P": 90}
    for sight in sights:
        true = math.radians(bearings[sight.target] + 180 * (sight.zenith > math.pi))
        assert math.cos(sight.hz - true) == approx(1)


def test_nikon_other_points_turned_with_the_backsight_are_warned_of(read):
    parsed = read(NIKON.replace(FACE_ONE, FACE_ONE + "F1,C,1.0,50.0,55.0000,90.0000,09:01:00\n"))
    assert math.degrees(parsed.entries[-2].hz) == approx(45)
    assert "line 12" in parsed.warnings[0]


def test_nikon_zero_on_the_backsight_holds_whatever_was_read_before_it_was_set(job):
    assert place(job, NIKON.replace("data: Azimuth", "data: HA zero to BS")) == P


@pytest.mark.parametrize("names", ["P,D", ",P"])
def test_nikon_stakeout_shot_has_its_own_name_or_else_the_pegs(job, names):
    assert place(job, changed(NIKON, {"SS,P,": f"SO,{names},", "kerb": ""})) == P
