"""Solving setups in journal order. One that lacks a point waits until a later one gives it."""

from collections import deque
from collections.abc import Collection, Iterable, Sequence

from fieldlog.adjustment.diagnostics.words import suspect_in_words
from fieldlog.geodesy.polar import Position
from fieldlog.journal.entries import Control, DesignPoints, TieIn
from fieldlog.reduction.grid_checks import doubts_near
from fieldlog.reduction.orientation import may_place_setup
from fieldlog.reduction.point_table import PointTable
from fieldlog.reduction.polar import Sighting
from fieldlog.reduction.recorded import ImportCheck
from fieldlog.reduction.resection import adjust_locally, rays_to, sights_to_tie, with_backsights
from fieldlog.reduction.results import (
    AcceptedPoint,
    LocalAdjustment,
    Results,
    SetupResult,
    SightResult,
    Source,
    TaskResult,
)
from fieldlog.reduction.station import Placing


class Solver:
    def __init__(
        self, results: Results, trial: ImportCheck | None, origins: Collection[int]
    ) -> None:
        """`origins` are the setups that an earlier pass had to put at 0, 0, 0."""
        self._origins = origins
        self._results = results
        self._trial = trial
        self._points = PointTable(results.points)
        self._placing = Placing(results, self._points)
        self._occupied: set[str] = set()
        self._waiting: dict[str, dict[int, SetupResult]] = {}
        self._can_undo = True
        # The latest setup, while nothing earlier hangs on it: it can be solved again alone.
        self._open: SetupResult | None = None

    def give(self, control: Control, entry: int) -> None:
        self._points.give(control, entry)
        if control.in_order:
            self._wake([control.name])
            self._open = None

    def hold(self, held: AcceptedPoint) -> None:
        self._points.fix(*held)
        self._points.take_fresh()

    def reserve(self, pegs: DesignPoints, entry: int) -> None:
        """A setup is solved whole, and so before the pegs that were defined while it stood."""
        for peg in pegs.pegs:
            self._points.reserved.setdefault(peg.name, entry)

    def design(self, points: Sequence[AcceptedPoint], code: str) -> None:
        """Plain sights can still be added to the latest setup, but it cannot be solved again."""
        for point in points:
            self._points.design(point, code)
        sights = (s for point in points for s in self._results.names.sighted.get(point.name, []))
        needing = (s.setup for s in sights if s.entry.role != "stake" or s.distance is None)
        for setup in dict.fromkeys(needing):
            if setup and setup.is_solved:
                self._reduce(setup)
        self._can_undo = False
        if self._wake(self._points.take_fresh()):
            self._open = None

    def solve(self, setup: SetupResult) -> set[str] | None:
        """The names that it settled, or None if it also let earlier setups be solved."""
        if self._trial and (station := self._trial.try_station(setup, self._results)):
            self.give(station, setup.number)
        self._points.mark()
        self._can_undo = True
        if setup.number in self._origins:
            self._put_at_origin(setup)
        self._place(setup)
        self._reduce(setup)
        settled = self._points.take_fresh()
        self._wait(setup)
        woke = self._wake(settled)
        self._open = None if woke else setup
        return None if woke else set(settled)

    def solve_again(self, setup: SetupResult) -> set[str] | None:
        """After a new sight that may move the setup. None if everything must be recomputed."""
        if setup is not self._open or not self._can_undo:
            return None
        undone = self._points.undo()
        for name in self._needs(setup):
            self._waiting.get(name, {}).pop(setup.number, None)
        setup.forget()
        settled = self.solve(setup)
        return None if settled is None else settled.union(undone)

    def add_alone(self, setup: SetupResult, sight: SightResult) -> set[str] | None:
        """The constant-time path, for a sight that cannot move the setup or another sight."""
        if setup is not self._open:
            return None
        sighting = Sighting(setup, self._results, self._points)
        sighting.place(sight)
        sighting.reduce_alone(sight)
        settled = self._points.take_fresh()
        return None if self._wake(settled) else set(settled)

    def adjust_figure(self, task: TaskResult) -> None:
        """Before its setups are solved, so that its points come from all of their sights."""
        placing = [s for setup in task.setups for s in setup.checks if s.entry.role == "backsight"]
        sights = sorted({*task.sights, *placing}, key=lambda sight: sight.number)
        if sights:
            # An adjustment that was accepted later is no check on the sights that it came from.
            tie = task.entry
            own = (tie.first, tie.second, tie.auxiliary or "") if isinstance(tie, TieIn) else ()
            points = filter(None, map(self._results.points.get, own))
            free = [point.name for point in points if point.was_adjusted_after(task.number)]
            task.solution = self._tie(sights, task.number, robust=False, free=free)
        self._open = None

    def tie_together(self, setups: Sequence[SetupResult]) -> None:
        """An imported file's setups that could not be solved one by one."""
        unsolved = [s for s in setups if not s.is_solved and s.entry.station and not s.entry.stands]
        if not any(self._is_connected(setup) for setup in setups):
            return
        if sights := sights_to_tie(unsolved, self._results):
            fix = self._tie(sights, unsolved[0].number, robust=True)
            if fix.adjustment:
                units = self._results.settings.units
                said = [suspect_in_words(suspect, units) for suspect in fix.adjustment.suspects]
                unsolved[0].station_warnings += [
                    f"{words} It is left out." for words in dict.fromkeys(said)
                ]
            for setup in unsolved:
                if setup.position is None:
                    setup.solution, setup.name_in_solution = fix, setup.entry.station or ""
            self._open = None

    def _tie(
        self, sights: Sequence[SightResult], entry: int, *, robust: bool, free: Collection[str] = ()
    ) -> LocalAdjustment:
        fix = adjust_locally(sights, self._results, free=free, robust=robust)
        points = fix.adjustment.points if fix.adjustment else {}
        source = Source("tied", entry, any(map(self._placing.is_assumed, points)), fix)
        for name, point in points.items():
            if self._results.is_name_taken(name):
                self._points.fix(name, point.position, point.height, source)
        self._wake(self._points.take_fresh())
        return fix

    def assume_origin(self, setups: Sequence[SetupResult]) -> None:
        """Put an imported file that connects to nothing known at 0, 0, 0 on its own circle."""
        first = next((setup for setup in setups if setup.sights), None)
        if first is None or any(self._is_connected(setup) for setup in setups):
            return
        self._put_at_origin(first)
        self._reduce(first)
        self._wake(self._points.take_fresh())
        self._open = None

    def _put_at_origin(self, first: SetupResult) -> None:
        first.position, first.assumed, first.is_origin = Position(0.0, 0.0), True, True
        self._place(first)
        if first.orientation is None:
            first.orientation = 0.0
        if first.axis_height is None:
            first.height, first.axis_height = 0.0, first.entry.instrument_height or 0.0
        first.station_warnings.append(
            "Nothing in the file is a known point, so this station is put at 0, 0, 0. "
            "Import or type the control points, and everything will move to them."
        )
        if first.entry.station is not None:
            source = Source("assumed", first.number, assumed=True)
            self._points.fix(first.entry.station, first.position, first.height, source)

    def _is_connected(self, setup: SetupResult) -> bool:
        return setup.position is not None or any(
            self._results.position_of(sight.entry.target) for sight in setup.sights
        )

    def _place(self, setup: SetupResult) -> bool:
        found = self._placing.place(setup)
        if setup.position is not None and setup.entry.station:
            self._occupied.add(setup.entry.station)
        return found

    def _reduce(self, setup: SetupResult) -> None:
        if (grid := self._results.scale_model.grid) and setup.position:
            setup.grid_warnings = doubts_near(grid, setup.position)
        sighting = Sighting(setup, self._results, self._points)
        for sight in setup.sights:
            if sight.use != "void":
                sighting.place(sight)
        if self._trial:
            self._trial.try_sights(setup)
        sighting.reduce_all()
        if setup.is_solved:
            rays = (s for s in setup.sights if s.distance is None and s.use in ("angles", "check"))
            for name in dict.fromkeys(s.entry.target for s in rays if s.entry.role == "detail"):
                self._intersect(name, setup)

    def _intersect(self, name: str, setup: SetupResult) -> None:
        """Each new ray improves an intersected point, until something is built on it."""
        results = self._results
        point = results.points.get(name)
        if point and point.position_from:
            is_used = name in self._occupied or any(
                s.use == "backsight" for s in results.names.sighted[name]
            )
            if point.position_from.method != "intersected" or is_used:
                return
        if not (rays := rays_to(name, results)):
            return
        fix = adjust_locally(with_backsights(rays), results, free=[name])
        found = fix.adjustment and fix.adjustment.points.get(name)
        if found and found.position:
            assumed = any(ray.setup and ray.setup.assumed for ray in rays)
            source = Source("intersected", rays[-1].number, assumed, fix)
            self._points.improve(name, found.position, found.height, source)
            if fix.weaknesses and found.ellipse95:
                setup.sight_warnings.append(
                    f"The rays so far fix {name} only within "
                    f"{results.settings.units.with_unit(found.ellipse95.major)}. "
                    "Sight it from another side before anything is built on it."
                )

    def _needs(self, setup: SetupResult) -> set[str]:
        entry = setup.entry
        names = {s.entry.target for s in setup.sights if may_place_setup(entry, s.entry)}
        return names.union(name for name in (entry.station, entry.backsight) if name)

    def _wait(self, setup: SetupResult) -> None:
        if not setup.is_solved or setup.axis_height is None:
            for name in self._needs(setup):
                self._waiting.setdefault(name, {})[setup.number] = setup

    def _wake(self, names: Iterable[str]) -> bool:
        """Try again the setups that wait for these names. True if any got further."""
        queue, woke = deque(names), False
        while queue and self._waiting:
            for setup in list(self._waiting.get(queue.popleft(), {}).values()):
                if self._place(setup):
                    self._reduce(setup)
                    queue.extend(self._points.take_fresh())
                    woke = True
        return woke
