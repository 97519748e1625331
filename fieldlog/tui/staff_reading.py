"""Getting one staff reading from whatever instrument is connected."""

from fieldlog.field.staff import StaffAim, StaffCapture, typed_staff
from fieldlog.journal.entries import LevelLimits
from fieldlog.tui.kit import questions
from fieldlog.tui.kit.form import Answers, Form
from fieldlog.tui.kit.routine_screen import RoutineFrame


async def read_staff(
    screen: RoutineFrame, aim: StaffAim, limits: LevelLimits
) -> StaffCapture | None:
    field = screen.field
    if not field.is_level:
        if screen.results.state.pole is None:
            await screen.change_pole()
        sighted = field.pole_aim(aim)
        capture = await screen.read(sighted) if screen.results.state.pole else None
        return field.as_staff(sighted, capture) if capture else None
    if not field.is_typed:
        try:
            return await screen.wait_for(f"Reading {aim.point}", lambda: field.take_staff(aim))
        except Exception:
            field.flush()
            raise
    units = screen.units
    shown = [units.length(value) for value in field.crew.read_wires(aim)] if field.crew else []
    middle, upper, lower = shown or ("", "", "")
    asked = [
        questions.length(
            "middle", "Middle wire", units, middle, "F2 now, if you read one wire only."
        ),
        questions.length("upper", "Upper wire", units, upper, optional=True),
        questions.length("lower", "Lower wire", units, lower, optional=True),
        questions.length(
            "distance", "Or the distance", units, hint="Taped or paced.", optional=True
        ),
    ]

    def accept(answers: Answers) -> StaffCapture:
        return typed_staff(units, limits, *answers.typed.values(), inverted=aim.inverted)

    title = f"{aim.role.capitalize()} sight on {aim.point}{', inverted' * aim.inverted}"
    return await screen.visit(Form(title, asked, accept))
