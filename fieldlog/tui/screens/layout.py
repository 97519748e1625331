"""Defining what to stake: lines, arcs, alignments, grids, rhombuses and offset stakes."""

import re
from collections.abc import Callable, Sequence
from typing import Any

from msgspec.structs import replace

from fieldlog.errors import InputError
from fieldlog.geodesy.lengths import parse_number
from fieldlog.geodesy.units import Units
from fieldlog.job.layout_entries import Peg, Reference, ReferenceKind
from fieldlog.job.names import clean_name, first_free
from fieldlog.job.results import TaskResult
from fieldlog.reports.describing import task_title
from fieldlog.reports.findings import findings_of
from fieldlog.routines import layout
from fieldlog.routines.layout import AlongLine
from fieldlog.routines.stakeout import Stakeout
from fieldlog.tui import questions
from fieldlog.tui.dialogs import Choice, Reader
from fieldlog.tui.form import Answers, Form, Question
from fieldlog.tui.job_frame import JobFrame
from fieldlog.tui.screens.along import AlongScreen
from fieldlog.tui.screens.stakeout import StakeoutScreen
from fieldlog.tui.widgets.findings import findings_text

_DIRECTIONS: dict[ReferenceKind, str] = {
    "line": "Toward a second point",
    "ray": "On a grid bearing",
    "far-place": "Toward a far place, by its latitude and longitude",
    "azimuth": "On a true azimuth: 0 for a true-north mark",
}
_ARCS: dict[ReferenceKind, str] = {
    "arc-through": "An arc through three points",
    "arc-between": "An arc between two points, with its radius",
    "arc-from": "An arc from a point, on a bearing, with its radius",
}
_LONGEST_PREFIX = 8
_POINTS = {"line": ("To",), "arc-through": ("Through", "To"), "arc-between": ("To",)}


def _lengths(key: str, label: str, units: Units, default: str, hint: str) -> Question:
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


def _shape_questions(
    home: JobFrame, shape: ReferenceKind, first: str, prefix: str
) -> list[Question]:
    results, units, setup = home.results, home.units, home.results.current_setup
    taken = {getattr(task.task, "name", None) for task in results.tasks.values()}
    station = (setup.setup.station if setup and shape in ("far-place", "azimuth") else None) or ""
    asked = [Question("name", "Name", first_free(f"{prefix}1", taken.__contains__), clean_name)]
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


def _reference(shape: ReferenceKind, answers: Answers) -> Reference:
    given: dict[str, Any] = answers.given
    points = tuple(given[key] for key in given if key.startswith("point"))
    own = {key: value for key, value in given.items() if key in Reference.__struct_fields__}
    return Reference(shape=shape, points=points, **own)


async def line_or_arc(home: JobFrame) -> None:
    shapes = _DIRECTIONS | _ARCS
    if shape := await home.visit(
        Choice("A line or an arc", [(title, key) for key, title in shapes.items()])
    ):
        await _define(home, shape)


async def far_place(home: JobFrame) -> None:
    shapes: tuple[ReferenceKind, ...] = ("far-place", "azimuth")
    if shape := await home.visit(Choice("A line", [(_DIRECTIONS[key], key) for key in shapes])):
        await _define(home, shape)


async def _define(home: JobFrame, shape: ReferenceKind) -> None:
    units, asked = home.units, _shape_questions(home, shape, "From", "L")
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
        (_DIRECTIONS | _ARCS)[shape],
        asked,
        lambda a: layout.lay_out(home.field, _reference(shape, a)),
    )
    if task := await home.visit(form):
        await _work_from(home, task)


async def alignment(home: JobFrame) -> None:
    names = list(home.results.alignments)
    if not names:
        raise InputError("The job has no alignment.", "Press I, and import a LandXML file.")
    if (name := await home.visit(Choice("Alignment", [(name, name) for name in names]))) is None:
        return
    tasks = home.results.tasks.values()
    task = next((one for one in tasks if getattr(one.task, "alignment", None) == name), None)

    def define(short: str) -> TaskResult:
        return layout.lay_out(home.field, Reference(name=short, shape="alignment", alignment=name))

    if task is None and len(name) > _LONGEST_PREFIX:
        taken = {getattr(one.task, "name", None) for one in tasks}
        hint = "The pegs' names begin with it."
        asked = [
            Question(
                "name", "Short name", first_free("A1", taken.__contains__), clean_name, hint=hint
            )
        ]
        task = await home.visit(Form(name, asked, lambda answers: define(answers["name"])))
    elif task is None:
        task = define(name)
    if task:
        await _work_from(home, task)


async def earlier(home: JobFrame) -> None:
    tasks = [
        task for task in reversed(home.results.tasks.values()) if isinstance(task.task, Reference)
    ]
    if not tasks:
        raise InputError("No line has been defined yet.")
    if task := await home.visit(Choice("Lines", [(task_title(task.task), task) for task in tasks])):
        await _work_from(home, task)


async def _work_from(home: JobFrame, task: TaskResult) -> None:
    text = findings_text(findings_of(task, home.results))
    if not await home.visit(Reader(task_title(task.task), text, "Stake it")):
        return
    options = [("At intervals, or at one chainage", "pegs"), ("Wherever the pole stands", "along")]
    how = await home.visit(Choice("Stake it", options))
    if how == "along":
        await home.visit(AlongScreen(home.desk, AlongLine(home.field, task.record.id)))
    elif how:
        await _at_intervals(home, task)


async def _at_intervals(home: JobFrame, task: TaskResult) -> None:
    units, path = home.units, layout.path_of_task(task)
    # These start on the station, where no peg can go.
    is_sighted = getattr(task.task, "shape", "") in ("far-place", "azimuth")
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
        _lengths("offsets", "Offsets", units, "0", "Positive to the right."),
    ]

    def pegs(answers: Answers) -> tuple[Reference | TaskResult, list[Peg]]:
        # An end that was only shown, rounded, stays exactly where it is.
        start = answers["start"] if "start" in answers.changed else first
        end = answers["end"] if "end" in answers.changed else path.end_chainage
        chainages = [start] if end is None else path.chainages(answers["interval"], start, end)
        return task, layout.pegs_along(
            getattr(task.task, "name", ""), chainages, answers["offsets"], units
        )

    await _stake(home, "Pegs", asked, pegs)


async def _stake(
    home: JobFrame,
    title: str,
    asked: Sequence[Question],
    make: Callable[[Answers], tuple[Reference | TaskResult, list[Peg]]],
) -> None:
    def start(answers: Answers) -> Stakeout:
        reference, pegs = make(answers)
        layout.lay_out(home.field, reference, pegs)
        return Stakeout(home.field, [peg.name for peg in pegs])

    if routine := await home.visit(Form(title, asked, start)):
        await home.visit(StakeoutScreen(home.desk, routine))


async def _direction(home: JobFrame, title: str) -> ReferenceKind | None:
    return await home.visit(Choice(title, [(said, key) for key, said in _DIRECTIONS.items()]))


def _design_height(units: Units) -> Question:
    return questions.length("start_height", "Design height, if any", units, optional=True)


def _level(shape: ReferenceKind, answers: Answers) -> Reference:
    """A figure is level, or has no heights: it takes no grade from the points that aim it."""
    answers["grade"], answers["has_heights"] = 0.0, answers["start_height"] is not None
    return _reference(shape, answers)


async def grid(home: JobFrame) -> None:
    if (shape := await _direction(home, "The grid's first line runs")) is None:
        return
    asked = _shape_questions(home, shape, "Corner", "G")
    asked += [
        _lengths("along", "Bays along it", home.units, "", "Such as 6 6 7.5."),
        _lengths("across", "Bays across it", home.units, "", "Positive to the right."),
        _design_height(home.units),
    ]
    await _stake(
        home,
        "Building grid",
        asked,
        lambda a: (_level(shape, a), layout.grid_pegs(a["name"], a["along"], a["across"])),
    )


async def rhombus(home: JobFrame) -> None:
    if (shape := await _direction(home, "The long diagonal runs")) is None:
        return
    asked = _shape_questions(home, shape, "Centre", "R")
    asked += [
        questions.length("long", "Long diagonal", home.units),
        questions.length("short", "Short diagonal", home.units),
        _lengths(
            "copies",
            "Parallel copies at",
            home.units,
            "0",
            "Offsets to the right: 0 is on the centre.",
        ),
        _design_height(home.units),
    ]

    def pegs(a: Answers) -> tuple[Reference, list[Peg]]:
        return _level(shape, a), layout.rhombus_pegs(a["name"], a["long"], a["short"], a["copies"])

    await _stake(home, "Rhombus", asked, pegs)


async def offset_stakes(home: JobFrame) -> None:
    results, units = home.results, home.units
    asked = [
        questions.known_point("point0", "Design point", results),
        questions.known_point("point1", "In line with", results),
        _lengths(
            "back",
            "Back from it by",
            units,
            "2",
            "Away from the other point. Negative is toward it.",
        ),
        questions.length(
            "side", "And to the right by", units, "0", "Looking toward the other point."
        ),
    ]

    def pegs(a: Answers) -> tuple[Reference, list[Peg]]:
        # Level with the design point, so that each stake's cut or fill is to the design's height.
        reference = Reference(
            name=f"{a['point0']} to {a['point1']}",
            shape="line",
            points=(a["point0"], a["point1"]),
            grade=0.0,
        )
        return reference, [
            replace(layout.peg_at(a["point0"], back, a["side"], units, "B"), chainage=-back)
            for back in a["back"]
        ]

    await _stake(home, "Offset stakes", asked, pegs)
