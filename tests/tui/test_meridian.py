from datetime import timedelta
from pathlib import Path

from textual import events

from tests.tui.keyboard import in_the_demo, sync

DEMO = Path("demo.fieldlog")


@sync
async def test_from_a_sun_shot_to_grid_coordinates():
    async with in_the_demo(DEMO) as operator:
        await operator.press("3 4 2 4 f2 enter enter f2 enter 2")
        await operator.sees("The sky at", "Sun", "Polaris", "Sunset")
        await operator.press("enter 1 1 enter enter f2 enter")
        await operator.sees("Danger: the Sun")
        await operator.press("enter enter")
        await operator.sees("Danger: the Sun")
        await operator.press("2 " + "enter " * 8)
        await operator.sees("complete", "Grid bearing")
        await operator.press("enter " + "enter " * 9)
        await operator.sees("complete", "Bearing to T2")


@sync
async def test_the_time_is_that_of_the_key_press():
    async with in_the_demo(DEMO) as operator:
        await operator.press("8 3 f2 enter 2")
        key, now = events.Key("enter", None), operator.app.desk.demo.clock.now()
        key.time -= 5  # It waited this long in a busy computer.
        operator.app.post_message(key)
        await operator.sees("Resid.")
        assert operator.results.live_sights()[-1].time < now - timedelta(seconds=4)
