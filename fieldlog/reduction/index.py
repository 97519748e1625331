"""Putting each entry in its place among the results, before anything is solved."""

from collections.abc import Callable

from msgspec.structs import replace

from fieldlog.journal.entries import (
    AdjustmentAccepted,
    Alignment,
    AnyEntry,
    AnyLevelling,
    ClockCheck,
    Connection,
    Control,
    DesignPoints,
    JointlyAdjustedTask,
    LevelLine,
    LevelLink,
    LevelsAccepted,
    Oriented,
    Pole,
    Progress,
    ReferenceLine,
    Setup,
    Sight,
    Staff,
    StakedPoint,
    Task,
    ToleranceOverride,
    Traverse,
    TraverseAccepted,
    TraverseExtension,
    TrigHeight,
    Weather,
)
from fieldlog.journal.point_names import names_in
from fieldlog.journal.records import Record
from fieldlog.reduction.hidden_points import as_if_reached
from fieldlog.reduction.levelling.book import LevelRun, StaffResult
from fieldlog.reduction.readings import reduce_reading
from fieldlog.reduction.results import (
    Results,
    SetupResult,
    SightResult,
    StakedPointResult,
    TaskResult,
)


class Filing:
    def __init__(self, results: Results, give: Callable[[Control, int], None]) -> None:
        self.results = results
        # The latest entries to give a name its position, and its height, for the whole job.
        self._placed_at: dict[str, int] = {}
        self._raised_at: dict[str, int] = {}
        # Names that levels or layouts hang on or give: a change there means starting afresh.
        self.watched: set[str] = set()
        self._give = give

    def take_in(self, record: Record) -> bool:
        """File the record. True if it is a step that must be taken in journal order."""
        entry, results = record.entry, self.results
        void = results.journal.is_void(record)
        if isinstance(entry, Sight):
            self._take_sight(record, entry, void)
            return False
        for name in _names_brought(entry):
            results.names.first_used.setdefault(name, record.number)
        if isinstance(entry, Setup):
            setup = results.setups[record.number] = SetupResult(record, entry, void)
            if record.is_own:
                # The instrument was moved, so an earlier setup never becomes current again.
                results.state.current_setup = None if void else setup
            if entry.station and not void:
                results.names.stations.add(entry.station)
            if task := results.tasks.get(entry.task or ""):
                task.setups += [] if void else [setup]
                setup.is_for_heights = isinstance(task.entry, TrigHeight)
            return not void
        if isinstance(entry, Staff) and entry.zenith is not None and record.is_own:
            results.state.current_setup = None  # Void or not, the total station was carried to it.
        if isinstance(entry, Task | TraverseExtension | LevelLink) and not void:
            results.names.reserved.update(names_in(entry))
        if void:
            pass
        elif isinstance(entry, Control):
            if entry.in_order:
                return True
            if entry.east is not None:
                self._placed_at[entry.name] = record.number
            if entry.height is not None:
                self._raised_at[entry.name] = record.number
            self._give(entry, record.number)
        elif isinstance(entry, Task):
            results.tasks[record.id] = TaskResult(record, entry)
            self.watched.update(entry.points if isinstance(entry, ReferenceLine) else ())
            self.watched.update(
                peg.name for peg in (entry.pegs if isinstance(entry, DesignPoints) else ())
            )
            return isinstance(entry, JointlyAdjustedTask | ReferenceLine | DesignPoints)
        elif isinstance(entry, StakedPoint):
            sight = results.sights[results.journal.records[entry.sight].number]
            sight.stake = results.stakes[record.number] = StakedPointResult(record, entry, sight)
        elif isinstance(entry, LevelLine | Staff | LevelLink | LevelsAccepted):
            self._take_levelling(record, entry)
        else:
            self._take_state(record)
        return False

    def in_force(self, control: Control, entry: int) -> Control:
        """What is left of a control `in_order`, after those given later for the whole job."""
        if self._placed_at.get(control.name, 0) > entry:
            control = replace(control, east=None, north=None)
        if self._raised_at.get(control.name, 0) > entry:
            control = replace(control, height=None)
        return control

    def _take_sight(self, record: Record, sight: Sight, void: bool) -> None:
        results = self.results
        setup = results.setups[results.journal.records[sight.setup].number] if sight.setup else None
        result = results.sights[record.number] = SightResult(record, sight, setup)
        if setup:
            setup.sights.append(result)
        if void:
            result.use = "void"
            results.names.first_used.setdefault(sight.target, record.number)
        else:
            if sight.offset or sight.aid:
                aid = (
                    results.sights[results.journal.records[sight.aid].number] if sight.aid else None
                )
                lender = aid.entry if aid and aid.use != "void" else None
                result.entry = as_if_reached(sight, lender, results.settings.refraction)
            reduce_reading(result, results.settings.refraction)
            if sight.task:
                results.tasks[sight.task].sights.append(result)
            if setup and sight.role in ("backsight", "benchmark", "check"):
                setup.checks.append(result)
            if sight.role not in ("sky", "aid") and not (sight.role == "stake" and sight.task):
                results.names.sighted.setdefault(sight.target, []).append(result)

    def _take_levelling(self, record: Record, entry: AnyLevelling) -> None:
        lines = self.results.level_runs
        if isinstance(entry, LevelLine):
            lines[record.id] = LevelRun(record, entry)
            self.watched.add(entry.start)
        elif isinstance(entry, Staff):
            lines[entry.level_line].staffs.append(StaffResult(record, entry))
            self.watched.add(entry.point)
        elif isinstance(entry, LevelLink):
            lines[entry.level_line].links[entry.name] = entry.point
            self.watched.add(entry.point)
        else:
            self.results.acceptances.append(record)
            for line in filter(None, map(lines.get, entry.lines)):
                line.acceptances.append(record.number)

    def _take_state(self, record: Record) -> None:
        if record.origin and isinstance(record.entry, Pole | Connection | Weather | Progress):
            return  # That was the other crew's pole, and not ours.
        match record.entry:
            case Pole() as pole:
                self.results.state.pole = pole
            case Connection() as connection:
                self.results.state.connection = connection
            case Weather() as weather:
                self.results.state.weather, self.results.state.weather_time = weather, record.time
            case Progress() as progress:
                self.results.state.progress = progress
                if progress.routine:
                    self.results.state.routine_states[progress.routine] = progress.state
            case Alignment() as alignment:
                self.results.alignments[alignment.name] = alignment
            case TraverseExtension() as onward:
                task = self.results.tasks[onward.traverse]
                if isinstance(task.entry, Traverse):
                    task.entry = replace(
                        task.entry, route=task.entry.route + onward.names, ending=onward.ending
                    )
            case TraverseAccepted() | AdjustmentAccepted():
                self.results.acceptances.append(record)
            case ClockCheck():
                self.results.clocks.append(record)
            case Oriented() as oriented:
                self.results.oriented.append(oriented.task)
            case ToleranceOverride() as breach:
                self.results.overrides[breach.subject] = record


def _names_brought(entry: AnyEntry) -> tuple[str, ...]:
    if isinstance(entry, Control | StakedPoint):
        return (entry.name,)
    if isinstance(entry, Setup):
        return (entry.station,) if entry.station else ()
    if isinstance(entry, DesignPoints):
        return tuple(peg.name for peg in entry.pegs)
    return (entry.point,) if isinstance(entry, LevelLink) else ()
