"""The pole's chainage and offset, wherever it stands."""

from textual.widget import Widget

from fieldlog.documents.site_drawing import SiteDrawing
from fieldlog.errors import InputError
from fieldlog.reduction.tolerances import judge_staked_point
from fieldlog.routines.reference_line.along import AlongLine
from fieldlog.routines.setup.screens.base import SetupScreen
from fieldlog.tui.kit import questions
from fieldlog.tui.kit.app_state import AppState
from fieldlog.tui.kit.job_screen import JobScreen
from fieldlog.tui.kit.keys import Key
from fieldlog.tui.kit.widgets.big_figure import BigFigures
from fieldlog.tui.kit.widgets.text import Tone, facts, styled, tone_of


class AlongScreen(SetupScreen):
    HELP_TEXT = "Left and right are looking along the line, toward higher chainage."

    def __init__(self, app_state: AppState, routine: AlongLine) -> None:
        super().__init__(app_state)
        self._routine, self._figures = routine, BigFigures()

    def panel_parts(self) -> list[Widget]:
        return [self._figures, self.panel]

    async def arrive(self) -> None:
        self._routine.remember()

    def keys(self) -> list[Key]:
        try:
            found = self._routine.place()
        except InputError:  # The pole is off the end of the line, and the screen says so.
            found = None
        is_there = bool(found and found.verdict.ok)
        return [
            Key("m" if is_there else "enter,m", "Measure", self._measure),
            Key(
                "enter,f2,s" if is_there else "f2,s",
                "Store",
                self._store,
                "Store a peg at this chainage",
            ),
            Key("o", "Offset", self._change_offset, "The offset to stake"),
            self.pole_key(),
            self.backsight_key(),
            *self.common_keys(),
        ]

    def redraw(self) -> tuple[str, Tone]:
        routine, units = self._routine, self.units
        self.head(f"Along {routine.name}", f"offset {units.difference(routine.offset)}")
        last = routine.task.sights[-1].position if routine.task.sights else None
        self.plan.show(SiteDrawing(self.results, pole=last), units.lengths)
        self._figures.show([])
        self.panel.show("")
        if (found := routine.place()) is None:
            return "Put the pole anywhere near the line, then press Enter.", ""
        figures = [
            ("CHAIN", found.chainage),
            ("RIGHT" if found.right >= 0 else "LEFT", abs(found.right)),
        ]
        figures += (
            [] if found.fill is None else [("FILL" if found.fill >= 0 else "CUT", abs(found.fill))]
        )
        self._figures.show([(word, units.length(size)) for word, size in figures])
        side = (
            f"{units.length(abs(found.offset))} "
            f"{'right' if found.offset >= 0 else 'left'} of the line"
        )
        self.panel.show(
            styled("to go, looking along the line", "$secondary"),
            "",
            *facts([("Pole is", side)], 8),
        )
        return found.verdict.text, tone_of(found.verdict)

    async def _measure(self) -> None:
        if not await self.is_ready():
            return
        target = self._routine.aim()
        if raw := await self.read(target):
            self._routine.record(target, raw)

    async def _store(self) -> None:
        found, reason = self._routine.place(), None
        if found and not found.verdict.ok:
            if (
                reason := await self.ask_reason("Store it out of tolerance?", found.verdict.text)
            ) is None:
                return
        peg = self._routine.store(accepting=reason)
        verdict = judge_staked_point(peg, self.units)
        self.say(f"Stored {peg.entry.name}. {verdict.text}", tone_of(verdict))

    async def _change_offset(self) -> None:
        asked = [
            questions.length(
                "offset",
                "Offset",
                self.units,
                self.units.length(self._routine.offset),
                "Positive to the right.",
            )
        ]
        if answers := await self.ask("The offset to stake", asked, dict):
            self._routine.offset = answers["offset"]
            self._routine.remember()


async def resume(home: JobScreen) -> None:
    if routine := AlongLine.last(home.field):
        await home.visit(AlongScreen(home.app_state, routine))
