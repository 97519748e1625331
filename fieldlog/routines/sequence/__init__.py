"""Leading through any task that is a list of sights, and resuming it after a break."""

from fieldlog.routines.routine import CONTROL_WORK, SET_UP, Resume, Routine, loader
from fieldlog.routines.routine import HOME as HOME
from fieldlog.routines.routine import STAKE_OUT as STAKE_OUT
from fieldlog.routines.routine import Item as Item
from fieldlog.routines.routine import Menu as Menu

_lazy = loader(__name__)

ROUTINE = Routine(
    resumes=[
        Resume(
            "task",
            _lazy("screen.resume"),
            "instrument",
            unfinished=_lazy("steps.unfinished"),
            offered_in=[SET_UP, CONTROL_WORK],
        )
    ]
)
