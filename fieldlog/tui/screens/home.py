"""The home screen: the routines, in the order of a day's work."""

from collections.abc import Iterator
from functools import partial

from textual.content import Content
from textual.widget import Widget

from fieldlog.reports.site_drawing import SiteDrawing
from fieldlog.reports.words import counted
from fieldlog.routines import readiness
from fieldlog.tui.desk import Desk
from fieldlog.tui.dialogs import Reader
from fieldlog.tui.job_frame import JobFrame
from fieldlog.tui.keys import Key
from fieldlog.tui.menu import HOME, RESUME, Item, run
from fieldlog.tui.screens import connect
from fieldlog.tui.screens.plan import PlanScreen
from fieldlog.tui.widgets.pager import Pager
from fieldlog.tui.widgets.plan import Plan
from fieldlog.tui.widgets.text import Tone, styled

_NEXT = {
    "points": "Start with 1: import or type the control points.",
    "connect": "Next is 2: connect the instrument, or choose to type its readings.",
    "setup": "Next is 3: set the instrument up.",
    "check": "Next is 4: measure the backsight.",
    "station": "The setup is unfinished or in doubt: press 3 and add to it, or set up anew.",
}


class HomeScreen(JobFrame):
    HELP_TEXT = "A routine that cannot run yet says what it needs, and leads you there."

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self._menu, self._plan = Pager("side"), Plan()
        self._items = list(HOME.values())

    def parts(self) -> Iterator[Widget]:
        yield self._menu
        yield self._plan

    def keys(self) -> list[Key]:
        return [
            Key("enter", "Start", lambda: self._start(self._items[self._menu.cursor])),
            *(Key(item.key, "", partial(self._start, item), item.title) for item in self._items),
            Key("f8,p", "Plan", lambda: self.visit(PlanScreen(self.desk)), "The plan, full screen"),
            Key("f9", "Theme", lambda: None, "Theme"),
            Key("q", "Close job", self._close),
        ]

    def redraw(self) -> tuple[str, Tone]:
        self.head("Home", counted(len(self.results.points), "point"))
        self._menu.show(len(self._items), self._row)
        self._plan.show(SiteDrawing(self.results), self.units.lengths)
        if self.field.is_level:
            return "Ready to level, with 9.", ""
        if need := readiness.to_work(self.field):
            crew = " The crew carries the tripod and the pole." if self.desk.demo else ""
            return _NEXT[need.step] + crew, ""
        if self.field.check_due:
            return "The backsight has not been checked since the last break: press 4.", "wait"
        return self.desk.hint() or "Ready. Survey with 5, or stake out with 6.", ""

    async def _close(self) -> None:
        if lines := self.desk.how_close():
            await self.visit(Reader("How close you came", lines))
        self.leave()

    def _row(self, index: int) -> Content:
        item = self._items[index]
        need = item.needs(self.field)
        why = styled(f"  {need.text}", "$secondary") if need else Content()
        return styled(f"{item.key.upper()} ", "bold $primary") + styled(item.title) + why

    def _point_at_next(self) -> None:
        need = readiness.to_work(self.field)
        step = "level" if self.field.is_level else need.step if need else "survey"
        self._menu.cursor = self._items.index(HOME.get(step, HOME["setup"]))

    async def _start(self, item: Item) -> None:
        self._menu.cursor = self._items.index(item)
        await run(self, item)
        if item in (HOME.get(step) for step in _NEXT):
            self._point_at_next()

    async def arrive(self) -> None:
        self._point_at_next()
        progress = self.results.progress
        if wanted := self.desk.wanted:
            await connect.connect(self, wanted)
            self._point_at_next()
        resumed = RESUME.get(progress.routine or "") if progress else None
        if resumed is None or self.field.connection is None:
            return
        if not readiness.to_work(self.field) and resumed not in (HOME["check"], RESUME["level"]):
            from fieldlog.tui.screens.backsight import offer_check

            await offer_check(self)
        await run(self, resumed)
