"""Any task that is a list of sights: where to stand, what to sight, and the result so far."""

from typing import Any

from msgspec.structs import replace
from textual.content import Content

from fieldlog.documents.site_drawing import SiteDrawing
from fieldlog.journal.entries import Intersection, Rounds, ToleranceOverride
from fieldlog.reports.descriptions import task_title
from fieldlog.reports.findings import findings_of, useful_refraction
from fieldlog.routines.rounds.compute import summarise_rounds
from fieldlog.routines.sequence.steps import SightSequence, Step
from fieldlog.tui.kit import questions
from fieldlog.tui.kit.app_state import AppState
from fieldlog.tui.kit.dialogs import Choice
from fieldlog.tui.kit.form import Form
from fieldlog.tui.kit.keys import Key
from fieldlog.tui.kit.routine_screen import RoutineScreen
from fieldlog.tui.kit.widgets.findings import figures_text
from fieldlog.tui.kit.widgets.text import Tone, styled, tone_of


class ProgrammeScreen(RoutineScreen):
    HELP_TEXT = (
        "Each sight is stored as it is taken. You can leave, or close the job, and go on later.\n"
        "A motor turns to each target that it can find: aim finely, then press Enter."
    )

    def __init__(self, app_state: AppState, routine: SightSequence) -> None:
        super().__init__(app_state)
        self._routine = routine

    async def arrive(self) -> None:
        self._routine.remember()
        await self._turn_to_next()

    def keys(self) -> list[Key]:
        routine, step = self._routine, self._routine.step()
        if step is None:
            keys = [Key("enter", "Done", self._finish)]
        else:
            keys = [
                Key("enter,m", "Set up" if step.needs_setup else "Measure", self._advance),
                self.pole_key(),
            ]
        if worst := self._worst_set():
            keys.append(Key("f2,s", f"Repeat set {worst}", lambda: self._repeat(worst)))
        k = useful_refraction(routine.task, self.results)
        if k is not None and k != self.results.settings.refraction:
            keys.append(
                Key("f2,s", "Use this k", lambda: self._use_refraction(k), "For the whole job")
            )
        if routine.task.sights:
            keys.append(Key("f4,v", "Take last again", lambda: self._repeat(None)))
        return keys + self.common_keys()

    def _worst_set(self) -> int | None:
        task = self._routine.task
        summary = (
            summarise_rounds(task.entry, task.sights) if isinstance(task.entry, Rounds) else None
        )
        return summary.outlier.set if summary and summary.outlier else None

    def redraw(self) -> tuple[str, Tone]:
        task, step = self._routine.task, self._routine.step()
        found = findings_of(task, self.results)
        self.head(task_title(task.entry), f"{step.number} of {step.count}" if step else "complete")
        self.plan.show(
            SiteDrawing(
                self.results,
                step.call.target if step else None,
                route=task.traverse.route if task.traverse else (),
            ),
            self.units.lengths,
        )
        checks = [
            styled(check.text, "$secondary") for check in found.checks if check is not found.verdict
        ]
        told = _instruction(step, by_compass=task.is_by_compass) if step else ""
        now = [styled(told, "bold"), Content()] if step else []
        self.panel.show(*now, *figures_text(found), *checks)
        if step is None:
            return found.verdict.text, tone_of(found.verdict)
        if found.verdict.ok is False and self._worst_set():
            return f"{found.verdict.text} Next: {told}.", "bad"
        asks = not step.needs_setup and self._asks_about(step)
        return f"{told}, then press Enter{' and give its height' * asks}.", ""

    async def _advance(self) -> None:
        if (step := self._routine.step()) is None:
            return
        if step.needs_setup:
            await self._set_up(step)
        elif not await self.is_tripod_vouched_for() or (
            step.call.needs_bearing and not await self._will_type_bearing(step)
        ):
            return
        elif (answers := await self._about_target(step)) is not None:
            target = self._routine.aim(answers.get("height"))
            if not (raw := await self.read(target)):
                return
            self._routine.record(target, raw, answers.get("bearing"))
        await self._turn_to_next()

    async def _set_up(self, step: Step) -> None:
        if step.call.station is None:
            self._routine.set_up(None)
        else:
            asked = [
                questions.height(
                    "height",
                    "Instrument height",
                    self.units,
                    self.app_state.suggestion("instrument_height"),
                )
            ]
            if answers := await self.visit(Form(f"Set up on {step.call.station}", asked, dict)):
                self._routine.set_up(answers["height"])
        if self.results.state.pole is None:
            await self.change_pole()

    async def _will_type_bearing(self, step: Step) -> bool:
        from fieldlog.routines.azimuth.screens import sky as planner
        from fieldlog.routines.azimuth.screens import start as north

        options = [
            ("Type it", None),
            ("Find it now, by the Sun or a star", planner.plan),
            ("Find it by compass", north.by_compass),
        ]
        numbered = [(title, at) for at, (title, _) in enumerate(options)]
        chosen = await self.visit(Choice(f"The grid bearing of {step.call.target}", numbered))
        if chosen is not None and (find := options[chosen][1]):
            await find(self, step.call.target)
            self._routine.remember()
        return chosen == 0

    def _asks_about(self, step: Step) -> bool:
        """Once a target, since a spire's tip and a prism stand at different heights."""
        is_leg = step.call.backsight and step.call.ranged and self.results.state.pole
        return step.call.needs_bearing or not (step.first or is_leg)

    async def _about_target(self, step: Step) -> dict[str, Any] | None:
        units, pole = self.units, self.results.state.pole
        if not self._asks_about(step):
            return {"height": pole.height if pole else None}
        is_far = isinstance(self._routine.task.entry, Intersection)
        default = "0" if is_far else units.length(pole.height) if pole else ""
        hint = "0 for the point itself, such as a spire's tip. Empty if it is not known."
        asked = [questions.height("height", "Target height", units, default, hint, optional=True)]
        if step.call.needs_bearing:
            asked.append(
                questions.angle(
                    "bearing",
                    "Its grid bearing",
                    units,
                    self.app_state.true_bearing(step.call.target),
                )
            )
        return await self.visit(
            Form(f"Aim at {step.call.target}, then finish this to measure", asked, dict)
        )

    async def _turn_to_next(self) -> None:
        if (step := self._routine.step()) and not step.needs_setup:
            await self.turn(self._routine.aim())

    async def _repeat(self, number: int | None) -> None:
        if number is None:
            self._routine.repeat_last()
        else:
            self._routine.repeat_set(number)
        await self._turn_to_next()

    def _use_refraction(self, k: float) -> None:
        self.field.append(replace(self.results.settings, refraction=k))
        self.say(f"The job now uses k = {k:g}, for all of its sights.", "good")

    async def _finish(self) -> None:
        task = self._routine.task
        verdict = findings_of(task, self.results).verdict
        if verdict.ok is False and task.record.id not in self.results.overrides:
            if (
                reason := await self.visit(
                    questions.reason_form("Accept it?", verdict.text, needed=True)
                )
            ) is None:
                return
            self.field.append(
                ToleranceOverride(subject=task.record.id, verdict=verdict.text, reason=reason)
            )
        self.go_back()


def _instruction(step: Step, *, by_compass: bool) -> str:
    call = step.call
    if step.needs_setup:
        return f"Set up on {call.station}" if call.station else "Set up midway between the points"
    if by_compass:
        return f"Read the compass on {call.target}"
    sight = f"Aim at {call.target} in face {'two' if call.face == 2 else 'one'}"
    return (
        f"Set {call.set}: {sight[0].lower()}{sight[1:]}"
        if call.set and not call.backsight
        else sight
    )
