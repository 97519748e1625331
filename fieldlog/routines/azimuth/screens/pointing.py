"""Pointing at the sky and the mark, with each pointing's azimuth shown at once."""

from collections.abc import Iterator
from datetime import timedelta

from textual.content import Content
from textual.widget import Widget

from fieldlog.documents.document import table_lines
from fieldlog.documents.words import clock, counted
from fieldlog.errors import InputError
from fieldlog.journal.entries import Meridian
from fieldlog.routines import findings_of, task_title
from fieldlog.routines.azimuth.pointings import SkyStep
from fieldlog.routines.azimuth.screens.clock import check_clock
from fieldlog.routines.azimuth.sky_chart import sky_chart
from fieldlog.routines.azimuth.steps import AzimuthObservation, Reorientation
from fieldlog.sky.bodies import SUN
from fieldlog.sky.types import Site
from fieldlog.tui.kit import questions
from fieldlog.tui.kit.app_state import AppState
from fieldlog.tui.kit.dialogs import Reader
from fieldlog.tui.kit.keys import Key
from fieldlog.tui.kit.routine_screen import RoutineScreen
from fieldlog.tui.kit.widgets.pager import Pager
from fieldlog.tui.kit.widgets.plan import Plan
from fieldlog.tui.kit.widgets.text import Tone, facts, styled, tone_of, toned

_EARLY = timedelta(minutes=15)
_WARNING_BELL_S = 60  # Before a return is due.


class AzimuthScreen(RoutineScreen):
    HELP_TEXT = (
        "Aim a little ahead of the body, and press Enter as it touches the hair: the time is\n"
        "that of the key press. Limbs are as seen upright.\n"
        "If cloud spoils a return, take it as soon as you can: it is interpolated."
    )

    def __init__(
        self, app_state: AppState, routine: AzimuthObservation, *, within_task: bool = False
    ) -> None:
        super().__init__(app_state)
        self._routine, self._list = routine, Pager("bare")
        self._within_task, self._trusts_eye = within_task, False
        if isinstance(routine.entry, Meridian):
            self.plan = Plan("Sky")

    def panel_parts(self) -> list[Widget]:
        return [self.panel, self._list]

    async def arrive(self) -> None:
        self._routine.remember()
        self.set_interval(1, self._tick)

    def _tick(self) -> None:
        step = self._routine.step() if self.is_idle and self._routine.is_live else None
        if step and (step.due or step.finder):
            left = step.due and round((step.due - self.field.job.clock()).total_seconds())
            if left == _WARNING_BELL_S:
                self.app.bell()
            self.update()

    def go_back(self) -> None:
        if not (self._within_task and self._routine.is_live):
            super().go_back()
            return
        if self._routine.step() is None and self._routine.grid_bearing is not None:
            self._routine.orient()
        self.leave()

    def keys(self) -> list[Key]:
        routine, step = self._routine, self._routine.step()
        point = Key("enter,m", "Point" if routine.is_on_station else "Set up", self._point)
        keys = [point if step else Key("enter", "Done", self.go_back)]
        if routine.grid_bearing is not None and routine.task.sights and not routine.is_orienting:
            keys += [Key("f2,s", "Orient on it", self._orient, "Make it the setup's orientation")]
        if routine.pointings:
            keys += [Key("f4,v", "Reject", self._reject, "Reject this pointing, and take it again")]
        keys += self._step_keys(step) if step else []
        keys += [Key("c", "Clock", lambda: check_clock(self)), Key("x", "Details", self._details)]
        return keys + self.common_keys(pans=False)

    def _step_keys(self, step: SkyStep) -> Iterator[Key]:
        if step.partner:
            partner = self.results.sights[step.partner]
            yield Key("k", "Give up this one", lambda: self._routine.reject(partner))
        if self.field.can("motor"):
            yield Key("r", "Turn", self._turn, "Turn to it, once the circle is roughly oriented")
        if step.due and (demo := self.app_state.demo):
            almost = step.due - timedelta(seconds=5)
            yield Key("w", "Skip the wait", lambda: demo.clock.skip_to(almost))

    def redraw(self) -> tuple[str, Tone]:
        routine, step = self._routine, self._routine.step()
        entry, findings = routine.entry, findings_of(routine.task, self.results)
        self.head(task_title(entry), "" if step else "complete")
        figures = [*facts(findings.facts, 12), Content()] if findings.facts else []
        self.panel.show(*(self._settings(step) if step else []), *figures)
        heading, *rows = table_lines(findings.table) if findings.table else [""]
        self._list.show(len(rows), lambda index: styled(rows[index]), heading if rows else "")
        if isinstance(entry, Meridian):
            site = Site(entry.latitude, entry.longitude)
            chart = sky_chart(site, self.field.job.clock(), entry.body)
            self.plan.show(lambda _: chart, "m")
        else:
            self.show_site(entry.mark)
        if step is None or findings.verdict.ok is False:
            return findings.verdict.text, tone_of(findings.verdict)
        if not routine.is_on_station:
            return f"Set up on {entry.station} again, then press Enter.", ""
        return f"{self._instruction(step)}, then press Enter.", ""

    def _instruction(self, step: SkyStep) -> str:
        limb = f"'s {step.limb} limb" if step.limb not in ("", "centre") else ""
        target = f"{step.body}{limb}" if step.body else f"the mark, {self._routine.entry.mark},"
        face = f"face {'two' if step.face == 2 else 'one'}"
        if step.finder:
            return f"Set both in {face}, and turn until {step.body} is in the finder"
        if step.due and not step.partner:
            return f"When Alioth is in one vertical with it, aim at Polaris in {face}"
        return f"Aim at {target} in {face}"

    def _settings(self, step: SkyStep) -> list[Content]:
        units, rows = self.units, []
        if step.zenith is not None:
            rows.append(("Set zenith", units.angle(step.zenith)))
        if step.hz is not None:
            rows.append(("Circle near", units.angle(step.hz)))
        if step.finder:
            rows.append(("Set mirror", units.angle(step.finder.mirror)))
        if step.due:
            left = round((step.due - self.field.job.clock()).total_seconds())
            wait = f"{'in' if left >= 0 else 'LATE'} {timedelta(seconds=abs(left))}"
            rows.append(("Due", f"{clock(step.due, self.results.settings)}  {wait}"))
        warning = [toned(step.finder.warning, "bad")] if step.finder and step.finder.warning else []
        return [*facts(rows, 12), *warning, Content()] if rows else []

    async def _point(self) -> None:
        routine, pressed = self._routine, self.pressed_at()
        if not routine.is_on_station:
            asked = [questions.height("height", "Instrument height", self.units)]
            if answers := await self.ask(f"Set up on {routine.entry.station}", asked, dict):
                routine.set_up(answers["height"])
            return
        if await self._lacks_filter():
            return  # The instant has passed: the operator points again, with the filter on.
        if await self._is_early():
            return
        target = routine.target(pressed)
        if raw := await self.read(target):
            await self.work("Storing", routine.record, target, raw)
            self.update()
            self._list.go_to(len(self._routine.pointings))
            await self._lacks_filter()

    async def _is_early(self) -> bool:
        """Asked once. The eye decides the instant of an alignment, but the clock knows its hour."""
        step = self._routine.step()
        if self._trusts_eye or step is None or step.due is None or step.partner:
            return False
        if step.due - self.field.job.clock() < _EARLY:
            return False
        options = [("Wait for it", False), ("They are in line now: the clock is wrong", True)]
        text = f"The stars come into one vertical at {clock(step.due, self.results.settings)[:5]}."
        self._trusts_eye = bool(await self.choose("It is too early", options, text))
        return True

    async def _lacks_filter(self) -> bool:
        """Asked before the operator turns to the Sun, and not only at the key press."""
        step = self._routine.step()
        if step is None or step.body != SUN or self.field.has_filter:
            return False
        await self.confirm_filter()
        return True

    async def _turn(self) -> None:
        if await self._lacks_filter() and not self.field.has_filter:
            return
        if (target := self._routine.target()).hz is None:
            raise InputError("The circle is not oriented yet.", "Aim by hand the first time.")
        await self.turn(target)

    def _reject(self) -> None:
        self._routine.reject(self._routine.pointings[self._list.cursor])

    async def _orient(self) -> None:
        early = ["Some pointings are still to come, so it is not fully checked."]
        if self._routine.step() and not await self.visit(Reader("Orient now?", early, "Orient")):
            return
        turn = self._routine.reorientation()
        if turn and (turn.disagrees or turn.moved) and not await self._will_turn(turn):
            return
        await self.work("Orienting", self._routine.orient)

    async def _will_turn(self, turn: Reorientation) -> bool:
        angle, count = self.units.small_angle(turn.angle), counted(len(turn.moved), "point")
        lines = [f"It turns the setup by {angle}, and changes {count}."]
        lines += [movement.describe(self.units) for movement in turn.moved[:4]]
        if not turn.disagrees:
            return bool(await self.visit(Reader("Orient on it?", lines, "Orient")))
        causes = "A wrong mark, or the wrong end of the needle?"
        lines.append(f"That is more than its precision explains. {causes}")
        options = [("Keep the present orientation", False), ("Orient on it all the same", True)]
        self.app.bell()
        return bool(await self.choose("It disagrees with the setup", options, "\n".join(lines)))

    async def _details(self) -> None:
        findings = findings_of(self._routine.task, self.results)
        checks = [toned(check.text, tone_of(check)) for check in findings.checks]
        text = [*facts([*findings.facts, *findings.more], 18), *checks]
        await self.visit(Reader(task_title(self._routine.entry), text))
