from fieldlog.demo.opening import errors_from_truth
from tests.tui.keyboard import DEMO, in_the_demo, set_up, sync


@sync
async def test_the_demo_hints_at_what_is_untried_and_ends_on_the_truth():
    async with in_the_demo(DEMO) as operator:
        await operator.press("3 1 f2 enter enter")
        assert "Try 5" in operator.text
        await operator.press("5 enter enter escape")
        assert "Try 6" in operator.text
        await operator.press("q 2")
        worst = max(errors_from_truth(operator.app.app_state.demo).values())
        assert "How close you came" in operator.text and f"{worst:.3f} m" in operator.text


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
