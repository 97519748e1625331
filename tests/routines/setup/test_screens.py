from pathlib import Path

from fieldlog.demo.opening import errors_from_truth
from tests.tui.keyboard import in_the_demo, sync

DEMO = Path("demo.fieldlog")


@sync
async def test_a_resection_says_what_is_wrong_and_a_sight_is_switched_off():
    async with in_the_demo(DEMO) as operator:
        await operator.press("3 3 f2 enter f2")
        await operator.sees("two known points")
        await operator.press("enter f2 enter f2")
        await operator.sees("Good: position within")
        operator.app.app_state.demo.crew.pole_slip = 0.3
        await operator.press("enter f2")
        await operator.sees("CP5", "pole")
        await operator.press("escape")
        await operator.sees("setup is in doubt")
        await operator.press("5 end space")
        await operator.sees("switched off", "Good")
        await operator.press("f2")
        await operator.sees("Survey 1")
        assert errors_from_truth(operator.app.app_state.demo)["FS1"] < 0.008


@sync
async def test_a_tie_in_is_led_through_and_survives_closing_the_job():
    async with in_the_demo(DEMO) as operator:
        await operator.press("3 4 2 2 up left f2")
        await operator.sees("side intersection", "Set up on CP3")
        await operator.press("enter enter f2 enter enter")
    async with in_the_demo(DEMO) as operator:
        await operator.press("2")
        await operator.sees("Aim at T1", "2 of 5")
        await operator.press("enter " * 10)
        await operator.sees("complete", "Bearing to T2", "cut at")


@sync
async def test_the_calculator():
    async with in_the_demo(DEMO) as operator:
        await operator.press("c 1")
        await operator.answer("101", "102")
        await operator.sees("71°33'54\"", "18.974 m")
        await operator.press("enter c 4")
        await operator.answer("7610473.45", "4921022.27")
        await operator.sees("44°25'30.9408\"", "0°58'17.0\"")


@sync
async def test_a_setting_that_moves_points_is_shown_first():
    async with in_the_demo(DEMO) as operator:
        await operator.press("3 1 f2 enter enter 5 enter escape s f2 down")
        before = operator.results.points["1"]
        await operator.sees("50 m left out")
        await operator.answer("900")
        await operator.press("f2")
        await operator.sees("This changes 1 point")
        await operator.press("escape")
        assert operator.results.points["1"] == before
