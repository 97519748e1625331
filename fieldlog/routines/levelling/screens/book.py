"""The level book, as the line is run."""

from collections.abc import Iterator
from functools import partial

from textual.content import Content
from textual.widget import Widget

from fieldlog.field.staff import StaffTarget
from fieldlog.geodesy.units import Units
from fieldlog.reduction.levelling.checks import fine, judge_line
from fieldlog.reduction.names import clean_name
from fieldlog.routines.levelling.book import HEADINGS, BookRow, book_cells, book_rows, to_go
from fieldlog.routines.levelling.screens.closing import LevelCloseScreen
from fieldlog.routines.levelling.screens.staff import read_staff
from fieldlog.routines.levelling.steps import Levelling
from fieldlog.tui.kit import correcting, questions
from fieldlog.tui.kit.app_state import AppState
from fieldlog.tui.kit.form import Question
from fieldlog.tui.kit.keys import Key
from fieldlog.tui.kit.routine_screen import RoutineScreen
from fieldlog.tui.kit.widgets.pager import Pager
from fieldlog.tui.kit.widgets.text import Tone, padded, styled, tone_of

_WIDTHS = (9, 9, 9, 7, 9, 11, 11)
_TWO_PEG = {
    1: "Set up midway between pegs A and B, 30 to 50 m apart.",
    2: "Set up about 3 m beyond B.",
}


class LevelScreen(RoutineScreen):
    STACKED = True
    HELP_TEXT = (
        "Enter reads the staff that is due. Turning points count up, and belong to this line.\n"
        "A name that you type is kept for the job. To close, name the last foresight with F2."
    )

    def __init__(self, app_state: AppState, routine: Levelling) -> None:
        super().__init__(app_state)
        self._routine, self._book = routine, Pager()
        self._rows: list[BookRow] = []
        self.panel.add_class("running")

    def parts(self) -> Iterator[Widget]:
        yield self._book
        yield self.panel

    async def arrive(self) -> None:
        self._routine.remember()
        self._follow()

    def _follow(self) -> None:
        self.update()
        self._book.go_to(len(self._rows))

    def keys(self) -> list[Key]:
        routine, line = self._routine, self._routine.line
        again = [
            Key("f4,v", "Void last", self._void_last),
            Key("r", "Repeat setup", self._repeat_setup),
        ]
        edit = [
            Key(
                "e",
                "Edit",
                lambda: correcting.correct(self, [self._rows[self._book.cursor].result.record]),
            )
        ]
        rest = [*(again + edit if line.staffs else []), *self.common_keys(pans=False)]
        if peg := routine.aim_peg():
            return [
                Key("enter,m", "Read again", partial(self._read, peg)),
                Key("escape,f2", "Peg is set", routine.leave_peg),
            ]
        if routine.is_finished:
            return [Key("enter", "Done", self.go_back), *rest]
        if routine.fault():
            return [Key("f2,s", "Accept", self._accept_fault), *rest]
        keys = [Key("enter,m", "Read", lambda: self._read(routine.aim()))]
        if line.entry.is_two_peg:
            return keys + rest
        if line.complete and not routine.setup.staffs:
            close = Key(
                "enter,c" if line.misclosure is not None else "c",
                "Close",
                self._close,
                "Close the line",
            )
            keys = (
                [close, Key("m", "Go on", keys[0].action)]
                if line.misclosure is not None
                else [*keys, close]
            )
        keys += [
            Key("f2,s", "Name foresight", self._name_fore),
            Key("i", "Intermediate", self._aside),
            Key("o", "Set out", self._set_out, "Set out a height"),
            Key(
                "u",
                "Inverted",
                lambda: self._read(routine.aim(inverted=True)),
                "Read this staff upside down",
            ),
        ]
        return [*keys, *([] if self.field.is_level else [self.pole_key()]), *rest]

    def redraw(self) -> tuple[str, Tone]:
        routine, line, units = self._routine, self._routine.line, self.units
        self._rows, setup = book_rows(line), routine.setup
        self.head(
            f"{line.title}  {line.entry.procedure}, {line.entry.limits.order}",
            "complete" if routine.is_finished else f"setup {setup.number}",
        )
        self._book.show(
            len(self._rows),
            lambda at: styled(_line(book_cells(self._rows[at], units))),
            _line(HEADINGS),
        )
        self.panel.show(self._figures(units))
        if routine.is_finished or (
            line.misclosure is not None and not setup.staffs and not routine.fault()
        ):
            verdict = judge_line(line, units)
            return verdict.text, tone_of(verdict)
        if fault := routine.fault():
            return f"{fault.text} Do not move the instrument yet.", "bad"
        if (peg := routine.aim_peg()) and peg.design_height is not None:
            last, wanted = line.staffs[-1], routine.wanted_reading(peg.design_height)
            said = f"{to_go(last, units)} " if last.entry.point == peg.point else ""
            return f"{said}The staff on {peg.point} should read {fine(wanted, units)}.", "wait"
        target = routine.aim()
        move = (
            ""
            if setup.staffs
            else f"{_TWO_PEG[setup.number] if line.entry.is_two_peg else 'Set up midway.'} "
        )
        return f"{move}Read the {target.role.upper()}SIGHT on {target.point}, with Enter.", ""

    def _figures(self, units: Units) -> Content:
        line = self._routine.line
        last = line.setups[-1] if line.setups else None
        figures = {
            "Collimation": fine(self._routine.setup.collimation, units),
            "Length": units.length(line.length, 1),
            "Back − fore": units.length(line.balance, 1, sign=True),
            "Station diff.": fine(last.station_difference if last else None, units, sign=True),
        }
        return Content("  ").join(
            styled(f"{name} ", "$secondary") + styled(value) for name, value in figures.items()
        )

    async def _read(self, target: StaffTarget) -> None:
        if raw := await read_staff(self, target, self._routine.line.entry.limits):
            self._routine.record(target, raw)
            if self._routine.fault():
                self.app.bell()
            self._follow()

    def _void_last(self) -> None:
        last = self._routine.line.staffs[-1].entry
        self._routine.void_last()
        self._follow()
        self.say(f"The {last.role} reading on {last.point} is void. F6 can restore it.", "wait")

    async def _repeat_setup(self) -> None:
        routine = self._routine
        number = routine.line.setups[-1].number
        if not (routine.setup.staffs or routine.fault()):
            options = [("No: keep it", False), ("Yes: void its readings", True)]
            if not await self.choose(f"Setup {number} is complete. Repeat it?", options):
                return
        routine.repeat_setup()
        self._follow()
        self.say(f"Setup {number} is void: read its first staff again.", "wait")

    async def _name_fore(self) -> None:
        routine = self._routine
        default = (
            forward.entry.start
            if (forward := self.results.level_runs.get(routine.line.entry.return_of or ""))
            else routine.line.entry.start
        )
        asked = [
            Question(
                "name", "Foresight", default, clean_name, hint=questions.point_hint(self.results)
            )
        ]
        await self.ask("Name the next foresight", asked, lambda a: routine.name_fore(a["name"]))

    async def _aside(self) -> None:
        self._routine.aim_aside("")
        asked = [
            Question("name", "Point", "", clean_name, hint=questions.point_hint(self.results)),
            Question("inverted", "Staff", "", bool, choices={"": "upright", "yes": "inverted"}),
        ]
        if answers := await self.ask("Intermediate sight", asked, dict):
            await self._read(
                self._routine.aim_aside(answers["name"], inverted=bool(answers["inverted"]))
            )

    async def _set_out(self) -> None:
        self._routine.aim_aside("")
        asked = [
            Question("name", "Peg", "", clean_name),
            questions.length("height", "Design height", self.units),
        ]
        if answers := await self.ask("Set out a height", asked, dict):
            self._routine.set_out(answers["name"], answers["height"])

    async def _accept_fault(self) -> None:
        fault = self._routine.fault()
        if fault and (reason := await self.ask_reason("Move on?", fault.text)) is not None:
            self._routine.accept_fault(reason)

    async def _close(self) -> None:
        screen = LevelCloseScreen(self.app_state, self._routine)
        await self.visit(screen)
        if screen.return_run:
            self._routine = screen.return_run
        elif screen.is_done:
            self.go_back()


def _line(cells: list[str]) -> str:
    return padded(cells[0], 10) + "".join(
        f"{cell:>{width}}" for cell, width in zip(cells[1:], _WIDTHS, strict=True)
    )
