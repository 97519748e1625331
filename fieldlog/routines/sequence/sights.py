"""The sights that each kind of task calls for, in order."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from fieldlog.errors import InputError
from fieldlog.journal.entries import (
    AnyTask,
    Intersection,
    Role,
    Rounds,
    TieCase,
    TieIn,
    Traverse,
    TrigHeight,
)
from fieldlog.reduction.names import known_position
from fieldlog.reduction.results import Results

_MOST_SETS = 24


@dataclass(frozen=True)
class RequiredSight:
    """A `station` of None is anywhere. `own_setup` rules out a setup made for other work."""

    station: str | None
    target: str
    ranged: bool
    role: Role = "detail"
    face: int = 1
    set: int = 0
    own_setup: bool = False
    backsight: str | None = None
    needs_bearing: bool = False
    needs_zenith: bool = True


def calls_for(task: AnyTask, results: Results, *, is_new: bool = False) -> list[RequiredSight]:
    """For a new task, what cannot work is refused before anything is stored."""
    match task:
        case Rounds():
            if is_new:
                _check_rounds(task)
            calls = [RequiredSight(task.station, name, task.ranged) for name in task.targets]
            return [replace(c, set=n) for n in range(1, task.sets + 1) for c in _both_faces(calls)]
        case Intersection():
            if is_new:
                _all_different(task.station, task.target)
            return _both_faces([RequiredSight(task.station, task.target, ranged=False)])
        case TrigHeight():
            if is_new:
                _check_heighting(task, results)
            return _heighting(task)
        case Traverse():
            if is_new and task.is_observed:
                _check_traverse(task, results)
            return _traverse(task) if task.is_observed else []
        case TieIn():
            if is_new:
                _check_tie(task, results)
            return _tie_in(task)
    return []


def _both_faces(calls: Sequence[RequiredSight]) -> list[RequiredSight]:
    """Face two runs backward, which cancels a steady twist of the tripod."""
    return [*calls, *(replace(call, face=2, needs_bearing=False) for call in reversed(calls))]


def _traverse(traverse: Traverse) -> list[RequiredSight]:
    """The orientation targets need no prism. Each visit to a station has sets of its own."""
    route, calls = traverse.route, list[RequiredSight]()
    for at in range(1, len(route) - 1):
        is_closing = traverse.ending == "bearing" and at == len(route) - 2
        base = RequiredSight(
            route[at],
            "",
            True,
            own_setup=True,
            backsight=route[at - 1],
            needs_zenith=traverse.sets > 0,
        )
        pair = [
            replace(
                base,
                target=route[at - 1],
                role="backsight",
                ranged=at > 1 and not traverse.is_compass,
            ),
            replace(base, target=route[at + 1], ranged=not is_closing),
        ]
        first = 1 + _MOST_SETS * route[1:at].count(route[at])
        for number in range(first, first + max(traverse.sets, 1)):
            calls += [
                replace(call, set=number) for call in (_both_faces(pair) if traverse.sets else pair)
            ]
    return calls


def _check_traverse(traverse: Traverse, results: Results) -> None:
    _all_different(*traverse.route)
    for name in traverse.route[:2]:
        known_position(results, name)
    if results.position_of(traverse.route[2]):
        raise InputError(f"{traverse.route[2]} is a known point.", "Name the first new one.")


def _heighting(task: TrigHeight) -> list[RequiredSight]:
    if task.method == "middle":
        return _both_faces(
            [RequiredSight(None, name, ranged=True) for name in (task.start, task.end)]
        )
    calls = _both_faces([RequiredSight(task.start, task.end, task.ranged)])
    if task.method == "reciprocal":
        calls += _both_faces([RequiredSight(task.end, task.start, task.ranged)])
    return calls


# Each station with its targets, ending on the new point, where the survey goes on. A, B and C are
# the known points, P the auxiliary one, and 1 and 2 the traverse points. A + is a distance, and
# a ^ a grid bearing.
_TIES: dict[TieCase, dict[str, str]] = {
    "forward": {"A": "B 1", "B": "A 1", "1": "A B 2+"},
    "side": {"B": "A 1", "1": "A B 2+"},
    "resection": {"1": "A B C 2+"},
    "auxiliary": {"A": "B P 1", "P": "A 1+", "1": "A P+ 2+"},
    "two-bearings": {"1": "A^ B 2+"},
    "one-point": {"P": "A 1+", "1": "A^ P+ 2+"},
    "map": {"1": "2+^"},
}


def known_needed(case: TieCase) -> int:
    return sum(letter in "".join([*_TIES[case], *_TIES[case].values()]) for letter in "ABC")


def needs_auxiliary(case: TieCase) -> bool:
    return "P" in _TIES[case]


def _tie_in(tie: TieIn) -> list[RequiredSight]:
    names = dict(zip("ABC", tie.known, strict=False))
    names |= {"1": tie.first, "2": tie.second, "P": tie.auxiliary or "", "X": tie.check or ""}
    calls: list[RequiredSight] = []
    for station, targets in _TIES[tie.case].items():
        here = [
            RequiredSight(
                names[station],
                names[target[0]],
                "+" in target,
                "backsight",
                own_setup=True,
                needs_bearing="^" in target,
                needs_zenith=tie.faces == 2,
            )
            for target in targets.split() + ["X"] * bool(station == "1" and tie.check)
        ]
        calls += _both_faces(here) if tie.faces == 2 else here
    return calls


def _all_different(*names: str | None) -> None:
    given = [name for name in names if name]
    if repeated := next((name for name in given if given.count(name) > 1), None):
        raise InputError(f"{repeated} is named twice.", "Each point needs a name of its own.")


def _check_rounds(rounds: Rounds) -> None:
    _all_different(rounds.station, *rounds.targets)
    if len(rounds.targets) < 2:
        raise InputError("Rounds need two targets or more.", "Separate them with commas.")
    if not 1 <= rounds.sets <= _MOST_SETS:
        raise InputError(f"There cannot be {rounds.sets} sets.", f"Choose 1 to {_MOST_SETS}.")


def _check_heighting(task: TrigHeight, results: Results) -> None:
    _all_different(task.start, task.end)
    if not task.ranged and task.method != "middle":
        for name in (task.start, task.end):
            if results.position_of(name) is None:
                raise InputError(f"{name} has no known position.", "Measure the distance.")


def _check_tie(tie: TieIn, results: Results) -> None:
    _all_different(*tie.known, tie.first, tie.second, tie.auxiliary, tie.check)
    for name in filter(None, (*tie.known, tie.check)):
        known_position(results, name)
    for name in filter(None, (tie.first, tie.second, tie.auxiliary)):
        if results.position_of(name):
            raise InputError(
                f"{name} is a known point already.", "Give the new point another name."
            )
