from pathlib import Path

import pytest

from tests.tui.keyboard import in_the_demo, sync


@pytest.mark.parametrize(
    ("instrument", "read"), [("gsi-level", "enter"), ("manual-level", "enter f2")]
)
@sync
async def test_a_loop_by_keyboard_that_is_closed_in_the_middle(instrument, read):
    async with in_the_demo(Path("demo.fieldlog"), instrument) as operator:
        await operator.press("9 1 f2 f2")
        await operator.answer("BM7")
        await operator.press(read)
    async with in_the_demo(Path("demo.fieldlog"), instrument) as operator:
        await operator.sees("FORESIGHT on BM7")
        await operator.press("r")
        await operator.press(f"{read} {read} f2 enter {read} {read}")
        await operator.sees("Good: it closes")
        await operator.press("enter")
        await operator.sees("Profile", "ΣB")
        await operator.press("enter")
        assert operator.results.points["BM7"].height_from.method == "levelled"


@sync
async def test_a_good_setup_is_not_voided_by_one_key():
    async with in_the_demo(Path("demo"), "gsi-level") as operator:
        await operator.press("9 1 f2 enter enter r enter")
        (line,) = operator.results.level_runs.values()
        assert len(line.staffs) == 2
        await operator.press("r 2")
        await operator.sees("Setup 1 is void")
        await operator.press("escape 9")
        await operator.sees("0 Go on with")
