"""Leading through any task that is a list of sights, and resuming it after a break."""

from fieldlog.routines.routine import CONTROL_WORK, SET_UP, Resume, Routine, loader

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
