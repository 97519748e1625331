"""Solving setups in journal order. One that lacks a point waits until a later one gives it."""

from collections import deque
from collections.abc import Iterable, Sequence

from fieldlog.geodesy.polar import Position
from fieldlog.job.entries import Control
from fieldlog.job.orientation import find_axis_height, may_place_setup, orient, reference_targets
from fieldlog.job.point_table import PointTable
from fieldlog.job.reproduction import Trial
from fieldlog.job.results import Results, SetupResult, SightResult, Source
from fieldlog.job.sighting import Sighting


class Solver:
    def __init__(self, results: Results, trial: Trial | None = None) -> None:
        self._results = results
        self._trial = trial
        self._points = PointTable(results.points)
        self._waiting: dict[str, dict[int, SetupResult]] = {}
        # The latest setup, while nothing earlier hangs on it: it can be solved again alone.
        self._open: SetupResult | None = None

    def give(self, control: Control, entry: int) -> None:
        self._points.give(control, entry)
        if control.in_order:
            self._wake([control.name])
            self._open = None

    def solve(self, setup: SetupResult) -> set[str] | None:
        """The names that it settled, or None if it also let earlier setups be solved."""
        if self._trial and (station := self._trial.try_station(setup, self._results)):
            self.give(station, setup.number)
        self._points.mark()
        self._place(setup)
        self._reduce(setup)
        settled = self._points.take_fresh()
        self._wait(setup)
        woke = self._wake(settled)
        self._open = None if woke else setup
        return None if woke else set(settled)

    def solve_again(self, setup: SetupResult) -> set[str] | None:
        """After a new sight that may move the setup. None if everything must be recomputed."""
        if setup is not self._open:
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

    def assume_origin(self, setups: Sequence[SetupResult]) -> None:
        """Put an imported file that connects to nothing known at 0, 0, 0 on its own circle."""
        first = next((setup for setup in setups if setup.sights), None)
        if first is None or any(self._is_connected(setup) for setup in setups):
            return
        first.position, first.assumed = Position(0.0, 0.0), True
        orient(first, reference_targets(first), self._results)
        if first.orientation is None:
            first.orientation = 0.0
        if first.axis_height is None:
            first.height, first.axis_height = 0.0, first.setup.instrument_height or 0.0
        first.station_warnings.append(
            "Nothing in the file is a known point, so this station is put at 0, 0, 0. "
            "Import or type the control points, and everything will move to them."
        )
        if first.setup.station is not None:
            source = Source("assumed", first.number, assumed=True)
            self._points.fix(first.setup.station, first.position, first.height, source)
        self._reduce(first)
        self._wake(self._points.take_fresh())
        self._open = None

    def _is_connected(self, setup: SetupResult) -> bool:
        return setup.position is not None or any(
            self._results.position_of(sight.sight.target) for sight in setup.sights
        )

    def _place(self, setup: SetupResult) -> bool:
        """Find what the setup still lacks. True if anything was found."""
        had = setup.position, setup.orientation, setup.axis_height
        self._take_station(setup)
        if setup.orientation is None or setup.axis_height is None:
            targets = reference_targets(setup)
            if setup.orientation is None and setup.position is not None:
                orient(setup, targets, self._results)
                setup.assumed |= any(self._is_assumed(name) for name in setup.backsights)
            if setup.axis_height is None:
                find_axis_height(setup, targets, self._results)
                self._give_station_height(setup)
        return had != (setup.position, setup.orientation, setup.axis_height)

    def _take_station(self, setup: SetupResult) -> None:
        entry = setup.setup
        position = self._results.position_of(entry.station)
        height = self._results.height_of(entry.station)
        if entry.stands and (recorded := entry.recorded):
            height = recorded.height
            if recorded.east is not None and recorded.north is not None:
                position = Position(recorded.east, recorded.north)
        if setup.position is None and position is not None:
            setup.position = position
            setup.assumed |= not entry.stands and self._is_assumed(entry.station)
        if setup.axis_height is None and height is not None:
            setup.height = height
            if entry.instrument_height is not None:
                setup.axis_height = height + entry.instrument_height

    def _give_station_height(self, setup: SetupResult) -> None:
        entry = setup.setup
        if setup.axis_height is not None and entry.instrument_height is not None:
            setup.height = setup.axis_height - entry.instrument_height
            if entry.station is not None:
                source = Source("trigonometric", setup.number, setup.assumed)
                self._points.fix(entry.station, None, setup.height, source)

    def _is_assumed(self, name: str | None) -> bool:
        point = self._results.points.get(name or "")
        return bool(point and point.position_from and point.position_from.assumed)

    def _reduce(self, setup: SetupResult) -> None:
        sighting = Sighting(setup, self._results, self._points)
        for sight in setup.sights:
            if sight.use != "void":
                sighting.place(sight)
        if self._trial:
            self._trial.try_sights(setup)
        sighting.reduce_all()

    def _needs(self, setup: SetupResult) -> set[str]:
        entry = setup.setup
        names = {s.sight.target for s in setup.sights if may_place_setup(entry, s.sight)}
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
