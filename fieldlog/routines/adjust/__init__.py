"""Adjusting the whole job by least squares, and accepting the result."""

from fieldlog.journal.entries import AdjustmentAccepted
from fieldlog.routines.routine import CONTROL_WORK, Item, Routine, loader
from fieldlog.routines.routine import HOME as HOME
from fieldlog.routines.routine import SET_UP as SET_UP
from fieldlog.routines.routine import STAKE_OUT as STAKE_OUT
from fieldlog.routines.routine import Menu as Menu
from fieldlog.routines.routine import Resume as Resume

_lazy = loader(__name__)

ROUTINE = Routine(
    entries=[AdjustmentAccepted],
    menus={CONTROL_WORK: [Item("Adjust the whole job", _lazy("screen.AdjustScreen"))]},
    describe=lambda *_: "Accepted the adjustment of the whole job",
    details=_lazy("report.details"),
    log=_lazy("report.log"),
)
