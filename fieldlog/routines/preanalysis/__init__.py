"""Predicting a network's precision before it is measured, and sharing out the pointings."""

from fieldlog.routines.routine import CONTROL_WORK, Item, Routine, loader
from fieldlog.routines.routine import HOME as HOME
from fieldlog.routines.routine import SET_UP as SET_UP
from fieldlog.routines.routine import STAKE_OUT as STAKE_OUT
from fieldlog.routines.routine import Menu as Menu
from fieldlog.routines.routine import Resume as Resume

_lazy = loader(__name__)

ROUTINE = Routine(menus={CONTROL_WORK: [Item("Plan before measuring", _lazy("screen.start"))]})
