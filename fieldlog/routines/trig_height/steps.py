"""The sights that each method of trigonometric heighting asks for."""

from fieldlog.errors import InputError
from fieldlog.journal.entries import TrigHeight
from fieldlog.reduction.results import Results
from fieldlog.routines.required_sights import RequiredSight, in_both_faces, refuse_repeated_names


def required_sights(task: TrigHeight) -> list[RequiredSight]:
    if task.method == "middle":
        return in_both_faces([RequiredSight(None, name, True) for name in (task.start, task.end)])
    sights = in_both_faces([RequiredSight(task.start, task.end, task.ranged)])
    if task.method == "reciprocal":
        sights += in_both_faces([RequiredSight(task.end, task.start, task.ranged)])
    return sights


def check(task: TrigHeight, results: Results) -> None:
    refuse_repeated_names(task.start, task.end)
    if not task.ranged and task.method != "middle":
        for name in (task.start, task.end):
            if results.position_of(name) is None:
                raise InputError(f"{name} has no known position.", "Measure the distance.")
