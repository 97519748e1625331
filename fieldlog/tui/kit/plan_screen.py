"""The plan, over the whole screen."""

from collections.abc import Iterator

from textual.widget import Widget

from fieldlog.documents.site_drawing import SiteDrawing
from fieldlog.documents.words import counted
from fieldlog.tui.kit.app_state import AppState
from fieldlog.tui.kit.job_screen import JobScreen
from fieldlog.tui.kit.keys import Key
from fieldlog.tui.kit.widgets.plan import LEGEND, Plan
from fieldlog.tui.kit.widgets.text import Tone


class PlanScreen(JobScreen):
    HELP_TEXT = "North is up, and both axes have the same scale."

    def __init__(self, app_state: AppState, target: str | None = None) -> None:
        super().__init__(app_state)
        self._plan, self._target = Plan(), target

    def parts(self) -> Iterator[Widget]:
        yield self._plan

    def keys(self) -> list[Key]:
        return [*self._plan.keys(labelled=True), Key("escape,f8", "Back", self.leave)]

    def redraw(self) -> tuple[str, Tone]:
        self.head("Plan: the arrows pan", counted(len(self.results.points), "point"))
        self._plan.show(SiteDrawing(self.results, self._target), self.units.lengths)
        return LEGEND, ""
