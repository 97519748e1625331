from tests.helpers import run
from tests.tui.keyboard import DEMO, SET_UP, in_the_demo, sync


@sync
async def test_a_line_at_intervals_then_wherever_the_pole_stands():
    async with in_the_demo(DEMO) as operator:
        await operator.press(f"{SET_UP} 6 2 1")
        await operator.answer("", "101", "101")
        await operator.press("f2")
        await operator.sees("same")
        await operator.press("up")
        await operator.answer("102")
        await operator.press("f2 enter 1 f2")
        await operator.sees("Stake out L1 0", "1 of 3")
        await operator.press("enter w w")
        await operator.sees("on the grid")
        await operator.press("f4 escape 6 8 1 enter 2 enter")
        await operator.sees("CHAIN", "of the line")


@sync
async def test_a_rhombus_toward_a_far_place_and_offset_stakes():
    async with in_the_demo(DEMO) as operator:
        await operator.press(f"{SET_UP} 6 5 3")
        await operator.answer("", "105", "55 44 45 N", "37 13 30 E", "60", "24", "0 30", "")
        await operator.sees("Stake out R1.1 front", "1 of 8")
        await operator.press("escape 6 7")
        await operator.answer("101", "102", "2 4", "")
        await operator.sees("Stake out 101 B2", "1 of 2")


@sync
async def test_a_comma_in_a_list_of_offsets_is_asked_about():
    async with in_the_demo(DEMO) as operator:
        await operator.press(f"{SET_UP} 6 2 1")
        await operator.answer("", "101", "102")
        await operator.press("f2 enter 1")
        await operator.answer("", "", "", "0,2")
        await operator.sees("could be a decimal mark")
        assert not any(name.startswith("L1") for name in operator.results.points)


@sync
async def test_the_demo_has_an_alignment_to_stake_and_the_log_lists_it():
    async with in_the_demo(DEMO) as operator:
        await operator.press(f"{SET_UP} 6 3 1 enter 1 f2")
        await operator.sees("Stake out drive 0", "1 of 7")
    assert "drive: 3 elements, 60.000 m" in run(f"log {DEMO}").stdout
