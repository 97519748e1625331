from pathlib import Path

from tests.tui.keyboard import in_the_demo, sync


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
        await operator.sees("1 moves H -0.200", "This raises a doubt.", "on BS2")
        assert "-2.000" not in operator.text
