"""Detail survey: polar shots of new points, with codes, linework and hidden points."""

from fieldlog.routines.routine import CONTROL_WORK as CONTROL_WORK
from fieldlog.routines.routine import HOME, Item, Resume, Routine, loader
from fieldlog.routines.routine import SET_UP as SET_UP
from fieldlog.routines.routine import STAKE_OUT as STAKE_OUT
from fieldlog.routines.routine import Menu as Menu

_lazy = loader(__name__)
_SURVEY = _lazy("screens.shots.SurveyScreen")

ROUTINE = Routine(
    menus={HOME: [Item("Survey", _SURVEY, "orientation", "5")]},
    resumes=[Resume("survey", _SURVEY, "orientation")],
)
