"""What is offered and asked in finding north at Sarajevo, where the Sun sets at 16:58 UTC."""

import asyncio
from contextlib import asynccontextmanager
from datetime import timedelta
from unittest.mock import patch

import pytest

from fieldlog.journal.entries import Setup
from fieldlog.routines.azimuth.steps import AzimuthObservation
from tests.by_hand import Book, answer_to, dms, measure, typing_readings
from tests.sky.observer import utc
from tests.tui.keyboard import sync


def set_clock(operator, time):
    operator.app.app_state.field.job.clock = lambda: time


@asynccontextmanager
async def finding_north(time, method, **settings):
    with Book(**settings) as book:
        book.set_up_on_s()
    async with typing_readings() as operator:
        set_clock(operator, utc(f"2026-03-20T{time}"))
        await operator.press("8")
        await operator.choose(method)
        if method != "Check the clock":
            await operator.answer("43.85 N", "18.38 E")
        yield operator


def started(operator):
    return AzimuthObservation.last(operator.app.app_state.field)


@sync
async def test_an_alignment_is_one_pointing_on_polaris_and_not_before_its_time():
    async with finding_north("20:00", "Alioth") as operator:
        await operator.press("f2")
        routine = started(operator)
        assert (routine.entry.body, routine.entry.pointings) == ("Polaris", 1)
        await measure(operator, "20", "90")
        due = routine.step().due

        set_clock(operator, due - timedelta(minutes=16))
        await operator.press("enter")
        await operator.sees("It is too early", f"come into one vertical at {due:%H:%M}.")
        await operator.choose("Wait for it")

        rung = asyncio.Event()
        with patch.object(operator.app, "bell", rung.set):
            set_clock(operator, due - timedelta(minutes=1))
            await asyncio.wait_for(rung.wait(), 30)

        set_clock(operator, due - timedelta(minutes=14))
        await measure(operator, "290", "46 45")
        assert len(routine.pointings) == 1


@sync
async def test_by_night_a_star_is_offered_and_eta_is_typed_in_seconds():
    async with finding_north("20:00", "Altitude:") as operator:
        await operator.answer(*[""] * 8)
        await answer_to(operator, "East is positive.", "-4.5")
        await operator.press("f2")
        entry = started(operator).entry
    assert entry.body not in ("Sun", "Polaris")
    assert (entry.pointings, entry.eta) == (3, pytest.approx(dms(0, 0, -4.5)))


@sync
async def test_the_sun_is_refused_at_night_but_not_just_under_the_horizon():
    async with finding_north("20:00", "Meridian finder") as operator:
        await operator.press("f2")
        await operator.sees("Sun is below the horizon now.")
        set_clock(operator, utc("2026-03-20T17:05"))  # Two degrees down.
        await operator.press("f2")
        assert started(operator).entry.body == "Sun"


@sync
async def test_in_gon_the_precision_to_expect_is_in_milligon():
    async with finding_north("09:00", "What is up", angles="gon") as operator:
        await operator.sees("± mgon")


@sync
async def test_a_time_signal_is_taken_for_the_nearest_minute_and_a_sigma_has_no_sign():
    async with finding_north("07:30:48", "Check the clock") as operator:
        await operator.press("1 enter")
        await operator.sees("The true time was 07:31:00")
        await operator.press("enter 8")
        await operator.choose("Check the clock")
        await operator.choose("Type a correction")
        await operator.answer("12", "-0.3")
        assert operator.results.clocks[-1].entry.sigma == 0.3


@sync
async def test_from_another_station_the_instrument_is_set_up_again_first():
    async with finding_north("20:00", "Altitude:") as operator:
        await operator.press("f2")
        operator.app.app_state.field.append(Setup(station="B", instrument_height=1.5))
        await operator.press("enter")
        await operator.sees("Set up on S", "Instrument height")
        await operator.answer("1.62")
        entry = operator.results.state.current_setup.entry
    assert (entry.station, entry.instrument_height) == ("S", 1.62)
