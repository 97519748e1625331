"""Beginning a setup."""

from collections.abc import Callable

from fieldlog.field.session import FieldSession
from fieldlog.journal.entries import Pole
from fieldlog.reduction.names import clean_name, first_free
from fieldlog.routines.setup import steps as backsight
from fieldlog.routines.setup.screens.backsight import BacksightScreen
from fieldlog.routines.setup.screens.station import StationScreen
from fieldlog.routines.setup.station import start_on_known, start_resection
from fieldlog.tui.kit import questions
from fieldlog.tui.kit.form import Answers, Question
from fieldlog.tui.kit.job_screen import JobScreen


async def with_one(screen: JobScreen) -> None:
    results, units, suggest = screen.results, screen.units, screen.app_state.suggestion
    is_first = results.state.current_setup is None

    def first(key: str) -> str:
        return suggest(key) if is_first else ""

    asked = [
        questions.known_point("station", "Station", results, first("station")),
        _instrument_height(screen),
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

    if await screen.ask("Set up on a known point", asked, start):
        await screen.visit(BacksightScreen(screen.app_state))


def _instrument_height(screen: JobScreen) -> Question:
    # Never offered from the last setup: an old height accepted in haste spoils every shot.
    suggested = screen.app_state.suggestion("instrument_height")
    return questions.height("height", "Instrument height", screen.units, suggested)


async def with_several(screen: JobScreen) -> None:
    station = questions.known_point(
        "station", "Station", screen.results, screen.app_state.suggestion("station")
    )
    await _begin(screen, "Set up with several backsights", station, start_on_known)


async def resect(screen: JobScreen) -> None:
    station = Question(
        "station",
        "Name for this station",
        first_free("FS1", screen.results.is_name_taken),
        clean_name,
    )
    await _begin(screen, "Resection", station, start_resection)


async def _begin(
    screen: JobScreen,
    title: str,
    station: Question,
    start: Callable[[FieldSession, str, float, Pole], None],
) -> None:
    pole = questions.pole(screen.results, screen.app_state.suggestion("pole_height"))

    def accept(answers: Answers) -> bool:
        start(screen.field, answers["station"], answers["height"], questions.pole_from(answers))
        return True

    if await screen.ask(title, [station, _instrument_height(screen), *pole], accept):
        await screen.visit(StationScreen(screen.app_state))
