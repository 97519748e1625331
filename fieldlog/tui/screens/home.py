"""The home screen: the routines, in the order of a day's work."""

from collections.abc import Awaitable, Callable, Iterator
from dataclasses import dataclass
from functools import partial

from textual.content import Content
from textual.widget import Widget

from fieldlog.reports.describing import counted
from fieldlog.reports.site_drawing import SiteDrawing
from fieldlog.routines import readiness
from fieldlog.routines.field import Field
from fieldlog.routines.readiness import Need
from fieldlog.routines.replay import Replay, choose_session
from fieldlog.tui.desk import Desk
from fieldlog.tui.dialogs import Choice
from fieldlog.tui.job_frame import JobFrame
from fieldlog.tui.keys import Key
from fieldlog.tui.screens import connect, exports, notes, setup, stakeout
from fieldlog.tui.screens.backsight import BacksightScreen
from fieldlog.tui.screens.journal import JournalScreen
from fieldlog.tui.screens.plan import PlanScreen
from fieldlog.tui.screens.points import PointsScreen
from fieldlog.tui.screens.replay import ReplayScreen
from fieldlog.tui.screens.settings import ask_settings
from fieldlog.tui.screens.survey import SurveyScreen
from fieldlog.tui.widgets.pager import Pager
from fieldlog.tui.widgets.plan import Plan
from fieldlog.tui.widgets.text import Tone, styled

Start = Callable[[JobFrame], Awaitable[object]]


@dataclass(frozen=True)
class Item:
    key: str
    title: str
    start: Start
    needs: Callable[[Field], Need | None] = lambda _: None


def _screen(kind: Callable[[Desk], JobFrame]) -> Start:
    return lambda home: home.visit(kind(home.desk))


async def _replay(home: JobFrame) -> None:
    job = home.field.job
    await home.visit(ReplayScreen(job, Replay(job, choose_session(job, None))))


async def _settings(home: JobFrame) -> None:
    settings = await ask_settings(home, home.results.settings)
    if settings and settings != home.results.settings:
        home.field.append(settings)


ITEMS = {
    "points": Item("1", "Points", _screen(PointsScreen)),
    "connect": Item("2", "Instrument", connect.choose_instrument),
    "setup": Item("3", "Set up", setup.set_up, readiness.to_set_up),
    "check": Item("4", "Check backsight", _screen(BacksightScreen), readiness.to_check),
    "survey": Item("5", "Survey", _screen(SurveyScreen), readiness.to_work),
    "stakeout": Item("6", "Stake out", stakeout.stake_out, readiness.to_work),
    "journal": Item("j", "Journal and corrections", _screen(JournalScreen)),
    "weather": Item("w", "Weather", notes.note_weather),
    "note": Item("n", "Note", notes.write_note),
    "log": Item("l", "Daily log and export", exports.export),
    "replay": Item("r", "Replay", _replay),
    "settings": Item("s", "Job settings", _settings),
}
# Where the job reopens, by the routine that its journal last names.
_RESUME: dict[str, Start] = {"survey": _screen(SurveyScreen), "stakeout": stakeout.resume}
_NEXT = {
    "points": "Start with 1: import or type the control points.",
    "connect": "Next is 2: connect the instrument, or choose to type its readings.",
    "setup": "Next is 3: set up on a known point.",
    "check": "Next is 4: measure the backsight.",
}


class HomeScreen(JobFrame):
    HELP_TEXT = "A routine that cannot run yet says what it needs, and leads you there."

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self._menu, self._plan = Pager("side"), Plan()
        self._items = list(ITEMS.values())

    def parts(self) -> Iterator[Widget]:
        yield self._menu
        yield self._plan

    def keys(self) -> list[Key]:
        return [
            Key("enter", "Start", lambda: self._start(self._items[self._menu.cursor])),
            *(Key(item.key, "", partial(self._start, item), item.title) for item in self._items),
            Key("f8,p", "Plan", lambda: self.visit(PlanScreen(self.desk)), "The plan, full screen"),
            Key("f9", "Theme", lambda: None, "Theme"),
            Key("q", "Close job", self.leave),
        ]

    def redraw(self) -> tuple[str, Tone]:
        self.head("Home", counted(len(self.results.points), "point"))
        self._menu.show(len(self._items), self._row)
        self._plan.show(SiteDrawing(self.results), self.units.lengths)
        if need := readiness.to_work(self.field):
            crew = " The crew carries the tripod and the pole." if self.desk.demo else ""
            return _NEXT[need.step] + crew, ""
        if self.field.check_due:
            return "The backsight has not been checked since the job was opened: press 4.", "wait"
        return "Ready. Survey with 5, or stake out with 6.", ""

    def _row(self, index: int) -> Content:
        item = self._items[index]
        need = item.needs(self.field)
        why = styled(f"  {need.text}", "$secondary") if need else Content()
        return styled(f"{item.key.upper()} ", "bold $primary") + styled(item.title) + why

    def _point_at_next(self) -> None:
        need = readiness.to_work(self.field)
        self._menu.cursor = self._items.index(ITEMS[need.step if need else "survey"])

    async def _start(self, item: Item) -> None:
        self._menu.cursor = self._items.index(item)
        if await self._make_ready(item.needs):
            await item.start(self)
        if item in (ITEMS[step] for step in _NEXT):
            self._point_at_next()

    async def _make_ready(self, needs: Callable[[Field], Need | None]) -> bool:
        """Lead through whatever is missing. False if the operator backs out of it."""
        while need := needs(self.field):
            step = ITEMS[need.step]
            await step.start(self)
            after = needs(self.field)
            if after and (after.step == need.step or after.step == "check"):
                return False
        return True

    async def arrive(self) -> None:
        self._point_at_next()
        progress = self.results.progress
        if notices := self.field.job.notices:
            self.say(" ".join(notices), "wait")
        if wanted := self.desk.wanted:
            await connect.connect(self, wanted)
            self._point_at_next()
        if readiness.to_check(self.field) or not (progress and progress.routine):
            return
        if readiness.to_work(self.field) or await self._wants_check():
            await ITEMS["check"].start(self)
        if progress.routine in _RESUME and not readiness.to_work(self.field):
            await _RESUME[progress.routine](self)

    async def _wants_check(self) -> bool:
        options = [("Check the backsight", True), ("Go on without a check", False)]
        intro = "The job was closed in the middle of the work. Has the tripod stood still?"
        return bool(await self.visit(Choice("Going on where you stopped", options, intro)))
