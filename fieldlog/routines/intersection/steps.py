"""The sights that one station of an intersection asks for: angles only, in both faces."""

from fieldlog.journal.entries import Intersection
from fieldlog.reduction.results import Results
from fieldlog.routines.required_sights import RequiredSight, in_both_faces, refuse_repeated_names


def required_sights(task: Intersection) -> list[RequiredSight]:
    return in_both_faces([RequiredSight(task.station, task.target, ranged=False)])


def check(task: Intersection, results: Results) -> None:
    refuse_repeated_names(task.station, task.target)
