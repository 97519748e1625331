"""Keys at random, in every routine. FIELDLOG_MONKEYS sets how many runs, for a long test."""

import os
import random
from pathlib import Path

import pytest

from fieldlog.job.integrity import check_job
from fieldlog.job.job import Job
from fieldlog.reports.verification import verify
from tests.tui.keyboard import in_the_demo, sync

ENTRANCES = [
    *(f"3 {n}" for n in range(1, 6)),
    *(f"6 {n}" for n in range(1, 8)),
    *(f"7 {n}" for n in range(1, 7)),
    *(f"8 {n}" for n in range(1, 9)),
    *("9 1", "9 5", "5", "5", "j", "v", "1", "c", "s", "l"),
]
KEYS = [
    *["enter"] * 22,
    *["f2"] * 8,
    *("f3", "f4", "f5", "f6", "f9", "escape", "up", "down", "down", "left", "right", "space"),
    *"112230abcdeiklmorsuvwx",
]
ANSWERS = ["ST1", "CP3", "CP4", "BS2", "101", "105", "1", "0", "-5", "30", "1.5", "1e9", "é[b]"]


@pytest.mark.parametrize("seed", range(int(os.environ.get("FIELDLOG_MONKEYS", "2"))))
@sync
async def test_no_key_breaks_a_screen_or_the_job(seed):
    chance, path = random.Random(seed), Path("demo")
    async with in_the_demo(path, chance.choice(["geocom", "gsi", "manual"])) as operator:
        await operator.press(
            "3 1 f2 enter f2 enter"
            if operator.app.app_state.field.is_typed
            else "3 1 f2 enter enter"
        )
        for _ in range(4):
            for _ in range(10):
                await operator.press("escape")
            assert "Home" in operator.text
            await operator.press(chance.choice(ENTRANCES))
            for _ in range(30):
                if len(operator.app.screen_stack) <= 3 or operator.app.crash:
                    break
                if type(operator.app.screen).__name__ == "Form" and chance.random() < 0.3:
                    await operator.answer(chance.choice(ANSWERS))
                else:
                    await operator.press(chance.choice(KEYS))
    assert check_job(path).faults == []
    with Job.read(path) as job:
        assert verify(job).differences == []


@pytest.mark.parametrize(
    ("keys", "kind"),
    [
        ("7 3 f2", "intersection"),
        ("7 2 f2", "rounds"),
        ("8 2 2 f2", "meridian"),
        ("9 1 2 f2", "level"),
    ],
)
@sync
async def test_a_routine_whose_work_is_voided_in_its_own_journal_can_be_left(keys, kind):
    async with in_the_demo(Path("demo")) as operator:
        await operator.press(f"3 1 f2 enter enter {keys} f6 f")
        await operator.answer(kind)
        await operator.press("f4")
        await operator.answer("not wanted", "")
        await operator.press("escape")
        await operator.sees("has been voided")
        await operator.press("escape")
        await operator.sees("Home")
