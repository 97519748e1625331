"""Solve setups in journal order. One that lacks a point waits until a later one gives it."""

from collections import deque
from collections.abc import Collection, Iterable, Sequence

from fieldlog.journal.entries import Control
from fieldlog.reduction.intersection import intersect_targets
from fieldlog.reduction.local_adjustment import adjust_locally, suspect_warnings
from fieldlog.reduction.orientation import may_place_setup
from fieldlog.reduction.point_table import PointTable
from fieldlog.reduction.polar import place_sight
from fieldlog.reduction.recorded import ImportCheck
from fieldlog.reduction.results import (
    AcceptedPoint,
    LocalAdjustment,
    Results,
    SetupResult,
    SightResult,
    Source,
    TaskResult,
)
from fieldlog.reduction.sights import SetupSights
from fieldlog.reduction.station import grid_warnings, put_at_origin, solve_station
from fieldlog.reduction.ties import (
    adjusted_since,
    is_connected,
    needs_tying,
    sights_of_task,
    sights_to_tie,
)


class SetupSolver:
    def __init__(
        self, results: Results, check: ImportCheck | None, origins: Collection[int]
    ) -> None:
        """`origins` are the setups that an earlier pass had to put at 0, 0, 0."""
        self._results, self._check, self._origins = results, check, origins
        self.points = PointTable(results.points)
        self._occupied: set[str] = set()
        self._waiting: dict[str, dict[int, SetupResult]] = {}
        self._can_undo = True
        # The latest setup, while nothing earlier hangs on it: it can be solved again alone.
        self._open: SetupResult | None = None

    def give(self, control: Control, entry: int) -> None:
        """Coordinates that hold from here on."""
        self.points.give(control, entry)
        self._wake([control.name])
        self._open = None

    def add_design_points(self, points: Sequence[AcceptedPoint], code: str) -> None:
        """Plain sights can still be added to the latest setup, but it cannot be solved again."""
        for point in points:
            self.points.set_design(point, code)
        for setup in _setups_checked_by(points, self._results):
            self._reduce(setup)
        self._can_undo = False
        if self._wake(self.points.take_fresh()):
            self._open = None

    def solve(self, setup: SetupResult) -> set[str] | None:
        """The names that it determined, or None if it also let earlier setups be solved."""
        if self._check and (station := self._check.check_station(setup, self._results)):
            self.give(station, setup.number)
        self.points.checkpoint()
        self._can_undo = True
        if setup.number in self._origins:
            put_at_origin(setup, self._results, self.points)
        solve_station(setup, self._results, self.points)
        self._reduce(setup)
        names = self.points.take_fresh()
        if not setup.is_solved or setup.axis_height is None:
            for name in _needs(setup):
                self._waiting.setdefault(name, {})[setup.number] = setup
        woke = self._wake(names)
        self._open = None if woke else setup
        return None if woke else set(names)

    def solve_again(self, setup: SetupResult) -> set[str] | None:
        """After a new sight that may move the setup. None if everything must be recomputed."""
        if setup is not self._open or not self._can_undo:
            return None
        undone = self.points.undo()
        for name in _needs(setup):
            self._waiting.get(name, {}).pop(setup.number, None)
        setup.forget()
        names = self.solve(setup)
        return None if names is None else names.union(undone)

    def add_alone(self, setup: SetupResult, sight: SightResult) -> set[str] | None:
        """The constant-time path, for a sight that cannot move the setup or another sight."""
        if setup is not self._open:
            return None
        place_sight(sight, setup, self._results)
        SetupSights(setup, self._results, self.points).reduce_alone(sight)
        names = self.points.take_fresh()
        return None if self._wake(names) else set(names)

    def adjust_jointly(self, task: TaskResult) -> None:
        """Before its setups are solved, so that its points come from all of their sights."""
        if sights := sights_of_task(task):
            free = adjusted_since(task, self._results)
            task.solution = self._tie(sights, task.number, robust=False, free=free)
        self._open = None

    def finish_import(self, setups: Sequence[SetupResult]) -> None:
        """Tie together those that could not be solved one by one, or else assume an origin."""
        if any(is_connected(setup, self._results) for setup in setups):
            self._tie_together(list(filter(needs_tying, setups)))
        elif first := next((setup for setup in setups if setup.sights), None):
            put_at_origin(first, self._results, self.points)
            self._reduce(first)
            self._wake(self.points.take_fresh())
            self._open = None

    def _tie_together(self, unsolved: Sequence[SetupResult]) -> None:
        if not (sights := sights_to_tie(unsolved, self._results)):
            return
        solution = self._tie(sights, unsolved[0].number, robust=True)
        if solution.adjustment:
            units = self._results.settings.units
            unsolved[0].station_warnings += suspect_warnings(
                solution.adjustment, units, left_out=True
            )
        for setup in unsolved:
            if setup.position is None:
                setup.solution, setup.name_in_solution = solution, setup.entry.station or ""
        self._open = None

    def _tie(
        self, sights: Sequence[SightResult], entry: int, *, robust: bool, free: Collection[str] = ()
    ) -> LocalAdjustment:
        results = self._results
        solution = adjust_locally(sights, results, free=free, robust=robust)
        points = solution.adjustment.points if solution.adjustment else {}
        source = Source("tied", entry, any(results.point(n).is_assumed for n in points), solution)
        for name, point in points.items():
            if results.is_name_taken(name):
                self.points.set_if_unknown(name, point.position, point.height, source)
        self._wake(self.points.take_fresh())
        return solution

    def _reduce(self, setup: SetupResult) -> None:
        results = self._results
        if setup.position and setup.entry.station:
            self._occupied.add(setup.entry.station)
        if setup.position and (grid := results.scale_model.grid):
            setup.grid_warnings = grid_warnings(grid, setup.position)
        for sight in setup.sights:
            if sight.use != "void":
                place_sight(sight, setup, results)
        if self._check:
            self._check.check_sights(setup)
        SetupSights(setup, results, self.points).reduce_all()
        if setup.is_solved:
            intersect_targets(setup, results, self.points, self._occupied)

    def _wake(self, names: Iterable[str]) -> bool:
        """Try again the setups that wait for these names. True if any got further."""
        queue, woke = deque(names), False
        while queue and self._waiting:
            for setup in list(self._waiting.get(queue.popleft(), {}).values()):
                if solve_station(setup, self._results, self.points):
                    self._reduce(setup)
                    queue.extend(self.points.take_fresh())
                    woke = True
        return woke


def _needs(setup: SetupResult) -> set[str]:
    entry = setup.entry
    names = {s.entry.target for s in setup.sights if may_place_setup(entry, s.entry)}
    return names.union(name for name in (entry.station, entry.backsight) if name)


def _setups_checked_by(points: Sequence[AcceptedPoint], results: Results) -> list[SetupResult]:
    """The solved ones whose sights on these points hang on where those are."""
    sights = (s for point in points for s in results.names.sighted.get(point.name, []))
    setups = (s.setup for s in sights if s.entry.role != "stake" or s.distance is None)
    return [setup for setup in dict.fromkeys(setups) if setup and setup.is_solved]
