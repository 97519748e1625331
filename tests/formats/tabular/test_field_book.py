import math
from datetime import UTC, datetime

import pytest

from fieldlog.journal.entries import Setup, Sight

HEADER = "station,target,hz,zenith,slope_distance,instrument_height,target_height\n"
CLEAN = HEADER + "K,R,10 00 00,,,1.6,\nK,P 1,45 30 00,270 00 00,25.5,1.6,2\n"
ALIGNED = """\
Stn  Target  Hz        Zenith angle  Slope distance (m)  HI   HT
K    R       10 00 00                                    1.6
     P 1     45 30 00  270 00 00                   25.5       2
"""
SPACED = """\
station target hz zenith slope distance hi ht
K R 10 00 00 - - 1.6 -
K "P 1" 45 30 00 270 00 00 25.5 1.6 2
"""


def test_a_book_is_setups_and_their_sights(meaning):
    assert meaning(CLEAN) == [
        Setup(station="K", instrument_height=1.6, orientation="known-points"),
        Sight(target="R", hz=math.radians(10)),
        Sight(
            target="P 1",
            hz=math.radians(45.5),
            zenith=math.radians(270),
            slope_distance=25.5,
            target_height=2,
        ),
    ]


@pytest.mark.parametrize(
    "content",
    [
        ALIGNED,
        SPACED,
        CLEAN.replace("45 30 00", "45°30'00\""),
        CLEAN.replace("45 30 00", '"45°30\'00"""'),
        CLEAN.replace("10 00 00,,,1.6", "10-00-00,,0,"),
        HEADER + "K,,,,,1.6\n,R,10:00:00\n,P 1,45.5°,270d,25.5,,2\n",
    ],
)
def test_an_untidy_book_reads_as_the_clean_one(meaning, content):
    assert meaning(content) == meaning(CLEAN)


def test_a_new_station_or_instrument_height_is_a_new_setup(read):
    entries = read("from,to,hz,hi\nK,1,0,1.5\n,2,0,\nK,3,0,1.7\nL,4,0,\nK,5,0,1.7\n").entries
    setups = [(e.station, e.instrument_height, e.line) for e in entries if isinstance(e, Setup)]
    assert setups == [("K", 1.5, 2), ("K", 1.7, 4), ("L", None, 5), ("K", 1.7, 6)]


def test_an_instrument_height_booked_after_the_backsight_keeps_the_setup(meaning):
    late = CLEAN.replace("10 00 00,,,1.6", "10 00 00,,,")
    assert meaning(late) == meaning(CLEAN)


def test_an_absent_target_height_is_unknown_and_warned_of_once(read):
    parsed = read(HEADER + "K,1,0,90°,5,1.5,2\nK,2,0,90°,5\nK,3,0,90°,5\nK,4,0,90°\n")
    assert [sight.target_height for sight in parsed.entries[1:]] == [2, None, None, None]
    assert parsed.warnings == ["With no target height, no height is computed from lines 3, 4."]


@pytest.mark.parametrize(
    ("heading", "options", "degrees"),
    [
        ("Hz", {"angles": "dms"}, 50.5),
        ("Hz", {"job_angles": "deg"}, 50.3),
        ("Hz [gon]", {"job_angles": "deg"}, 45.27),
        ("Hz (DDD.MMSS)", {}, 50.5),
        ("Hz [gon]", {"angles": "deg"}, 50.3),
    ],
)
def test_bare_angles_take_the_option_then_the_header_then_the_job(read, heading, options, degrees):
    sight = read(f"station;target;{heading}\nK;1;50,3\n", **options).entries[1]
    assert math.degrees(sight.hz) == pytest.approx(degrees)


@pytest.mark.parametrize(
    ("typed", "degrees"),
    [("N 30 30 00 E", 30.5), ("S30-30E", 149.5), ("s 30° w", 210), ("360°", 0)],
)
def test_bearings_may_be_by_quadrant(read, typed, degrees):
    sight = read(f"station,target,bearing,code,remarks\nK,1,{typed},peg,loose\n").entries[1]
    assert math.degrees(sight.bearing) == pytest.approx(degrees)
    assert (sight.hz, sight.code, sight.note) == (None, "peg", "loose")


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("K,2,50.3", "--angles"),
        ("K,2,50 61 00", "61 minutes"),
        ("K,2,360 00 01", "not on the circle"),
        ("K,2,0,-2 00 00", "not on the circle"),
        ("K,2,0,90°,-5", "negative"),
        ("K,2,0,,5", "no zenith angle"),
        ("K,K,0", "both station and target"),
        ("K,,0", "no target"),
        ("K,2", "no reading"),
        ("K;2;0;90;5", "in one cell"),
    ],
)
def test_an_impossible_row_refuses_the_book(refusal, row, words):
    message = refusal(f"{CLEAN}{row}\n")
    assert "line 4:" in message
    assert words in message


def test_what_a_book_leaves_in_doubt_is_refused(refusal):
    assert "slope or horizontal" in refusal("station,target,hz,distance\nK,1,0,5\n")
    assert "no station" in refusal(HEADER + ",1,0\n")
    assert "no sights" in refusal(HEADER + "K,,,,,1.5\n")
    assert "which is which" in refusal(SPACED + "K 2 0-00-00 90-00-00 1.6 2\n")


def test_angles_from_the_horizon_are_suspected(read):
    assert "above the horizon" in read("stn,pt,va\nK,1,2°\nK,2,358°\n").warnings[0]


def test_a_book_with_no_header_or_no_station(meaning, read):
    columns = HEADER.strip()
    assert meaning(CLEAN.removeprefix(HEADER), columns=columns) == meaning(CLEAN)
    parsed = read("target,hz,limb\nSun,10°,left\n")
    assert parsed.entries[0].station is None
    assert parsed.warnings == ["The book has no station column, so its sights give no points."]


@pytest.mark.parametrize(
    ("typed", "zone"),
    [
        ("2025-07-14T13:05:00Z", "Asia/Tokyo"),
        ("2025-07-14 06:05:00.000-07:00", None),
        ("2025/07/14 15:05", "Europe/Vienna"),
        ("14.07.2025 18:35:00", "+05:30"),
        ("7/14/2025 1:05 PM", "UTC"),
        ("14 Jul 2025 13:05 UTC", None),
    ],
)
def test_times_become_utc(read, typed, zone):
    sight = read(f"station,target,hz,time\nK,1,0,{typed}\n", timezone=zone).entries[1]
    assert sight.time == datetime(2025, 7, 14, 13, 5, tzinfo=UTC)
    assert sight.time.tzinfo is UTC


def test_a_date_column_carries_on_down_the_page(read):
    book = "stn,pt,hz,date,Time (UTC)\nK,1,0,2025-07-14,9:00\nK,2,0,,9:30\n"
    assert read(book).entries[2].time == datetime(2025, 7, 14, 9, 30, tzinfo=UTC)


@pytest.mark.parametrize(
    ("typed", "zone", "words"),
    [
        ("2025-07-14 13:05", None, "--timezone"),
        ("2025-07-14 13:05", "Mars/Olympus", "not a time zone"),
        ("2025-10-26 02:30", "Europe/Vienna", "not one moment"),
        ("2025-03-30 02:30", "Europe/Vienna", "not one moment"),
        ("03/04/2025 10:00", "UTC", "day cannot be told"),
        ("2025-02-30 10:00", "UTC", "not a date"),
        ("10:00", "UTC", "not a date"),
    ],
)
def test_a_time_that_is_not_one_moment_is_refused(refusal, typed, zone, words):
    assert words in refusal(f"station,target,hz,time\nK,1,0,{typed}\n", timezone=zone)


@pytest.mark.parametrize("empty", ["-", "–", "n/a"])
def test_a_cell_marked_empty_is_no_station_code_or_time(meaning, empty):
    book = "stn target hz code time\nK R 10° peg {0}\n{0} P 20° {0} {0}\n"
    assert meaning(book.format(empty)) == meaning("stn,target,hz,code\nK,R,10°,peg\n,P,20°,\n")


@pytest.mark.parametrize(
    ("heading", "hour"), [("Time (UTC+2)", 7), ("Time [GMT-03:00]", 12), ("time_utc", 9)]
)
def test_a_time_is_in_the_zone_of_its_heading(read, heading, hour):
    sight = read(f"stn,pt,hz,{heading}\nK,1,0,2025-07-14 9:00\n", timezone="Asia/Tokyo").entries[1]
    assert sight.time == datetime(2025, 7, 14, hour, tzinfo=UTC)


def test_a_date_is_not_carried_past_midnight(read, refusal):
    book = "stn,pt,hz,date,UTC\nK,1,0,2025-07-14,23:55\nK,2,0,{},0:05\n"
    assert "line 3: The time 0:05 seems to be on the next day" in refusal(book.format(""))
    assert read(book.format("2025-07-15")).entries[2].time.day == 15
