"""Staking a list of points."""

from functools import partial

from textual.widget import Widget

from fieldlog.documents.site_drawing import SiteDrawing
from fieldlog.documents.words import counted
from fieldlog.errors import InputError
from fieldlog.reduction.names import expand_names
from fieldlog.reduction.tolerances import cut_or_fill, fill_of, judge_staked_point
from fieldlog.routines.setup.screens.base import SetupScreen
from fieldlog.routines.stakeout.steps import Stakeout
from fieldlog.tui.kit import questions
from fieldlog.tui.kit.app_state import AppState
from fieldlog.tui.kit.form import Question
from fieldlog.tui.kit.job_screen import JobScreen
from fieldlog.tui.kit.keys import Key
from fieldlog.tui.kit.widgets.big_figure import BigFigures
from fieldlog.tui.kit.widgets.text import Tone, facts, styled, tone_of

_OUT_OF_REACH = 10_000.0
_VIEWS = {
    "pole": "for the pole, facing the instrument",
    "instrument": "as seen from the instrument",
    "north": "on the grid",
}


async def start(home: JobScreen) -> None:
    last = Stakeout(home.field)
    if routine := await _ask_list(home, ",".join(last.skipped) if last.is_finished else ""):
        await home.visit(StakeoutScreen(home.app_state, routine))


async def resume(home: JobScreen) -> None:
    await home.visit(StakeoutScreen(home.app_state, Stakeout(home.field)))


async def _ask_list(home: JobScreen, default: str) -> Stakeout | None:
    points = home.results.points

    def hint(text: str) -> str:
        try:
            names = expand_names(text, points)
        except InputError:
            known = questions.point_hint(home.results)(text.split(",")[-1])
            return f"Names and ranges, as in 3-10,15, or code:kerb. {known}"
        return f"{counted(len(names), 'point')}: {', '.join(names[:14])}{'…' * (len(names) > 14)}"

    default = default or home.app_state.suggestion("stake")
    asked = [
        Question("names", "Points", default, lambda text: expand_names(text, points), hint=hint)
    ]
    return await home.ask(
        "Stake out", asked, lambda answers: Stakeout(home.field, answers["names"])
    )


class StakeoutScreen(SetupScreen):
    HELP_TEXT = (
        "Turn to the angle, put the pole on the line at the distance, and measure.\n"
        "Away, toward, left and right are for whoever holds the pole, facing the instrument."
    )

    def __init__(self, app_state: AppState, routine: Stakeout) -> None:
        super().__init__(app_state)
        self._routine = routine
        self._figures = BigFigures()

    def panel_parts(self) -> list[Widget]:
        return [self._figures, self.panel]

    async def arrive(self) -> None:
        self._routine.remember()
        await self._turn_to_next()

    def keys(self) -> list[Key]:
        routine, guidance = self._routine, self._routine.guidance()
        back = Key("u", "", self._back, "Back to the point before")
        if routine.is_finished:
            return [Key("enter", "Done", self.go_back), back, *self.common_keys()]
        if guidance and guidance.verdict.ok:
            keys = [
                Key("enter,f2,s", "Store", self._store),
                Key("m", "Measure again", self._measure),
            ]
        else:
            keys = [Key("enter,m", "Measure", self._measure), Key("f2,s", "Store", self._store)]
        keys += [self.pole_key(), Key("f4,k", "Skip", self._skip), back]
        keys += [
            Key("c", "Nearest", self._nearest, "Take the rest of the list nearest first"),
            Key(
                "w",
                "View",
                routine.next_view,
                "Directions for the pole, the instrument, or the grid",
            ),
            Key("a", "", partial(self._measure, angles_only=True), "Line first: angles only"),
            Key(
                "d",
                "" if self.field.can("distance") else "Tape",
                self._tape,
                "Then the distance, taped",
            ),
        ]
        if self.field.can("motor"):
            keys.append(
                Key("r", "Turn", lambda: self.turn(routine.aim()), "Turn to the design point")
            )
        return [*keys, self.backsight_key(), *self.common_keys()]

    def redraw(self) -> tuple[str, Tone]:
        routine, units, guidance = self._routine, self.units, self._routine.guidance()
        target = None if routine.is_finished else routine.name
        pole = guidance.sight.position if guidance else None
        self.plan.show(
            SiteDrawing(self.results, target, pole, routine.names, skipped=routine.skipped),
            units.lengths,
        )
        if target is None:
            self._figures.show([])
            return self._finished()
        point = self.results.points.get(target)
        self.head(
            f"Stake out {target}  {point.code if point else ''}",
            f"{routine.index + 1} of {len(routine.names)}",
        )
        if (polar := routine.polar()) is None:
            return "The instrument is not oriented.", "bad"
        aim = [
            ("Turn to", units.angle(polar.hz)),
            ("From back", f"{units.angle(polar.turn)} clockwise"),
            ("Distance", units.length(polar.distance)),
        ]
        if guidance is None and polar.distance > _OUT_OF_REACH:
            self._figures.show([])
            self.panel.show("", *facts(aim))
            far = units.with_unit(polar.distance)
            return (
                f"{target} is {far} away. Is the design on the job's grid, and in its unit?",
                "bad",
            )
        if guidance is None:
            self._figures.show([("DIST", units.length(polar.distance))])
            self.panel.show("", *facts(aim))
            how = (
                "Put the pole on the line"
                if self.field.can("motor")
                else "Turn, put the pole on the line"
            )
            return f"{how} at {units.with_unit(polar.distance)}, then press Enter.", ""
        self._figures.show(
            [(word.upper(), units.length(size)) for word, size in guidance.move.parts(routine.view)]
        )
        self.panel.show(styled(_VIEWS[routine.view], "$secondary"), "", *facts(aim))
        return " ".join([guidance.verdict.text, *guidance.sight.entry.flags]), tone_of(
            guidance.verdict
        )

    def _finished(self) -> tuple[str, Tone]:
        skipped, total = self._routine.skipped, len(self._routine.names)
        self.head("Stake out", f"{total - len(skipped)} of {total} staked")
        self.panel.show(
            styled("The list is finished.", "bold"), f"Skipped: {', '.join(skipped) or 'none'}"
        )
        return "Press Enter for the home screen.", ""

    async def _nearest(self) -> None:
        self._routine.nearest_next()
        await self._turn_to_next()

    async def _tape(self) -> None:
        if not await self.is_ready():
            return
        target = self._routine.aim(angles_only=True)
        if raw := await self.read_taped(target):
            self._routine.record(target, raw)

    async def _measure(self, *, angles_only: bool = False) -> None:
        if not await self.is_ready():
            return
        target = self._routine.aim(angles_only=angles_only)
        if raw := await self.read(target):
            self._routine.record(target, raw)

    async def _store(self) -> None:
        guidance, reason = self._routine.guidance(), None
        if guidance and guidance.move.away is not None and not guidance.verdict.ok:
            form = questions.reason_form("Store it out of tolerance?", guidance.verdict.text)
            if (reason := await self.visit(form)) is None:
                return
        peg = self._routine.store(accepting=reason)
        verdict = judge_staked_point(peg, self.units)
        await self._turn_to_next()
        upcoming = "" if self._routine.is_finished else f" Next is {self._routine.name}."
        height = cut_or_fill(fill_of(peg), self.units)
        self.say(f"Stored {peg.entry.name}, {height}. {verdict.text}{upcoming}", tone_of(verdict))

    async def _skip(self) -> None:
        self._routine.skip()
        await self._turn_to_next()

    async def _back(self) -> None:
        self._routine.back()
        await self._turn_to_next()

    async def _turn_to_next(self) -> None:
        if not self._routine.is_finished:
            await self.turn(self._routine.aim())
