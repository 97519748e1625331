"""Setting up on a known point."""

from fieldlog.job.names import clean_name
from fieldlog.routines import backsight
from fieldlog.tui import questions
from fieldlog.tui.form import Answers, Form, Question
from fieldlog.tui.job_frame import JobFrame
from fieldlog.tui.screens.backsight import BacksightScreen


async def set_up(screen: JobFrame) -> None:
    results, units, suggest = screen.results, screen.units, screen.desk.suggestion
    is_first = results.current_setup is None

    def first(key: str) -> str:
        return suggest(key) if is_first else ""

    asked = [
        questions.known_point("station", "Station", results, first("station")),
        # Never offered from the last setup: an old height accepted in haste spoils every shot.
        questions.height("height", "Instrument height", units, suggest("instrument_height")),
        Question(
            "backsight",
            "Backsight",
            first("backsight"),
            clean_name,
            hint=questions.point_hint(results),
        ),
        questions.angle(
            "bearing",
            "Its bearing, if stated",
            units,
            hint="Empty for a known point.",
            optional=True,
        ),
        *questions.pole(results, suggest("pole_height")),
    ]

    def start(answers: Answers) -> bool:
        station, height, pole = answers["station"], answers["height"], questions.pole_from(answers)
        backsight.set_up(
            screen.field, station, height, pole, answers["backsight"], answers["bearing"]
        )
        return True

    if await screen.visit(Form("Set up on a known point", asked, start)):
        await screen.visit(BacksightScreen(screen.desk))
