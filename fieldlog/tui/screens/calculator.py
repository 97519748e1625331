"""The calculator: between points, and between the grid and the globe."""

from collections.abc import Callable, Sequence

from fieldlog.geodesy.polar import Position
from fieldlog.job.names import known_position
from fieldlog.reports import calculations
from fieldlog.reports.calculations import Answer
from fieldlog.tui import questions
from fieldlog.tui.dialogs import Reader
from fieldlog.tui.form import Answers, Form, Question
from fieldlog.tui.job_frame import JobFrame
from fieldlog.tui.widgets.text import facts, toned


async def calculate(
    home: JobFrame, title: str, asked: Sequence[Question], solve: Callable[[Answers], Answer]
) -> None:
    if answer := await home.visit(Form(title, asked, solve)):
        width = max(len(label) for label, _ in answer.facts) + 1
        warnings = [toned(warning, "bad") for warning in answer.warnings]
        await home.visit(Reader(title, [*facts(answer.facts, width), *warnings]))


async def between_points(home: JobFrame) -> None:
    results = home.results
    asked = [
        questions.known_point("start", "From", results),
        questions.known_point("end", "To", results),
    ]
    await calculate(
        home, "Bearing and distance", asked, lambda a: calculations.between(results, **a)
    )


async def point_to_globe(home: JobFrame) -> None:
    results = home.results

    def solve(answers: Answers) -> Answer:
        name = answers["name"]
        place = known_position(results, name), results.height_of(name)
        return calculations.on_the_globe(results.settings, *place)

    await calculate(
        home,
        "A point's latitude and longitude",
        [questions.known_point("name", "Point", results)],
        solve,
    )


async def grid_to_globe(home: JobFrame) -> None:
    units, settings = home.units, home.results.settings
    asked = [
        questions.length("east", units.east_label, units),
        questions.length("north", units.north_label, units),
    ]
    title = "Grid to latitude and longitude"
    await calculate(
        home, title, asked, lambda a: calculations.on_the_globe(settings, Position(**a), None)
    )


async def globe_to_grid(home: JobFrame) -> None:
    settings, title = home.results.settings, "Latitude and longitude to grid"
    await calculate(
        home,
        title,
        [questions.LATITUDE, questions.LONGITUDE],
        lambda a: calculations.on_the_grid(settings, **a, height=None),
    )
