"""One pass over a whole journal: index the entries, then solve each in the order it was made."""

from collections.abc import Collection, Sequence
from itertools import groupby
from typing import NamedTuple

from msgspec.structs import replace

from fieldlog.journal.corrected import apply_corrections
from fieldlog.journal.entries import (
    Control,
    DesignPoints,
    JointlyAdjustedTask,
    ReferenceLine,
    Settings,
)
from fieldlog.journal.records import Record, settings_in
from fieldlog.reduction.azimuth import find_azimuths
from fieldlog.reduction.design import compute_reference_line, design_points
from fieldlog.reduction.index import Index
from fieldlog.reduction.levelling.reduced_levels import reduce_run
from fieldlog.reduction.recorded import ImportCheck
from fieldlog.reduction.results import AcceptedPoint, Results
from fieldlog.reduction.setups import SetupSolver


class Accepted(NamedTuple):
    """Accepted points, and what knowing them from the start would hide about the setups.

    `origins` had no known point to go by, and `resected` had a circle that read no bearings.
    """

    points: Sequence[AcceptedPoint] = ()
    origins: Collection[int] = ()
    resected: Collection[int] = ()


class Reduction:
    """The results, with the index and the solver that `incremental` goes on from."""

    def __init__(
        self, records: Sequence[Record], accepted: Accepted, check: ImportCheck | None
    ) -> None:
        settings = settings_in(records) or Settings()
        self.results = results = Results(apply_corrections(records), settings, settings.scale_model)
        self.solver = SetupSolver(results, check, accepted.origins)
        self.index = Index(results, self.solver.points)
        steps = [record for record in results.journal.records.values() if self.index.add(record)]
        self._hold(accepted)
        find_azimuths(results)
        self._solve_in_order(steps)
        for stake in results.stakes.values():
            stake.compare_with(results.points.get(stake.design_name))
        self.staked_names = {stake.design_name for stake in results.stakes.values()}
        for run in results.level_runs.values():
            reduce_run(run, results, check)

    def _hold(self, accepted: Accepted) -> None:
        for point in accepted.points:
            self.solver.points.set_if_unknown(*point)
        self.solver.points.take_fresh()
        for number in accepted.resected:
            setup = self.results.setups[number]
            if self.results.position_of(setup.entry.station):
                setup.entry = replace(setup.entry, orientation="known-points")

    def _solve_in_order(self, steps: Sequence[Record]) -> None:
        for record in steps:
            if isinstance(record.entry, DesignPoints):
                self.solver.points.reserve(record.entry, record.number)
        for imported, run in groupby(steps, key=lambda record: record.imported):
            records = list(run)
            for record in records:
                self._solve(record)
            if imported:
                setups = self.results.setups
                self.solver.finish_import([setups[r.number] for r in records if r.number in setups])

    def _solve(self, record: Record) -> None:
        results = self.results
        match record.entry:
            case Control() as control:
                self.solver.give(self.index.in_force(control, record.number), record.number)
            case ReferenceLine() as line:
                compute_reference_line(results.tasks[record.id], line, results)
            case DesignPoints() as design:
                points = design_points(results.tasks[record.id], design, results)
                self.solver.add_design_points(points, design.code)
            case JointlyAdjustedTask():
                self.solver.adjust_jointly(results.tasks[record.id])
            case _:
                self.solver.solve(results.setups[record.number])
