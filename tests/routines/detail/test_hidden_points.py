"""Shots whose place is known, and points that the prism cannot reach."""

from fieldlog.journal.entries import Weather
from tests.by_hand import (
    JOB,
    Book,
    daily_log,
    dms,
    go_on_unchecked,
    measure,
    printed,
    says,
    typing_readings,
)
from tests.tui.keyboard import sync


@sync
async def test_a_shot_an_offset_and_a_taped_distance_that_takes_no_ppm():
    with Book() as book:
        book.set_up_on_s()
        book.add(Weather(ppm=100, instrument_ppm=20))
    async with typing_readings() as operator:
        await operator.press("5")
        await go_on_unchecked(operator)
        await measure(operator, "290", "90", "50")  # Due north, and 80 ppm longer.
        await operator.sees("Stored 1. E 1000.000 N 2050.004 H 99.700")

        await operator.press("o 1")
        await operator.answer("2", "-0.5", "0.3")
        await operator.answer("200", "90", "", "40")  # Due west, so its left is south.
        await operator.sees("E 958.000 N 1999.500 H 100.000", "+2.000 beyond, -0.500 right")
    says(printed(f"explain {JOB} 1"), "+100.0 ppm (the instrument applied +20.0)")


def test_a_remote_height_is_given_above_the_foot_of_the_pole():
    with Book() as book:
        book.set_up_on_s()
        # The prism is 5 m above the axis, 8.660 m away. At 60° up, the wire is 15 m above it.
        aid = book.sight("W", dms(290), 10, dms(60), role="aid")
        book.sight("W", dms(290), None, dms(30), aid=aid, borrows="position", target_height=0)
    says(daily_log(), "11.800 m above the foot of the pole", "W 1000.000 2008.660 116.500")
