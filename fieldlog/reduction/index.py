"""Put each entry of a journal in its place among the results, before anything is solved."""

from collections.abc import Sequence

from msgspec.structs import replace

from fieldlog.journal.entries import (
    AdjustmentAccepted,
    Alignment,
    AnyEntry,
    AnyLevelling,
    AnyTask,
    ClockCheck,
    Control,
    DesignPoints,
    DoubtClosed,
    JointlyAdjustedTask,
    LevelLine,
    LevelLink,
    Oriented,
    ReferenceLine,
    Setup,
    Sight,
    Staff,
    StakedPoint,
    Task,
    ToleranceOverride,
    TraverseAccepted,
    TraverseExtension,
    TrigHeight,
)
from fieldlog.journal.point_names import names_in
from fieldlog.journal.records import Record
from fieldlog.reduction.point_table import PointTable
from fieldlog.reduction.readings import reduce_reading
from fieldlog.reduction.results import (
    LevelRun,
    Results,
    SetupResult,
    SightResult,
    StaffResult,
    StakedPointResult,
    TaskResult,
)


class Index:
    def __init__(self, results: Results, points: PointTable) -> None:
        self._results, self._points = results, points
        # The latest entries to give a name its position, and its height, for the whole job.
        self._position_given: dict[str, int] = {}
        self._height_given: dict[str, int] = {}
        # Names that levels, designs or acceptances hang on: a change there means starting afresh.
        self.watched: set[str] = set()

    def add(self, record: Record) -> bool:
        """True if it is a step that must then be solved, in journal order."""
        entry, void = record.entry, self._results.journal.is_void(record)
        if isinstance(entry, Sight):
            self._add_sight(record, entry, void)
            return False
        self._add_names(record, void)
        if isinstance(entry, Setup):
            self._add_setup(record, entry, void)
            return not void
        if isinstance(entry, Staff) and entry.zenith is not None and record.is_own:
            # Void or not, the total station was carried to it.
            self._results.state.current_setup = None
        return not void and self._add_live(record)

    def in_force(self, control: Control, entry: int) -> Control:
        """What is left of a control `in_order`, after those given later for the whole job."""
        if self._position_given.get(control.name, 0) > entry:
            control = replace(control, east=None, north=None)
        if self._height_given.get(control.name, 0) > entry:
            control = replace(control, height=None)
        return control

    def _add_names(self, record: Record, void: bool) -> None:
        entry, names = record.entry, self._results.names
        for name in _names_brought(entry):
            names.first_used.setdefault(name, record.number)
        if isinstance(entry, Task | TraverseExtension | LevelLink) and not void:
            names.reserved.update(names_in(entry))
        if isinstance(entry, ReferenceLine | DesignPoints) and not void:
            self.watched.update(names_in(entry))

    def _add_live(self, record: Record) -> bool:
        entry, results = record.entry, self._results
        if isinstance(entry, Control):
            if not entry.in_order:
                self._add_control(entry, record.number)
            return entry.in_order
        if isinstance(entry, AnyTask):
            results.tasks[record.id] = TaskResult(record, entry)
        elif isinstance(entry, StakedPoint):
            sight = results.sight_with_id(entry.sight)
            sight.stake = results.stakes[record.number] = StakedPointResult(record, entry, sight)
        elif isinstance(entry, AnyLevelling):
            self._add_levelling(record, entry)
        else:
            self._add_decision(record)
            results.state.follow(record)
        return isinstance(entry, JointlyAdjustedTask | ReferenceLine | DesignPoints)

    def _add_control(self, control: Control, number: int) -> None:
        if control.east is not None:
            self._position_given[control.name] = number
        if control.height is not None:
            self._height_given[control.name] = number
        self._points.give(control, number)

    def _add_setup(self, record: Record, entry: Setup, void: bool) -> None:
        results = self._results
        setup = results.setups[record.number] = SetupResult(record, entry, void)
        if record.is_own:
            # The instrument was moved, so an earlier setup never becomes current again.
            results.state.current_setup = None if void else setup
        if entry.station and not void:
            results.names.stations.add(entry.station)
        if task := results.tasks.get(entry.task or ""):
            task.setups += [] if void else [setup]
            setup.is_for_heights = isinstance(task.entry, TrigHeight)

    def _add_sight(self, record: Record, entry: Sight, void: bool) -> None:
        results = self._results
        setup = results.setups[results.journal.records[entry.setup].number] if entry.setup else None
        sight = results.sights[record.number] = SightResult(record, entry, setup)
        if setup:
            setup.sights.append(sight)
        if void:
            sight.use = "void"
            results.names.first_used.setdefault(entry.target, record.number)
            return
        reduce_reading(sight, results)
        if entry.task:
            results.tasks[entry.task].sights.append(sight)
        if setup and entry.role in ("backsight", "benchmark", "check"):
            setup.checks.append(sight)
        if entry.role not in ("sky", "aid") and not (entry.role == "stake" and entry.task):
            results.names.sighted.setdefault(entry.target, []).append(sight)

    def _add_levelling(self, record: Record, entry: AnyLevelling) -> None:
        runs = self._results.level_runs
        if isinstance(entry, LevelLine):
            runs[record.id] = LevelRun(record, entry)
            self.watched.add(entry.start)
        elif isinstance(entry, Staff):
            runs[entry.level_line].staffs.append(StaffResult(record, entry))
            self.watched.add(entry.point)
        elif isinstance(entry, LevelLink):
            runs[entry.level_line].links[entry.name] = entry.point
            self.watched.add(entry.point)
        else:
            self._results.acceptances.append(record)
            for run in filter(None, map(runs.get, entry.lines)):
                run.acceptances.append(record.number)

    def _add_decision(self, record: Record) -> None:
        results = self._results
        match record.entry:
            case Alignment() as alignment:
                results.alignments[alignment.name] = alignment
            case TraverseExtension(traverse=id_, names=names, ending=ending):
                if traverse := results.tasks[id_].traverse:
                    route = traverse.route + names
                    results.tasks[id_].entry = replace(traverse, route=route, ending=ending)
            case TraverseAccepted() | AdjustmentAccepted():
                results.acceptances.append(record)
            case ClockCheck():
                results.clocks.append(record)
            case Oriented(task=id_):
                results.oriented.append(id_)
            case ToleranceOverride(subject=id_):
                results.overrides[id_] = record
            case DoubtClosed(subject=id_, name=kind):
                results.closed_doubts[results.journal.records[id_].number, kind] = record


def _names_brought(entry: AnyEntry) -> Sequence[str]:
    if isinstance(entry, Control | StakedPoint):
        return (entry.name,)
    if isinstance(entry, Setup):
        return (entry.station,) if entry.station else ()
    if isinstance(entry, DesignPoints):
        return names_in(entry)
    return (entry.point,) if isinstance(entry, LevelLink) else ()
