"""What a correction says that it moves, and which way."""

import csv
from pathlib import Path

from tests.by_hand import JOB, Book, daily_log, dms, printed, says


def two_shots():
    """Due north at 50 m, and due west at 20 m."""
    with Book() as book:
        book.set_up_on_s()
        book.sight("N", dms(290), 50)
        book.sight("W", dms(200), 20)


def amend(change):
    return printed(f"amend {JOB} {change} --reason slip")


def test_a_taller_pole_lowers_the_point_and_a_taller_instrument_raises_it():
    two_shots()
    says(amend("--point N --target-height 2.05"), "pole height 1.800 → 2.050", "N moves H -0.250")
    says(
        amend("--station S --instrument-height 1.56"),
        "instrument height 1.500 → 1.560",
        "This changes 2 points.",
        "W moves H +0.060",
    )


def test_a_negative_prism_constant_brings_the_point_nearer():
    two_shots()
    says(amend("--point W --prism-constant -30"), "constant 0 mm → -30 mm", "W moves E +0.030")
    says(printed(f"explain {JOB} W"), "prism -30 mm (the instrument applied 0)")


def test_a_new_bearing_swings_the_points_and_the_farthest_is_listed_first():
    two_shots()
    # Swung 90° clockwise, north becomes east and west becomes north.
    says(
        amend("--station S --bearing 180 --dry-run"),
        "Nothing was stored.",
        "N moves E +50.000 N -50.000 W moves E +20.000 N +20.000",
    )
    says(amend("--station S --bearing 180"), "bearing – → 180°00'00\"")


def test_a_point_that_is_voided_and_restored():
    two_shots()
    says(amend("--point W --void"), "Voided sight", "W has no coordinates any more")
    says(amend("--target W --restore"), "Restored", "W is now at E 980.000 N 2000.000 H 99.700")


def test_the_log_as_csv_is_in_the_units_asked_for():
    two_shots()
    daily_log("-o log.csv --angles gon --lengths ft")
    rows = list(csv.DictReader(Path("log.csv").read_text(encoding="utf-8-sig").splitlines()))
    west = next(row for row in rows if row["point"] == "W")
    assert (west["hz (gon)"], west["zenith (gon)"]) == ("222.222222", "100.000000")
    assert (west["east (ft)"], west["north (ft)"]) == ("3215.2231", "6561.6798")
    station = next(row for row in rows if row["point"] == "S")
    assert (station["east (ft)"], station["north (ft)"]) == ("3280.8399", "6561.6798")


def test_the_journal_gives_east_before_north():
    two_shots()
    says(printed(f"journal {JOB}"), "control S E 1000.000 N 2000.000 H 100.000", "backsight B")
