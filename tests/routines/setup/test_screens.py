from fieldlog.demo.opening import errors_from_truth
from tests.tui.keyboard import DEMO, in_the_demo, sync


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
        await operator.sees("setup check failed")
        await operator.press("5 end space")
        await operator.sees("switched off", "Good")
        await operator.press("f2")
        await operator.sees("Survey 1")
        assert errors_from_truth(operator.app.app_state.demo)["FS1"] < 0.008
