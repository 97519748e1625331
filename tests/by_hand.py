"""A job booked by hand, for examples whose answers can be checked on paper.

The station S is at E 1000, N 2000, H 100, and the backsight B lies 100 m due east of it. The
circle reads 20° on B, so a reading is its bearing less 70°. The instrument is 1.500 m high and the
pole 1.800 m, so a level sight finds the ground at H 99.700.
"""

import math
from contextlib import asynccontextmanager
from pathlib import Path
from unittest.mock import patch

from textual.screen import Screen
from textual.widgets import Digits

from fieldlog.job.job import Job
from fieldlog.journal.entries import Control, Pole, Settings, Setup, Sight
from tests.helpers import run
from tests.tui.keyboard import at_the_keyboard

JOB = Path("site.fieldlog")


def dms(degrees, minutes=0, seconds=0):
    return math.radians(degrees + minutes / 60 + seconds / 3600)


class Book:
    """Writes the job's file. Points are given as name=(east, north, height)."""

    def __init__(self, **settings):
        self._job = Job.create(JOB, Settings(**{"name": "Site", "angles": "dms"} | settings))

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self.close()

    def close(self):
        self._job.close()

    def add(self, entry):
        return self._job.append(entry).id

    def points(self, **points):
        for name, (east, north, height) in points.items():
            self.add(Control(name=name, east=east, north=north, height=height))

    def set_up(self, station, height=1.5, **fields):
        self.setup = self.add(Setup(station=station, instrument_height=height, **fields))

    def sight(self, target, hz, distance=None, zenith=math.pi / 2, **fields):
        """The distance is along the slope."""
        read = {"hz": hz, "zenith": zenith, "slope_distance": distance, "target_height": 1.8}
        return self.add(Sight(setup=self.setup, target=target, **read | fields))

    def observe(self, station, targets, truth, errors=None, **setup):
        """Sights between true places of one height, on a circle that reads bearings less 70°.

        A + after a target's name is a distance too. `errors` are in seconds, or for a distance
        in metres, by such keys as "A-B" and "A-B+".
        """
        errors, task = errors or {}, setup.get("task")
        role = setup.pop("role", None)
        self.set_up(station, 1.8, **setup)
        for target in targets.split():
            name = target.rstrip("+")
            east, north = (truth[name][axis] - truth[station][axis] for axis in (0, 1))
            hz = math.atan2(east, north) + dms(-70, 0, errors.get(f"{station}-{name}", 0))
            distance = math.hypot(east, north) + errors.get(f"{station}-{name}+", 0)
            self.sight(
                name,
                hz % math.tau,
                distance if target != name else None,
                math.pi / 2 + 0.87 * distance / (2 * 6_371_000),  # The earth falls away.
                role=role or ("backsight" if name == setup.get("backsight") else "detail"),
                task=task,
            )

    def set_up_on_s(self):
        self.points(S=(1000, 2000, 100), B=(1100, 2000, 99.7))
        self.add(Pole(height=1.8, prism="Other", prism_constant=0))
        self.set_up("S", backsight="B")
        self.sight("B", dms(20), 100, role="backsight")


@asynccontextmanager
async def typing_readings(instrument="manual"):
    """The job on the screen, with an instrument whose readings are typed."""
    # Half of the time would go on painting a terminal that nobody watches.
    with patch.object(Screen, "_compositor_refresh"):
        async with at_the_keyboard(lambda app: app.app_state.open_job(JOB, instrument)) as operator:
            yield operator


def big_figures(operator):
    """What the screen shows in large digits, each after the word beside it."""
    screen, figures = operator.app.screen, []
    rows = [strip.text for strip in screen._compositor.render_strips()]
    for digits in screen.query(Digits):
        if digits.parent.display:
            box = digits.parent.region
            shown = " ".join(row[box.x : box.right] for row in rows[box.y : box.bottom])
            figures.append(f"{''.join(filter(str.isalpha, shown))} {digits.value}")
    return figures


def printed(command, status=0):
    """A command's output, with single blanks between its words."""
    return " ".join(run(command, status).output.split())


def daily_log(options=""):
    return printed(f"log {JOB} {options}")


def says(text, *phrases):
    for phrase in phrases:
        if phrase not in text:
            raise AssertionError(f"{phrase!r} is not in: {text}")


async def go_on_unchecked(operator):
    """Answers the question that the first measurement after opening a job raises."""
    await operator.press("enter")
    await operator.sees("Has the tripod stood still?")
    await operator.press("2")


async def measure(operator, *reading, key="m"):
    """Types the circle, then any of the zenith angle and the slope distance."""
    await operator.press(key)
    await operator.answer(*reading)
    await operator.press("f2")


async def answer_to(operator, words, answer):
    """For a question whose words say which way its sign goes."""
    await operator.sees(words)
    await operator.answer(answer)
