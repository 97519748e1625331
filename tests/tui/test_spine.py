from pathlib import Path

import pytest

from fieldlog.demo.opening import errors_from_truth
from fieldlog.job.job import Job
from fieldlog.reports.replay import Replay, choose_session
from fieldlog.tui.screens.replay import ReplayScreen
from tests.tui.keyboard import at_the_keyboard, in_the_demo, sync

DEMO = Path("demo.fieldlog")


async def set_up(operator):
    await operator.press("3 1 f2 enter")
    await operator.sees("Good: distance")
    await operator.press("enter")


@sync
async def test_a_job_by_hand_from_nothing_to_its_log():
    async with at_the_keyboard() as operator:
        await operator.press("n")
        await operator.answer("yard")
        await operator.press("f2 f2 5 a")
        await operator.answer("A", "32.79", "71.91", "", "", "[b]B", "85.78", "12.08", "", "")
        await operator.press("escape")
        await operator.sees("[b]B 85.780")
        await operator.press("escape")
        await operator.sees("Any theodolite")
        await operator.choose("Any theodolite")
        await operator.press("1")
        await operator.answer("A", "1.5", "[b]B", "", "1.8", "", "", "", "0", "", "", "", "")
        await operator.sees("Survey 1")
        await operator.answer("", "81 68 42")
        await operator.sees("68 minutes")
        await operator.answer("81.2842", "", "", "26.24")
        await operator.sees("Stored 1. E 15.942 N 51.794 H –")
        await operator.press("escape l 1 f2 q")
        await operator.sees("yard")
    assert "15.942" in next(Path().glob("yard-*.html")).read_text(encoding="utf-8")


@sync
async def test_survey_correct_and_stake_in_the_demo():
    async with in_the_demo(DEMO) as operator:
        await operator.sees("SIMULATION", "needs a setup")
        await set_up(operator)
        operator.app.app_state.demo.crew.pole_slip = 0.5
        await operator.press("5 enter enter f4")
        await operator.sees("2 is void")
        await operator.press("f4 f6 space up enter")
        await operator.answer("2.3", "", "", "", "", "pole raised")
        await operator.sees("This changes 2 points", "1 moves H -0.500")
        await operator.press("enter escape f2")
        assert errors_from_truth(operator.app.app_state.demo)["2"] < 0.006
        await operator.answer("CP3", "", "")
        await operator.sees("CP3 is in the job already")
        await operator.press("escape escape 6 1 enter enter")
        await operator.sees("Not yet", "facing the instrument", "1 of 6")
        for _ in range(8):
            if "2 of 6" not in operator.text:
                await operator.press("enter")
        await operator.sees("Stored 101-stk", "✓101")


@sync
async def test_a_fault_keeps_the_routine_and_escape_stops_a_wait():
    async with in_the_demo(DEMO) as operator:
        await set_up(operator)
        simulator = operator.app.app_state.demo.simulator
        simulator.inject("no-prism")
        await operator.press("5 enter")
        await operator.sees("No prism", "Survey 1")
        simulator.inject("lost-reply")
        await operator.press("enter enter enter", wait=False)
        await operator.sees("Stop waiting")
        await operator.press("escape")
        await operator.sees("Nothing was stored")
        await operator.press("enter")
        await operator.sees("Stored 1.", "Survey 2")


@sync
async def test_a_job_reopens_on_the_same_step_and_asks_for_a_check():
    async with in_the_demo(DEMO) as operator:
        await set_up(operator)
        await operator.press("6 1 enter enter f4 f3")
        await operator.answer("2.05", "", "")
    async with in_the_demo(DEMO) as operator:
        await operator.sees("Check the backsight")
        await operator.press("enter enter")
        await operator.sees("Good: direction")
        await operator.press("enter")
        await operator.sees("Stake out 102", "2 of 6", "HT 2.050")


@sync
async def test_an_import_asks_what_the_file_cannot_say():
    Path("list.txt").write_text("X1,10,20,5\n", encoding="utf-8")
    async with in_the_demo(DEMO) as operator:
        await operator.press("1 i")
        await operator.answer("list.txt")
        await operator.sees("X1,10,20,5")
        await operator.answer("", "pnez")
        await operator.press("f2")
        await operator.sees("X1 20.000 10.000 5.000")
        assert "X1" not in operator.results.points
        await operator.press("enter")
        assert operator.results.points["X1"].position == pytest.approx((20, 10))


@sync
async def test_replay_steps_both_ways_and_never_writes(worked):
    before = worked.read_bytes()
    with Job.read(worked) as job:
        session = choose_session(job, None)
        first_shot = next(
            i for i, r in enumerate(session.steps) if getattr(r.entry, "target", "") == "1"
        )

        def start(app):
            app.first_screen = ReplayScreen(job, Replay(job, session), 1000)

        async with at_the_keyboard(start) as operator:
            await operator.sees("REPLAY", "playing")
            await operator.press("home " + "right " * (first_shot + 1) + "left")
            await operator.sees("paused", "kerb", "%R1P", "HT 1.800")
    assert worked.read_bytes() == before


@sync
async def test_the_demo_hints_at_what_is_untried_and_ends_on_the_truth():
    async with in_the_demo(DEMO) as operator:
        await operator.press("3 1 f2 enter enter")
        assert "Try 5" in operator.text
        await operator.press("5 enter enter escape")
        assert "Try 6" in operator.text
        await operator.press("q")
        worst = max(errors_from_truth(operator.app.app_state.demo).values())
        assert "How close you came" in operator.text and f"{worst:.3f} m" in operator.text


@sync
async def test_the_wrong_end_of_the_needle_does_not_turn_a_good_setup():
    async with in_the_demo(DEMO) as operator:
        await operator.press("3 1 f2 enter enter 5 enter escape 8 7 1")
        before = operator.results.points["1"]
        await operator.answer("", "", "", "146")
        await operator.press("enter f2")
        await operator.sees("It disagrees with the setup", "1 moves")
        await operator.press("enter")
        assert operator.results.points["1"] == before and not operator.results.oriented


@sync
async def test_a_file_with_no_points_is_previewed_by_what_it_holds():
    book = "point,backsight,foresight\nST1,1.500,\nTP1,1.200,1.100\nST1,,1.600\n"
    Path("book.csv").write_text(book, encoding="utf-8")
    async with in_the_demo(DEMO) as operator:
        await operator.press("i 1")
        await operator.answer("book.csv")
        await operator.sees("It holds", "TP1 setup 1, fore 1.1000", "1 level line")
        assert "CP3" not in operator.text


@sync
async def test_voiding_the_last_shot_spares_a_failed_check_and_keeps_the_start_of_a_line():
    async with in_the_demo(Path("demo")) as operator:
        await operator.press("3 1 f2 enter enter 5 c")
        await operator.answer("fence")
        await operator.press("l 1 enter f4 enter")
        assert operator.results.points["1"].code == "fence start"
        operator.app.app_state.demo.crew.pole_slip = 0.2
        await operator.press("f5 enter escape f4")
        await operator.sees("1 is void")
        await operator.press("enter")
        await operator.sees("backsight check failed")


@sync
async def test_a_pole_height_for_a_run_spares_a_remote_height_and_names_a_check_it_spoils():
    async with in_the_demo(Path("demo")) as operator:
        await operator.press("3 1 f2 enter enter 5 enter f5 enter enter o 3 enter enter")
        await operator.press("f3")
        await operator.answer("21.5")
        await operator.sees("very tall")
        await operator.press("escape f6 space up up up enter")
        await operator.answer("2")
        await operator.press("f2")
        await operator.answer("slip")
        await operator.sees("1 moves H -0.200", "spoils the check on BS2")
        assert "-2.000" not in operator.text


@sync
async def test_a_note_for_the_next_shot_outlives_closing_and_a_new_instrument_needs_a_check():
    async with in_the_demo(Path("demo")) as operator:
        await operator.press("3 1 f2 enter enter 5 f2")
        await operator.answer("K7", "", "rusty")
    async with in_the_demo(Path("demo")) as operator:
        await operator.press("2")
        await operator.sees("Note rusty")
        await operator.press("escape 2 1 2 5 enter")
        await operator.sees("Has the tripod stood still?")
