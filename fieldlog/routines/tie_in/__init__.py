"""Tying a survey to the grid: a first traverse point and its bearing, from known points."""

from fieldlog.journal.entries import TieIn
from fieldlog.routines.routine import SET_UP, Item, Routine, loader

_lazy = loader(__name__)

ROUTINE = Routine(
    entries=[TieIn],
    menus={SET_UP: [Item("Tie in a survey", _lazy("screen.start"), "instrument")]},
    title=_lazy("report.title"),
    findings=_lazy("report.findings"),
    sights=_lazy("steps.required_sights"),
    check=_lazy("steps.check"),
    screen=_lazy("screen.TieInScreen"),
)
