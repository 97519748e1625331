"""A whole day on the sample site, worked by the crew through the routines, with no screen."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from drivers import InstrumentError
from fieldlog.demo import site
from fieldlog.demo.opening import Demo
from fieldlog.errors import FieldlogError
from fieldlog.job import corrections
from fieldlog.job.entries import Note, Pole, Weather
from fieldlog.job.prisms import PRISMS
from fieldlog.routines.backsight import Backsight, set_up
from fieldlog.routines.capture import Aim, Capture, as_typed, typed_capture
from fieldlog.routines.stakeout import Stakeout
from fieldlog.routines.survey import Survey

POLE = Pole(height=1.800, prism="Standard -30", prism_constant=PRISMS["Standard -30"])
_MOST_TRIES = 12


@dataclass(frozen=True)
class Worked:
    name: str
    summary: str


@dataclass(frozen=True)
class Day:
    routines: list[Worked]
    worst_error: float
    worst_point: str


def work_day(demo: Demo) -> Day:
    demo.field.append(
        Weather(temperature=14.0, pressure=1002.0, humidity=65.0, conditions="overcast")
    )
    worked = [Worked(name, work(demo)) for name, work in _ROUTINES]
    demo.field.remember(None)
    errors = errors_from_truth(demo)
    worst = max(errors, key=lambda name: errors[name])
    return Day(worked, errors[worst], worst)


def errors_from_truth(demo: Demo) -> dict[str, float]:
    """How far each point that the crew stood on is from where the job has it."""
    errors = {}
    for name, point in demo.field.results.points.items():
        if truth := demo.crew.truth.get(name):
            pairs = zip((point.east, point.north, point.height), vars(truth).values(), strict=True)
            errors[name] = math.hypot(*(found - true for found, true in pairs if found is not None))
    return errors


def sight(demo: Demo, aim: Aim) -> Capture:
    """As an operator would: after a fault, press the key once more."""
    field = demo.field
    if field.is_typed:
        field.present(aim)
        units = field.results.settings.units
        return typed_capture(
            units, *as_typed(demo.crew.read_display(aim, field.results.pole), units)
        )
    try:
        return field.take(aim)
    except InstrumentError:
        return field.take(aim)


def check_backsight(demo: Demo) -> str:
    backsight = Backsight(demo.field)
    for _ in range(3):
        aim = backsight.aim()
        if not (check := backsight.record(aim, sight(demo, aim))).blocks:
            return check.verdict.text
    raise FieldlogError(f"The demo's backsight check failed. {check.verdict.text}")


def _setup(demo: Demo) -> str:
    set_up(demo.field, "ST1", 1.562, POLE, "BS2")
    return f"On ST1, backsight BS2. {check_backsight(demo)}"


def _survey(demo: Demo) -> str:
    field, crew, survey = demo.field, demo.crew, Survey(demo.field)
    shots = []
    for count in range(len(site.FEATURES)):
        survey.describe(survey.name, crew.next_code)
        # The day has its mishaps: a van in the way, and a pole raised without a word.
        if count == 3 and demo.simulator:
            demo.simulator.inject("no-prism")
        crew.pole_slip = 0.35 if survey.code == "nail" else 0.0
        aim = survey.aim()
        shots.append(survey.record(aim, sight(demo, aim)))
    crew.pole_slip = 0.0
    check_backsight(demo)
    nail = shots[-1]
    set_up(field, nail.sight.target, 1.488, POLE, "ST1")
    aim = Backsight(field).aim()
    Backsight(field).record(aim, sight(demo, aim))
    raised = {"target_height": POLE.height + 0.35}
    field.append(
        *corrections.correct_sights(field.results, [nail], raised, "pole was raised over a van")
    )
    field.append(Note(text=f"Moved to the nail, point {nail.sight.target}, to see the house plot."))
    return f"{len(shots)} points, and one pole height corrected."


def _stakeout(demo: Demo) -> str:
    field = demo.field
    stakeout, tries = Stakeout(field, list(site.DESIGN)), 0
    while not stakeout.is_finished:
        field.turn(stakeout.aim())
        for _ in range(_MOST_TRIES):
            aim, tries = stakeout.aim(), tries + 1
            if stakeout.record(aim, sight(demo, aim)).verdict.ok:
                break
        demo.crew.truth[stakeout.store().stake.name] = demo.crew.pole_at
    check_backsight(demo)
    return f"{len(stakeout.names)} pegs within tolerance, in {tries} sights."


_ROUTINES: list[tuple[str, Callable[[Demo], str]]] = [
    ("setup", _setup),
    ("survey", _survey),
    ("stakeout", _stakeout),
]
