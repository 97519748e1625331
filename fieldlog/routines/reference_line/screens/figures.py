"""Defining figures to stake: building grids, rhombuses and offset stakes."""

from msgspec.structs import replace

from fieldlog.geodesy.units import Units
from fieldlog.journal.entries import DesignPoint, ReferenceLine, ReferenceShape
from fieldlog.routines.reference_line import steps as layout
from fieldlog.routines.reference_line.screens.lines import (
    DIRECTIONS,
    lengths_question,
    reference_from,
    shape_questions,
    stake_pegs,
)
from fieldlog.tui.kit import questions
from fieldlog.tui.kit.form import Answers, Question
from fieldlog.tui.kit.job_screen import JobScreen


async def _direction(home: JobScreen, title: str) -> ReferenceShape | None:
    return await home.choose(title, [(said, key) for key, said in DIRECTIONS.items()])


def _design_height(units: Units) -> Question:
    return questions.length("start_height", "Design height, if any", units, optional=True)


def _level(shape: ReferenceShape, answers: Answers) -> ReferenceLine:
    """A figure is level, or has no heights: it takes no grade from the points that aim it."""
    answers["grade"], answers["has_heights"] = 0.0, answers["start_height"] is not None
    return reference_from(shape, answers)


async def grid(home: JobScreen) -> None:
    if (shape := await _direction(home, "The grid's first line runs")) is None:
        return
    asked = shape_questions(home, shape, "Corner", "G")
    asked += [
        lengths_question("along", "Bays along it", home.units, "", "Such as 6 6 7.5."),
        lengths_question("across", "Bays across it", home.units, "", "Positive to the right."),
        _design_height(home.units),
    ]
    await stake_pegs(
        home,
        "Building grid",
        asked,
        lambda a: (_level(shape, a), layout.grid_pegs(a["name"], a["along"], a["across"])),
    )


async def rhombus(home: JobScreen) -> None:
    if (shape := await _direction(home, "The long diagonal runs")) is None:
        return
    asked = shape_questions(home, shape, "Centre", "R")
    asked += [
        questions.length("long", "Long diagonal", home.units),
        questions.length("short", "Short diagonal", home.units),
        lengths_question(
            "copies",
            "Parallel copies at",
            home.units,
            "0",
            "Offsets to the right: 0 is on the centre.",
        ),
        _design_height(home.units),
    ]

    def pegs(a: Answers) -> tuple[ReferenceLine, list[DesignPoint]]:
        return _level(shape, a), layout.rhombus_pegs(a["name"], a["long"], a["short"], a["copies"])

    await stake_pegs(home, "Rhombus", asked, pegs)


async def offset_stakes(home: JobScreen) -> None:
    results, units = home.results, home.units
    asked = [
        questions.known_point("point0", "Design point", results),
        questions.known_point("point1", "In line with", results),
        lengths_question(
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

    def pegs(a: Answers) -> tuple[ReferenceLine, list[DesignPoint]]:
        # Level with the design point, so that each stake's cut or fill is to the design's height.
        reference = ReferenceLine(
            name=f"{a['point0']} to {a['point1']}",
            shape="line",
            points=(a["point0"], a["point1"]),
            grade=0.0,
        )
        return reference, [
            replace(layout.peg_at(a["point0"], back, a["side"], units, "B"), chainage=-back)
            for back in a["back"]
        ]

    await stake_pegs(home, "Offset stakes", asked, pegs)
