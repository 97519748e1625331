"""Points that the prism cannot reach, in a detail survey."""

from fieldlog.errors import InputError
from fieldlog.journal.entries import Offset
from fieldlog.reduction.results import SightResult
from fieldlog.routines.detail.steps import Survey
from fieldlog.tui.kit import questions
from fieldlog.tui.kit.dialogs import Reader
from fieldlog.tui.kit.routine_screen import RoutineScreen


async def shoot_hidden(screen: RoutineScreen, routine: Survey) -> SightResult | None:
    options = [
        ("Taped from the prism: beyond it, beside it, or above it", _by_tape),
        ("Beside the prism: take its distance, then turn to the point", _by_angle),
        ("High above the prism: a remote height", _above),
    ]
    how = await screen.choose(f"{routine.name} cannot be reached", options)
    return await how(screen, routine) if how else None


async def _by_tape(screen: RoutineScreen, routine: Survey) -> SightResult | None:
    units = screen.units
    asked = [
        questions.length(
            "away", "Beyond the prism", units, "0", "Negative is toward the instrument."
        ),
        questions.length(
            "right", "To its right", units, "0", "As seen from the instrument. Negative is left."
        ),
        questions.length("up", "Above the pole's foot", units, "0", "Negative is below."),
    ]
    offset = await screen.ask(
        "Aim at the prism, then finish this to measure", asked, lambda a: Offset(**a)
    )
    target = routine.aim()
    if offset is None or (raw := await screen.read(target)) is None:
        return None
    if raw.reading.slope_distance is None and raw.reading.horizontal_distance is None:
        raise InputError("An offset needs the distance to the prism.", "Measure or type it.")
    return routine.record(target, raw, offset=offset)


async def _by_angle(screen: RoutineScreen, routine: Survey) -> SightResult | None:
    return await _in_two_sights(
        screen, routine, "beside it, equally far off", "the point itself", above=False
    )


async def _above(screen: RoutineScreen, routine: Survey) -> SightResult | None:
    return await _in_two_sights(screen, routine, "plumb below it", "the high point", above=True)


async def _in_two_sights(
    screen: RoutineScreen, routine: Survey, prism: str, point: str, *, above: bool
) -> SightResult | None:
    if not await screen.visit(Reader(routine.name, [f"Aim at a prism held {prism}."], "Measure")):
        return None
    target = routine.aim_aid()
    if (raw := await screen.read(target)) is None:
        return None
    aid = routine.record_aid(target, raw)
    if not await screen.visit(Reader(routine.name, [f"Now aim at {point}."], "Read the angles")):
        return None
    target = routine.aim_hidden(above=above)
    raw = await screen.read(target)
    return (
        routine.record(target, raw, aid=aid.record.id, borrows="position" if above else "distance")
        if raw
        else None
    )
