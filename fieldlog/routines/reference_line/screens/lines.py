"""Defining a line, an arc or an alignment, and the pegs along it."""

import re
from collections.abc import Callable, Sequence
from typing import Any

from fieldlog.errors import InputError
from fieldlog.geodesy.lengths import parse_number
from fieldlog.geodesy.units import Units
from fieldlog.journal.entries import DesignPoint, ReferenceLine, ReferenceShape
from fieldlog.reduction.names import clean_name, free_task_name
from fieldlog.reduction.results import TaskResult
from fieldlog.routines import findings_of, task_title
from fieldlog.routines.reference_line import steps as layout
from fieldlog.routines.reference_line.along import AlongLine
from fieldlog.routines.reference_line.screens.along import AlongScreen
from fieldlog.routines.stakeout.screen import StakeoutScreen
from fieldlog.routines.stakeout.steps import Stakeout
from fieldlog.tui.kit import questions
from fieldlog.tui.kit.dialogs import Reader
from fieldlog.tui.kit.form import Answers, Form, Question
from fieldlog.tui.kit.job_screen import JobScreen
from fieldlog.tui.kit.widgets.findings import findings_text

DIRECTIONS: dict[ReferenceShape, str] = {
    "line": "Toward a second point",
    "ray": "On a grid bearing",
    "far-place": "Toward a far place, by its latitude and longitude",
    "azimuth": "On a true azimuth: 0 for a true-north mark",
}
_ARCS: dict[ReferenceShape, str] = {
    "arc-through": "An arc through three points",
    "arc-between": "An arc between two points, with its radius",
    "arc-from": "An arc from a point, on a bearing, with its radius",
}
_LONGEST_PREFIX = 8
_POINTS = {"line": ("To",), "arc-through": ("Through", "To"), "arc-between": ("To",)}


def lengths_question(key: str, label: str, units: Units, default: str, hint: str) -> Question:
    def parse(text: str) -> list[float]:
        if re.search(r"\d,[-+\d]", text):
            raise InputError(
                "That comma could be a decimal mark, or part two values.",
                "Use blanks between values, and a decimal point: 0 2.5",
            )
        return [
            units.parse_length(part) for part in text.replace(";", " ").replace(", ", " ").split()
        ]

    return Question(key, label, default, parse, units.lengths, f"{hint} Blanks between them.")


def shape_questions(
    home: JobScreen, shape: ReferenceShape, first: str, prefix: str
) -> list[Question]:
    results, units, setup = home.results, home.units, home.results.state.current_setup
    station = (setup.entry.station if setup and shape in ("far-place", "azimuth") else None) or ""
    asked = [Question("name", "Name", free_task_name(results, f"{prefix}1"), clean_name)]
    labels = (first, *_POINTS.get(shape, ()))
    asked += [
        questions.known_point(f"point{at}", label, results, "" if at else station)
        for at, label in enumerate(labels)
    ]
    if shape in ("ray", "arc-from", "azimuth"):
        asked.append(
            questions.angle(
                "bearing", "True azimuth" if shape == "azimuth" else "Grid bearing", units
            )
        )
    if shape in ("arc-between", "arc-from"):
        asked.append(
            questions.length("radius", "Radius", units, hint="Positive curves to the right.")
        )
    return asked + [questions.LATITUDE, questions.LONGITUDE] * (shape == "far-place")


def reference_from(shape: ReferenceShape, answers: Answers) -> ReferenceLine:
    given: dict[str, Any] = answers.given
    points = tuple(given[key] for key in given if key.startswith("point"))
    own = {key: value for key, value in given.items() if key in ReferenceLine.__struct_fields__}
    return ReferenceLine(shape=shape, points=points, **own)


async def line_or_arc(home: JobScreen) -> None:
    shapes = DIRECTIONS | _ARCS
    if shape := await home.choose(
        "A line or an arc", [(title, key) for key, title in shapes.items()]
    ):
        await _define(home, shape)


async def far_place(home: JobScreen) -> None:
    shapes: tuple[ReferenceShape, ...] = ("far-place", "azimuth")
    if shape := await home.choose("A line", [(DIRECTIONS[key], key) for key in shapes]):
        await _define(home, shape)


async def _define(home: JobScreen, shape: ReferenceShape) -> None:
    units, asked = home.units, shape_questions(home, shape, "From", "L")
    if shape not in _POINTS:
        asked.append(questions.length("length", "Length", units, "100"))
    if shape not in ("far-place", "azimuth"):
        from_ends = "Empty: from the heights of its points."
        asked += [
            questions.length("start_chainage", "Chainage at the start", units, "0"),
            questions.length(
                "start_height", "Height at the start", units, hint=from_ends, optional=True
            ),
            Question(
                "grade", "Grade", "", lambda text: parse_number(text) / 100, "%", from_ends, True
            ),
            questions.length(
                "parallel",
                "A parallel line, at",
                units,
                hint="Positive to the right.",
                optional=True,
            ),
            questions.length(
                "square_at",
                "A square one, at chainage",
                units,
                hint="It runs to the right.",
                optional=True,
            ),
        ]
    form = Form(
        (DIRECTIONS | _ARCS)[shape],
        asked,
        lambda a: layout.lay_out(home.field, reference_from(shape, a)),
    )
    if task := await home.visit(form):
        await _work_from(home, task)


async def alignment(home: JobScreen) -> None:
    names = list(home.results.alignments)
    if not names:
        raise InputError("The job has no alignment.", "Press I, and import a LandXML file.")
    if (name := await home.choose("Alignment", [(name, name) for name in names])) is None:
        return
    tasks = home.results.tasks.values()
    task = next((one for one in tasks if one.reference and one.reference.alignment == name), None)

    def define(short: str) -> TaskResult:
        return layout.lay_out(
            home.field, ReferenceLine(name=short, shape="alignment", alignment=name)
        )

    if task is None and len(name) > _LONGEST_PREFIX:
        hint = "The pegs' names begin with it."
        asked = [
            Question(
                "name", "Short name", free_task_name(home.results, "A1"), clean_name, hint=hint
            )
        ]
        task = await home.ask(name, asked, lambda answers: define(answers["name"]))
    elif task is None:
        task = define(name)
    if task:
        await _work_from(home, task)


async def earlier(home: JobScreen) -> None:
    tasks = [task for task in reversed(home.results.tasks.values()) if task.reference]
    if not tasks:
        raise InputError("No line has been defined yet.")
    if task := await home.choose("Lines", [(task_title(task.entry), task) for task in tasks]):
        await _work_from(home, task)


async def _work_from(home: JobScreen, task: TaskResult) -> None:
    text = findings_text(findings_of(task, home.results))
    if not await home.visit(Reader(task_title(task.entry), text, "Stake it")):
        return
    options = [("At intervals, or at one chainage", "pegs"), ("Wherever the pole stands", "along")]
    how = await home.choose("Stake it", options)
    if how == "along":
        await home.visit(AlongScreen(home.app_state, AlongLine(home.field, task.record.id)))
    elif how:
        await _at_intervals(home, task)


async def _at_intervals(home: JobScreen, task: TaskResult) -> None:
    units, path = home.units, layout.path_of_task(task)
    # These start on the station, where no peg can go.
    is_sighted = task.reference and task.reference.shape in ("far-place", "azimuth")
    first = min(units.parse_length("10"), path.end_chainage) if is_sighted else path.start_chainage
    asked = [
        questions.length("start", "From chainage", units, units.length(first)),
        questions.length(
            "end",
            "To chainage",
            units,
            units.length(path.end_chainage),
            "Empty for one peg.",
            optional=True,
        ),
        questions.length("interval", "Every", units, "10"),
        lengths_question("offsets", "Offsets", units, "0", "Positive to the right."),
    ]

    def pegs(answers: Answers) -> tuple[ReferenceLine | TaskResult, list[DesignPoint]]:
        # An end that was only shown, rounded, stays exactly where it is.
        start = answers["start"] if "start" in answers.changed else first
        end = answers["end"] if "end" in answers.changed else path.end_chainage
        chainages = [start] if end is None else path.chainages(answers["interval"], start, end)
        return task, layout.pegs_along(task.name, chainages, answers["offsets"], units)

    await stake_pegs(home, "Pegs", asked, pegs)


async def stake_pegs(
    home: JobScreen,
    title: str,
    asked: Sequence[Question],
    make: Callable[[Answers], tuple[ReferenceLine | TaskResult, list[DesignPoint]]],
) -> None:
    def start(answers: Answers) -> Stakeout:
        reference, pegs = make(answers)
        layout.lay_out(home.field, reference, pegs)
        return Stakeout(home.field, [peg.name for peg in pegs])

    if routine := await home.ask(title, asked, start):
        await home.visit(StakeoutScreen(home.app_state, routine))
