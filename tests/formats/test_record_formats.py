"""The traps of RW5, SDR, Nikon RAW and Topcon files."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from fieldlog.journal.entries import Setup, Sight
from tests.formats.made_up import GTS6, GTS7, NIKON, RW5, P, sdr
from tests.helpers import import_text

SHOT = "AR100.0000,ZE90.0000,SD20.0"


def changed(text, changes):
    for old, new in changes.items():
        assert old in text
        text = text.replace(old, new)
    return text


def place(job, text, name="P"):
    import_text(job, text)
    point = job.results.points[name]
    return approx((point.east, point.north, point.height), abs=1e-4)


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


def test_gts7_axes_are_warned_of_until_the_user_gives_them(read):
    assert "--columns nez" in read(GTS7).warnings[0]
    parsed = read(GTS7, columns="nez")
    assert (parsed.entries[0].recorded.east, parsed.warnings) == (2000, [])


def test_gts7_offsets_and_horizontal_distances(job):
    text = GTS7 + "SS      Q,1.0\nHD      100.0000,20,0.25\nOFFSET  1,2,3\n"
    assert place(job, text, "Q") == (1021, 1998, 53.75)


def test_gts7_target_with_no_reading_is_reported(read):
    assert "targets with no reading (line 8)" in read(GTS7 + "SS      Q,1.0\n").warnings[-1]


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


def test_sdr_corrected_sights_count_only_where_there_are_no_raw_ones(job, read):
    corrected = sdr().replace("09F1", "09MC")
    imported = import_text(job, corrected)
    assert (imported.reproduced, job.results.points["P"].east) == (1, approx(1020))
    assert "Check a known point" in imported.warnings[0]
    both = read(sdr() + corrected.splitlines()[-2])
    assert both.entries == read(sdr()).entries
    assert "means of sights" in both.warnings[0]


def reduced(*fields):
    return "11TP" + "".join(f"{field:>16}" for field in fields) + "\n"


def test_sdr_reduced_sights_go_by_bearing_from_ground_to_ground(job):
    text = sdr() + reduced("S", "P", 0, 9, 9) + reduced("S", "X", 45)
    assert place(job, text + reduced("S", "Q", 180, 300, -2), "Q") == (1000, 1700, 48)
    assert job.results.points["P"].east == approx(1020)
    assert "X" not in job.results.points


def test_sdr_reduced_sight_from_another_station_is_no_copy(read):
    assert read(sdr() + reduced("B", "P", 0, 9, 9)).entries[-1].horizontal_distance == 9


FACE_ONE = "F1,B,1.0,100.0,10.0000,90.0000,09:00:00\n"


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


@pytest.mark.parametrize("reading", ["", "SD      ,,\n"])
def test_gts7_offset_of_an_unread_target_does_not_move_the_one_before(job, reading):
    assert place(job, GTS7 + f"SS      Q,1.0\n{reading}OFFSET  1,2,3\n") == P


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
