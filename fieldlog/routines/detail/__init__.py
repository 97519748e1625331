"""Detail survey: polar shots of new points, with codes, linework and hidden points."""

from fieldlog.routines.routine import HOME, Item, Resume, Routine, loader

_lazy = loader(__name__)
_SURVEY = _lazy("screens.shots.SurveyScreen")

ROUTINE = Routine(
    menus={HOME: [Item("Survey", _SURVEY, "orientation", "5")]},
    resumes=[Resume("survey", _SURVEY, "orientation")],
)
