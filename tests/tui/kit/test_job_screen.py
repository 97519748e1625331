from tests.tui.keyboard import DEMO, SET_UP, in_the_demo, set_up, sync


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
async def test_the_link_comes_back_by_itself_and_asks_for_a_check():
    async with in_the_demo(DEMO) as operator:
        await operator.press(f"{SET_UP} 5 enter")
        operator.app.app_state.demo.simulator.inject("cable-pulled")
        await operator.press("enter")
        await operator.sees("link lost", "Survey 2")
        await operator.sees("The link is back. Check the backsight.")
        await operator.press("enter")
        await operator.sees("Has the tripod stood still?")
        await operator.press("1 enter enter enter")
        await operator.sees("Stored 2.")
