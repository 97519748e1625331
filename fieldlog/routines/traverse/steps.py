"""Running a traverse: backsight, foresight, move up. Its sights are taken as a `SightSequence`."""

from fieldlog.errors import InputError
from fieldlog.field.session import FieldSession
from fieldlog.job import corrections
from fieldlog.journal.entries import (
    AnyEntry,
    Ending,
    ToleranceOverride,
    Traverse,
    TraverseAccepted,
    TraverseExtension,
    TraverseMethod,
)
from fieldlog.reduction.names import known_position
from fieldlog.reduction.results import TaskResult
from fieldlog.reduction.traverse import close_traverse
from fieldlog.reduction.traverse_checks import judge_traverse

_SIDE_SHOTS = ("polar", "staked", "designed")


def _traverse_of(task: TaskResult) -> Traverse:
    if not isinstance(task.entry, Traverse):
        raise InputError("That is not a traverse.")
    return task.entry


def go_on(
    field: FieldSession, task: TaskResult, foresight: str, closing_target: str | None = None
) -> None:
    """Name the next station. A known one closes the traverse, on a bearing if it has a target."""
    route, results = _traverse_of(task).route, field.results
    if foresight in route[-2:] or foresight in route[2:]:
        raise InputError(f"{foresight} is in this traverse already.", "Name the next point.")
    names, is_known = [foresight], results.position_of(foresight) is not None
    if closing_target is not None:
        if not is_known or closing_target in (foresight, route[-1]):
            raise InputError("A closing sight is from a known point to another.", "Leave it empty.")
        known_position(results, closing_target)
        names.append(closing_target)
    elif is_known and foresight not in route:
        # A side shot is no better than the traverse, so closing on it would check nothing.
        source = results.points[foresight].position_from
        is_known = source is not None and source.method not in _SIDE_SHOTS
    ending: Ending = "bearing" if closing_target else "point" if is_known else "running"
    field.append(TraverseExtension(traverse=task.record.id, names=tuple(names), ending=ending))


def leave_open(field: FieldSession, task: TaskResult) -> None:
    field.append(TraverseExtension(traverse=task.record.id, names=(), ending="open"))


def accept_traverse(
    field: FieldSession, task: TaskResult, method: TraverseMethod, *, accepting: str | None = None
) -> None:
    """Out of tolerance, it needs `accepting`: the reason. An earlier acceptance is replaced."""
    traverse, results = _traverse_of(task), field.results
    if traverse.is_compass and method == "least-squares":
        raise InputError("A compass traverse is adjusted by the compass rule.")
    checks = judge_traverse(
        close_traverse(task, traverse, results), traverse, results.settings.units
    )
    entries: list[AnyEntry] = []
    if failed := next((check for check in checks if check.ok is False), None):
        if accepting is None:
            raise InputError(failed.text, "Find the error, or accept it with a reason.")
        entries.append(
            ToleranceOverride(subject=task.record.id, verdict=failed.text, reason=accepting)
        )
    if earlier := results.acceptances_of(task.record.id):
        entries += corrections.void(results, earlier, "accepted anew")
    field.append(*entries, TraverseAccepted(traverse=task.record.id, method=method))
