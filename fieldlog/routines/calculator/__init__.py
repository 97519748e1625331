"""Ties, areas, and grid and geographic coordinates, from the job's points."""

from fieldlog.journal.entries import Measure
from fieldlog.routines.routine import CONTROL_WORK as CONTROL_WORK
from fieldlog.routines.routine import HOME as HOME
from fieldlog.routines.routine import SET_UP as SET_UP
from fieldlog.routines.routine import STAKE_OUT as STAKE_OUT
from fieldlog.routines.routine import Item as Item
from fieldlog.routines.routine import Menu as Menu
from fieldlog.routines.routine import Resume as Resume
from fieldlog.routines.routine import Routine, loader

_lazy = loader(__name__)

ROUTINE = Routine(entries=[Measure], title=_lazy("report.title"), findings=_lazy("report.findings"))
