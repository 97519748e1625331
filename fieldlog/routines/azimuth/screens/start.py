"""Starting an azimuth by the Sun or a star, or taking an earlier observation up again."""

import math
from collections.abc import Callable

from fieldlog.documents.words import clock
from fieldlog.errors import InputError
from fieldlog.field.aiming import backsight_name
from fieldlog.geodesy.angles import ARCSECOND
from fieldlog.geodesy.geographic import format_latitude, format_longitude
from fieldlog.geodesy.lengths import parse_number
from fieldlog.journal.entries import AnyAzimuthTask, AzimuthTask, SkyMethod
from fieldlog.reduction.azimuth import clock_near
from fieldlog.reduction.names import clean_name
from fieldlog.routines import task_title
from fieldlog.routines.azimuth import compute as north
from fieldlog.routines.azimuth.compute import Whereabouts
from fieldlog.routines.azimuth.report import SKY_NAMES
from fieldlog.routines.azimuth.screens.clock import check_clock
from fieldlog.routines.azimuth.screens.pointing import MeridianScreen
from fieldlog.routines.azimuth.steps import OPPOSITE_LIMBS, FindNorth
from fieldlog.sky.almanac import place
from fieldlog.sky.bodies import LIMBS, POLARIS, SUN, body_named
from fieldlog.sky.types import EarthOrientation
from fieldlog.sky.visibility import what_is_up
from fieldlog.tui.kit import questions
from fieldlog.tui.kit.form import Answers, Form, Question
from fieldlog.tui.kit.job_screen import JobScreen

_SET = math.radians(-5)  # Any higher, and it may be worth setting up to wait for it.
_LIMBS = {OPPOSITE_LIMBS: "opposite limbs in the two faces"} | {limb: limb for limb in LIMBS}


async def locate(home: JobScreen) -> Whereabouts | None:
    setup = home.results.state.current_setup
    if found := north.whereabouts(home.results, setup.entry.station if setup else None):
        return found
    intro = "The job has no grid, so its north will be true north."
    form = Form(
        "Where are you?",
        [questions.LATITUDE, questions.LONGITUDE],
        lambda a: north.typed_whereabouts(home.results, **a),
        intro,
    )
    return await home.visit(form)


def _station_questions(home: JobScreen, mark: str | None) -> list[Question]:
    setup, suggest = home.results.state.current_setup, home.app_state.suggestion
    station = (setup.entry.station if setup else None) or suggest("station")
    hint = "Only if the instrument has just been set up." if setup else ""
    height = "" if setup else suggest("instrument_height")
    default_mark = mark or (backsight_name(setup) if setup else None) or suggest("backsight")
    return [
        Question(
            "station", "Station", station, clean_name, hint=questions.point_hint(home.results)
        ),
        questions.height(
            "height", "Instrument height", home.units, height, hint, optional=setup is not None
        ),
        Question(
            "mark",
            "Mark",
            default_mark,
            clean_name,
            hint="Any sharp, far point that you can sight again.",
        ),
    ]


async def begin(
    home: JobScreen,
    title: str,
    asked: list[Question],
    make: Callable[[Answers], AnyAzimuthTask],
    mark: str | None,
) -> None:
    def start(answers: Answers) -> FindNorth:
        return FindNorth.start(home.field, make(answers), answers["height"])

    if routine := await home.ask(title, [*_station_questions(home, mark), *asked], start):
        await home.visit(MeridianScreen(home.app_state, routine, within_task=mark is not None))


async def observe(
    home: JobScreen,
    method: SkyMethod,
    body: str = "",
    mark: str | None = None,
    where: Whereabouts | None = None,
) -> None:
    """With a `mark`, it is part of a tie-in."""
    if (here := where or await locate(home)) is None:
        return
    if method == "hour-angle" and clock_near(home.field.job.clock(), home.results) is None:
        options = [("Check it now", True), ("Later: a check within a day still counts", False)]
        intro = "One second is up to 15″ on the Sun."
        checks = await home.choose("The clock has not been checked", options, intro)
        if checks is None:
            return
        if checks:
            await check_clock(home)
    if not body:
        # Polaris moves too little for the methods that go by altitude.
        up = [one.body for one in what_is_up(here.site, home.field.job.clock())]
        suited = (name for name in up if name != POLARIS or method == "hour-angle")
        body = SUN if SUN in up or method == "finder" else next(suited, SUN)
    body = POLARIS if method == "alignment" else body
    asked = [
        Question("body", "Sun or star", body, body_named),
        Question("limb", "The Sun's limb", choices=_LIMBS),
        Question(
            "pointings",
            "Pointings in a face",
            "1" if method == "alignment" else "3",
            questions.count_in,
        ),
        questions.with_default(questions.LATITUDE, format_latitude(here.site.latitude)),
        questions.with_default(questions.LONGITUDE, format_longitude(here.site.longitude)),
        Question(
            "eta",
            "Deflection η, if known",
            "",
            lambda t: parse_number(t) * ARCSECOND,
            "seconds",
            "East is positive. For Laplace's correction.",
            True,
        ),
        Question(
            "dut1",
            "UT1−UTC, if newer",
            "",
            parse_number,
            "s",
            "Empty: from the built-in table.",
            True,
        ),
    ]

    def make(answers: Answers) -> AnyAzimuthTask:
        results, chosen = (
            home.results,
            {k: v for k, v in answers.items() if k not in ("height", "latitude", "longitude")},
        )
        if answers.changed & {"latitude", "longitude"}:
            at = north.typed_whereabouts(results, answers["latitude"], answers["longitude"])
        else:
            at = north.whereabouts(results, answers["station"], answers["mark"]) or here
        if (
            place(answers["body"], home.field.job.clock(), at.site, EarthOrientation()).altitude
            < _SET
        ):
            raise InputError(
                f"{answers['body']} is below the horizon now.",
                "Choose another, or check the computer's clock and your position.",
            )
        return north.plan_meridian(results, home.field.job.clock(), at, method=method, **chosen)

    await begin(home, f"North by {SKY_NAMES[method]}", asked, make, mark)


async def resume(home: JobScreen) -> None:
    if routine := FindNorth.last(home.field):
        await home.visit(MeridianScreen(home.app_state, routine))


async def earlier(home: JobScreen) -> None:
    options = [
        (f"{clock(task.record.time, home.results.settings)[:5]}  {task_title(task.entry)}", id_)
        for id_, task in reversed(home.results.tasks.items())
        if isinstance(task.entry, AzimuthTask)
    ]
    if not options:
        raise InputError("North has not been observed in this job.")
    if chosen := await home.choose("Observations", options):
        await home.visit(MeridianScreen(home.app_state, FindNorth(home.field, chosen)))
