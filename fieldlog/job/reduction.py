"""From a journal to its results: all at once, or one new entry at a time."""

from collections.abc import Sequence
from itertools import groupby

from fieldlog.job.amended import amend
from fieldlog.job.azimuths import find_azimuth, give_bearing
from fieldlog.job.entries import (
    Breach,
    Connection,
    Control,
    Correction,
    Pole,
    Progress,
    Restore,
    Settings,
    Setup,
    Sight,
    Stake,
    Void,
    Weather,
)
from fieldlog.job.entry import Task
from fieldlog.job.means import reduce_reading
from fieldlog.job.orientation import may_place_setup
from fieldlog.job.records import Record
from fieldlog.job.reproduction import Trial
from fieldlog.job.results import Changed, Results, SetupResult, SightResult, StakeResult, TaskResult
from fieldlog.job.sky_entries import ClockCheck, North, Oriented
from fieldlog.job.solver import Solver
from fieldlog.job.tasks import Figure, Heighting


def reduce(records: Sequence[Record], trial: Trial | None = None) -> Results:
    return Reduction(records, trial).results


class Reduction:
    def __init__(self, records: Sequence[Record], trial: Trial | None = None) -> None:
        self.results = Results(amend(records))
        chosen = (r.entry for r in reversed(records) if isinstance(r.entry, Settings))
        self.results.settings = next(chosen, Settings())
        self.results.ground = self.results.settings.ground
        self._solver = Solver(self.results, trial)
        self._given_at: dict[str, int] = {}
        steps = [
            record for record in self.results.journal.records.values() if self._take_in(record)
        ]
        for task in self.results.tasks.values():
            if isinstance(task.task, North):
                task.azimuth = find_azimuth(task, task.task, self.results)
                give_bearing(
                    task.sights, task.azimuth, orients=task.record.id in self.results.oriented
                )
        for imported, run in groupby(steps, key=lambda record: record.imported):
            setups = [setup for record in run if (setup := self._step(record))]
            if imported:
                self._solver.tie_together(setups)
                self._solver.assume_origin(setups)

    def extend(self, record: Record, changed: Changed) -> bool:
        """Take in one more record. False if the whole journal must be reduced again instead."""
        entry, results = record.entry, self.results
        if record.imported or isinstance(entry, Settings | Correction | Void | Restore):
            return False
        if isinstance(entry, Figure | North | ClockCheck | Oriented):
            return False
        if isinstance(entry, Sight) and self._is_solved_with_others(entry):
            return False
        if isinstance(entry, Control) and not self._is_news(entry.name):
            return False
        results.journal.records[record.id] = record
        is_step = self._take_in(record)
        names: set[str] | None = set()
        if isinstance(entry, Control):
            names = None if is_step else {entry.name}
        elif isinstance(entry, Setup):
            changed.setups.add(record.number)
            names = self._solver.solve(results.setups[record.number])
        elif isinstance(entry, Sight):
            names = self._extend_setup(results.sights[record.number], changed)
        elif isinstance(entry, Stake):
            sight = results.sights[results.journal.records[entry.sight].number]
            names = self._extend_setup(sight, changed)
        changed.points.update(names or ())
        return names is not None

    def _is_solved_with_others(self, sight: Sight) -> bool:
        setup = self.results.journal.records[sight.setup].entry if sight.setup else None
        is_placing = isinstance(setup, Setup) and sight.role == "backsight"
        tasks = (sight.task, getattr(setup, "task", None) if is_placing else None)
        return any(
            isinstance(self.results.journal.records[t].entry, Figure | North) for t in tasks if t
        )

    def _is_news(self, name: str) -> bool:
        named = (setup.setup.backsight for setup in self.results.setups.values())
        return not self.results.is_name_taken(name) and name not in named

    def _extend_setup(self, result: SightResult, changed: Changed) -> set[str] | None:
        setup, sight = result.setup, result.sight
        changed.sights.add(result.number)
        if setup is None or result.use == "void":
            return set()
        changed.setups.add(setup.number)
        is_repeat = sight.role == "detail" and any(
            other.setup is setup or result.distance is None
            for other in self.results.sighted[sight.target][:-1]
        )
        is_last = result is setup.sights[-1]
        names = sight.target, result.stake.stake.name if result.stake else ""
        sources = [point.position_from for point in map(self.results.points.get, names) if point]
        # Points are intersected after all of a setup's sights, and a bare circle resected by any.
        is_tangled = setup.setup.orientation == "circle" or any(
            s and s.method == "intersected" for s in sources
        )
        if is_last and not (is_repeat or is_tangled or may_place_setup(setup.setup, sight)):
            return self._solver.add_alone(setup, result)
        changed.sights.update(other.number for other in setup.sights)
        return self._solver.solve_again(setup)

    def _step(self, record: Record) -> SetupResult | None:
        if isinstance(record.entry, Control):
            if record.number > self._given_at.get(record.entry.name, 0):
                self._solver.give(record.entry, record.number)
            return None
        if isinstance(record.entry, Figure):
            self._solver.adjust_figure(self.results.tasks[record.id])
            return None
        setup = self.results.setups[record.number]
        self._solver.solve(setup)
        return setup

    def _take_in(self, record: Record) -> bool:
        """File the record. True if it is a step that must be taken in journal order."""
        entry, results = record.entry, self.results
        void = results.journal.is_void(record)
        if isinstance(entry, Sight):
            self._take_sight(record, entry, void)
        elif isinstance(entry, Setup):
            setup = results.setups[record.number] = SetupResult(record, entry, void)
            if not record.imported:
                # The instrument was moved, so an earlier setup never becomes current again.
                results.current_setup = None if void else setup
            if entry.station and not void:
                results.stations.add(entry.station)
            if task := results.tasks.get(entry.task or ""):
                task.setups += [] if void else [setup]
                setup.is_for_heights = isinstance(task.task, Heighting)
            return not void
        elif void:
            pass
        elif isinstance(entry, Control):
            if entry.in_order:
                return True
            self._given_at[entry.name] = record.number
            self._solver.give(entry, record.number)
        elif isinstance(entry, Task):
            results.tasks[record.id] = TaskResult(record, entry)
            return isinstance(entry, Figure)
        elif isinstance(entry, Stake):
            sight = results.sights[results.journal.records[entry.sight].number]
            sight.stake = results.stakes[record.number] = StakeResult(record, entry, sight)
        else:
            self._take_state(record)
        return False

    def _take_sight(self, record: Record, sight: Sight, void: bool) -> None:
        results = self.results
        setup = results.setups[results.journal.records[sight.setup].number] if sight.setup else None
        result = results.sights[record.number] = SightResult(record, sight, setup)
        if setup:
            setup.sights.append(result)
        if void:
            result.use = "void"
        else:
            reduce_reading(result, results.settings.refraction)
            if sight.task:
                results.tasks[sight.task].sights.append(result)
            if setup and sight.role in ("backsight", "benchmark", "check"):
                setup.checks.append(result)
            if sight.role != "sky":
                results.sighted.setdefault(sight.target, []).append(result)

    def _take_state(self, record: Record) -> None:
        match record.entry:
            case Pole() as pole:
                self.results.pole = pole
            case Connection() as connection:
                self.results.connection = connection
            case Weather() as weather:
                self.results.weather, self.results.weather_time = weather, record.time
            case Progress() as progress:
                self.results.progress = progress
                if progress.routine:
                    self.results.routine_states[progress.routine] = progress.state
            case ClockCheck():
                self.results.clocks.append(record)
            case Oriented() as oriented:
                self.results.oriented.add(oriented.task)
            case Breach() as breach:
                self.results.breaches[breach.subject] = record
