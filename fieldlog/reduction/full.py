"""From a journal to its results: all at once, or one new entry at a time."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

from msgspec.structs import replace

from fieldlog.errors import InputError
from fieldlog.journal.corrected import amend
from fieldlog.journal.entries import (
    AnyAcceptance,
    AnyEntry,
    AzimuthTask,
    ClockCheck,
    Control,
    Correction,
    DesignPoints,
    Intersection,
    JointlyAdjustedTask,
    LevelLine,
    LevelLink,
    LevelsAccepted,
    Oriented,
    ReferenceLine,
    Restore,
    Rounds,
    Settings,
    Setup,
    Sight,
    Staff,
    StakedPoint,
    TraverseExtension,
    Void,
)
from fieldlog.journal.records import Record
from fieldlog.reduction.azimuth import find_north
from fieldlog.reduction.design import design_points, path_for
from fieldlog.reduction.index import Filing
from fieldlog.reduction.levelling.reduced_levels import reduce_line
from fieldlog.reduction.orientation import may_place_setup
from fieldlog.reduction.recorded import ImportCheck
from fieldlog.reduction.results import AcceptedPoint, Results, SetupResult, SightResult, TaskResult
from fieldlog.reduction.setups import Solver


@dataclass
class Changed:
    """The results that new entries touched, so that only their rows are written again."""

    points: set[str] = field(default_factory=set)
    setups: set[int] = field(default_factory=set)
    sights: set[int] = field(default_factory=set)
    lines: set[str] = field(default_factory=set)


class Accepted(NamedTuple):
    """The `held` points, and what knowing them from the start would hide about the setups.

    `origins` had no known point to go by, and `resected` had a circle that read no bearings.
    """

    held: Sequence[AcceptedPoint] = ()
    origins: frozenset[int] = frozenset()
    resected: frozenset[int] = frozenset()


class Reduction:
    def __init__(
        self, records: Sequence[Record], accepted: Accepted, trial: ImportCheck | None
    ) -> None:
        self.results = Results(amend(records))
        chosen = (
            r.entry for r in reversed(records) if isinstance(r.entry, Settings) and not r.origin
        )
        self.results.settings = next(chosen, Settings())
        self.results.scale_model = self.results.settings.scale_model
        self._solver = Solver(self.results, trial, accepted.origins)
        self._filing = Filing(self.results, self._solver.give)
        steps = [
            record
            for record in self.results.journal.records.values()
            if self._filing.take_in(record)
        ]
        for held in accepted.held:
            self._solver.hold(held)
        for free in (self.results.setups[number] for number in accepted.resected):
            if self.results.position_of(free.entry.station):
                free.entry = replace(free.entry, orientation="known-points")
        for record in steps:
            if isinstance(record.entry, DesignPoints):
                self._solver.reserve(record.entry, record.number)
        find_north(self.results)
        for imported, run in groupby(steps, key=lambda record: record.imported):
            setups = [setup for record in run if (setup := self._step(record))]
            if imported:
                self._solver.tie_together(setups)
                self._solver.assume_origin(setups)
        for stake in self.results.stakes.values():
            stake.compare_with(self.results.points.get(stake.design_name))
        self._designs = {stake.design_name for stake in self.results.stakes.values()}
        for line in self.results.level_runs.values():
            is_tried = trial is not None and line.record.imported == trial.import_id
            reduce_line(line, self.results, trying=is_tried)
            if trial and is_tried:
                trial.try_line(line)

    def watch(self, names: Iterable[str]) -> None:
        """A new entry on any of these means starting afresh."""
        self._filing.watched.update(names)

    def extend(self, record: Record, changed: Changed) -> bool:
        """Take in one more record. False if the whole journal must be reduced again instead."""
        entry, results = record.entry, self.results
        if not record.is_own or isinstance(entry, Settings | Correction | Void | Restore):
            return False
        if isinstance(entry, JointlyAdjustedTask | AzimuthTask | ClockCheck | Oriented):
            return False
        if isinstance(entry, Sight) and self._is_solved_with_others(entry):
            return False
        if isinstance(
            entry, LevelLink | LevelsAccepted | ReferenceLine | DesignPoints | AnyAcceptance
        ):
            return False
        if self._reaches_acceptance(entry):
            return False
        if isinstance(entry, Control) and not self._is_news(entry.name):
            return False
        results.journal.records[record.id] = record
        is_step = self._filing.take_in(record)
        names: set[str] | None = set()
        if isinstance(entry, Control):
            names = None if is_step else {entry.name}
        elif isinstance(entry, Setup):
            changed.setups.add(record.number)
            names = self._solver.solve(results.setups[record.number])
        elif isinstance(entry, Sight):
            names = self._extend_setup(results.sights[record.number], changed)
        elif isinstance(entry, StakedPoint):
            sight = results.sights[results.journal.records[entry.sight].number]
            names = self._extend_setup(sight, changed)
            self._designs.add(entry.design or sight.entry.target)
        elif isinstance(entry, LevelLine | Staff):
            return self._extend_line(
                entry.level_line if isinstance(entry, Staff) else record.id, changed
            )
        changed.points.update(names or ())
        if names is None or not self._filing.watched.isdisjoint(names | _named_by(entry, results)):
            return False
        return names.isdisjoint(self._designs)

    def _extend_line(self, id_: str, changed: Changed) -> bool:
        line, lines = self.results.level_runs[id_], self.results.level_runs.values()
        reduce_line(line, self.results)
        changed.lines.add(id_)
        return not line.acceptances and all(other.entry.return_of != id_ for other in lines)

    def _reaches_acceptance(self, entry: AnyEntry) -> bool:
        """An accepted result is computed from the state of its sights' setups, so they matter."""
        if not (accepted := self.results.acceptances):
            return False
        if isinstance(entry, StakedPoint):
            return self.results.is_name_taken(entry.name)
        if not isinstance(entry, Sight):
            return isinstance(entry, TraverseExtension) and bool(
                self.results.acceptances_of(entry.traverse)
            )
        setup = self.results.journal.records[entry.setup] if entry.setup else None
        is_earlier = setup is not None and setup.number < accepted[-1].number
        return is_earlier and entry.role != "stake" and self.results.is_name_taken(entry.target)

    def _is_solved_with_others(self, sight: Sight) -> bool:
        setup = self.results.journal.records[sight.setup].entry if sight.setup else None
        placed = setup.task if isinstance(setup, Setup) and sight.role == "backsight" else None
        tasks = sight.task, placed
        return any(
            isinstance(self.results.journal.records[t].entry, JointlyAdjustedTask | AzimuthTask)
            for t in tasks
            if t
        )

    def _is_news(self, name: str) -> bool:
        named = (setup.entry.backsight for setup in self.results.setups.values())
        return not self.results.is_name_taken(name) and name not in named

    def _extend_setup(self, result: SightResult, changed: Changed) -> set[str] | None:
        setup, sight = result.setup, result.entry
        changed.sights.add(result.number)
        if setup is None or result.use == "void":
            return set()
        changed.setups.add(setup.number)
        is_repeat = sight.role == "detail" and any(
            other.setup is setup or result.distance is None
            for other in self.results.names.sighted[sight.target][:-1]
        )
        is_last = result is setup.sights[-1]
        names = sight.target, result.stake.entry.name if result.stake else ""
        sources = [point.position_from for point in map(self.results.points.get, names) if point]
        # Points are intersected after all of a setup's sights, and a bare circle resected by any.
        is_tangled = setup.entry.orientation == "circle" or any(
            s and s.method == "intersected" for s in sources
        )
        if is_last and not (is_repeat or is_tangled or may_place_setup(setup.entry, sight)):
            return self._solver.add_alone(setup, result)
        changed.sights.update(other.number for other in setup.sights)
        return self._solver.solve_again(setup)

    def _step(self, record: Record) -> SetupResult | None:
        if isinstance(record.entry, Control):
            self._solver.give(self._filing.in_force(record.entry, record.number), record.number)
            return None
        if isinstance(record.entry, ReferenceLine | DesignPoints):
            self._lay_out(self.results.tasks[record.id], record.entry)
            return None
        if isinstance(record.entry, JointlyAdjustedTask):
            self._solver.adjust_figure(self.results.tasks[record.id])
            return None
        setup = self.results.setups[record.number]
        self._solver.solve(setup)
        return setup

    def _lay_out(self, task: TaskResult, layout: ReferenceLine | DesignPoints) -> None:
        if isinstance(layout, DesignPoints):
            self._solver.design(design_points(task, layout, self.results), layout.code)
            return
        try:
            task.centreline = path_for(layout, self.results)
        except InputError as error:
            task.problem = error.cause


def _named_by(entry: AnyEntry, results: Results) -> set[str]:
    if isinstance(entry, Sight):
        return set() if entry.role == "stake" and entry.target in results.points else {entry.target}
    if isinstance(entry, Setup | Rounds | Intersection):
        target = entry.target if isinstance(entry, Intersection) else None
        return {name for name in (entry.station, target) if name}
    return set()
