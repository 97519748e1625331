"""Choose the sights of several setups, each too weak alone, that are to be adjusted together."""

from collections.abc import Sequence

from fieldlog.journal.entries import TieIn
from fieldlog.reduction.local_adjustment import with_backsights
from fieldlog.reduction.mean_sights import setups_sighting
from fieldlog.reduction.results import Results, SetupResult, SightResult, TaskResult


def sights_of_task(task: TaskResult) -> list[SightResult]:
    backsights = (s for setup in task.setups for s in setup.checks if s.entry.role == "backsight")
    return sorted({*task.sights, *backsights}, key=lambda sight: sight.number)


def adjusted_since(task: TaskResult, results: Results) -> list[str]:
    """A tie-in's own points that a later adjustment holds. That is no check on their sights."""
    tie = task.entry
    own = (tie.first, tie.second, tie.auxiliary) if isinstance(tie, TieIn) else ()
    return [name for name in own if name and results.point(name).was_adjusted_after(task.number)]


def is_connected(setup: SetupResult, results: Results) -> bool:
    targets = (sight.entry.target for sight in setup.sights)
    return setup.position is not None or any(map(results.position_of, targets))


def needs_tying(setup: SetupResult) -> bool:
    return not setup.is_solved and bool(setup.entry.station) and not setup.entry.stands


def sights_to_tie(unsolved: Sequence[SetupResult], results: Results) -> list[SightResult]:
    """Those that link the setups to one another and to control."""
    own = [s for setup in unsolved for s in setup.sights if s.use != "void" and not s.entry.stands]
    stations = {setup.entry.station for setup in unsolved}
    times_sighted = setups_sighting(own)
    rays = _from_solved_setups({*times_sighted, *stations}, results)
    times_sighted.update(ray.entry.target for ray in rays)

    def is_link(name: str) -> bool:
        return name in stations or times_sighted[name] > 1 or bool(results.position_of(name))

    return with_backsights([*(sight for sight in own if is_link(sight.entry.target)), *rays])


def _from_solved_setups(names: set[str | None], results: Results) -> list[SightResult]:
    """The sights on those of the names that have no position."""
    unknown = (name for name in names if name and not results.position_of(name))
    sights = (sight for name in unknown for sight in results.names.sighted.get(name, []))
    return [sight for sight in sights if sight.setup and sight.setup.is_solved]
