"""Results that follow a growing journal, with only what a new entry touches computed again.

`tests/reduction/test_incremental.py` holds them to the results of a full reduction.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field

from fieldlog.journal.entries import (
    AnyAcceptance,
    AnyEntry,
    AzimuthTask,
    ClockCheck,
    Control,
    Correction,
    DesignPoints,
    EntryId,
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
    fields_naming,
)
from fieldlog.journal.point_names import names_in
from fieldlog.journal.records import Record
from fieldlog.reduction.acceptances import reduce_with_acceptances
from fieldlog.reduction.doubts import doubts_of
from fieldlog.reduction.full import Reduction
from fieldlog.reduction.levelling.reduced_levels import reduce_run
from fieldlog.reduction.orientation import may_place_setup
from fieldlog.reduction.results import Results, SetupResult, SightResult

# These can change what came before them.
_REACHING_BACK = (
    Settings | Correction | Void | Restore | ClockCheck | Oriented | LevelLink | LevelsAccepted
) | (JointlyAdjustedTask | AzimuthTask | ReferenceLine | DesignPoints | AnyAcceptance)


@dataclass
class Changed:
    """The results that new entries touched, so that only their rows are written again."""

    points: set[str] = field(default_factory=set)
    setups: set[int] = field(default_factory=set)
    sights: set[int] = field(default_factory=set)
    level_runs: set[str] = field(default_factory=set)

    def add(self, other: "Changed") -> None:
        for name, keys in vars(other).items():
            getattr(self, name).update(keys)


class IncrementalReduction:
    def __init__(self, records: Iterable[Record] = ()) -> None:
        self.records = list(records)
        self._reduction: Reduction | None = None
        self._changed: Changed | None = Changed()

    @property
    def is_reduced(self) -> bool:
        return self._reduction is not None

    @property
    def results(self) -> Results:
        if self._reduction is None:
            self._reduction = reduce_with_acceptances(self.records)
        return self._reduction.results

    def add(self, record: Record) -> None:
        self.records.append(record)
        changed = Changed()
        if self._reduction and _extend(self._reduction, record, changed):
            _forget_doubts(record, changed, self._reduction.results)
            if self._changed:
                self._changed.add(changed)
        else:
            self._reduction = self._changed = None

    def add_all(self, records: Iterable[Record], reduction: Reduction | None = None) -> None:
        """With their `reduction` if it is at hand. Otherwise that waits until it is wanted."""
        self.records += records
        self._reduction, self._changed = reduction, None

    def cut_to(self, count: int) -> None:
        del self.records[count:]
        self._reduction, self._changed = None, Changed()

    def take_changed(self) -> Changed | None:
        """What was touched since the last call. None means that anything may have been."""
        changed, self._changed = self._changed, Changed()
        return changed

    def shown_for(self, record: Record) -> dict[str, float] | None:
        """The figures that the operator is given for a new reading or peg, stored beside it."""
        if not isinstance(record.entry, Sight | StakedPoint | Staff):
            return None
        if (figures := _figures(record, self.results)) is None:
            return None
        return {name: value for name, value in figures.items() if value is not None}


def _figures(record: Record, results: Results) -> dict[str, float | None] | None:
    if sight := results.sights.get(record.number):
        east, north = sight.position or (None, None)
        place = {"east": east, "north": north, "height": sight.height}
        return place | _differences(sight.differences, "direction", "distance", "height")
    if stake := results.stakes.get(record.number):
        return _differences(stake, "east", "north", "height")
    if isinstance(record.entry, Staff) and (run := results.level_runs.get(record.entry.level_line)):
        return {"height": run.staffs[-1].height}
    return None


def _differences(result: object, *parts: str) -> dict[str, float | None]:
    return {f"{part}_difference": getattr(result, part) for part in parts} if result else {}


def _extend(reduction: Reduction, record: Record, changed: Changed) -> bool:
    """Take in one more record. False if the whole journal must be reduced again instead."""
    entry, results = record.entry, reduction.results
    if not record.is_own or _reaches_back(entry, results) or _reaches_acceptance(entry, results):
        return False
    results.journal.records[record.id] = record
    reduction.index.add(record)
    if isinstance(entry, LevelLine | Staff):
        id_ = entry.level_line if isinstance(entry, Staff) else record.id
        return _extend_level_run(id_, results, changed)
    if (names := _points_changed_by(record, reduction, changed)) is None:
        return False
    changed.points.update(names)
    is_watched = not reduction.index.watched.isdisjoint(names | _named_by(entry, results))
    return not is_watched and names.isdisjoint(reduction.staked_names)


def _reaches_back(entry: AnyEntry, results: Results) -> bool:
    if isinstance(entry, Control):
        backsights = (setup.entry.backsight for setup in results.setups.values())
        return entry.in_order or results.is_name_taken(entry.name) or entry.name in backsights
    if isinstance(entry, Sight):
        return _is_solved_with_others(entry, results)
    return isinstance(entry, _REACHING_BACK)


def _is_solved_with_others(sight: Sight, results: Results) -> bool:
    records = results.journal.records
    setup = records[sight.setup].entry if sight.setup else None
    setup_task = setup.task if isinstance(setup, Setup) and sight.role == "backsight" else None
    tasks = (records[id_].entry for id_ in (sight.task, setup_task) if id_)
    return any(isinstance(task, JointlyAdjustedTask | AzimuthTask) for task in tasks)


def _reaches_acceptance(entry: AnyEntry, results: Results) -> bool:
    """An accepted result is computed from the state of its sights' setups, so they matter."""
    if not results.acceptances:
        return False
    if isinstance(entry, StakedPoint):
        return results.is_name_taken(entry.name)
    if isinstance(entry, TraverseExtension):
        return bool(results.acceptances_of(entry.traverse))
    if isinstance(entry, Sight) and entry.setup and entry.role != "stake":
        is_earlier = results.journal.records[entry.setup].number < results.acceptances[-1].number
        return is_earlier and results.is_name_taken(entry.target)
    return False


def _points_changed_by(record: Record, reduction: Reduction, changed: Changed) -> set[str] | None:
    results = reduction.results
    match record.entry:
        case Control(name=name):
            return {name}
        case Setup():
            changed.setups.add(record.number)
            return reduction.solver.solve(results.setups[record.number])
        case Sight():
            return _extend_setup(results.sights[record.number], reduction, changed)
        case StakedPoint() as staked:
            sight = results.sight_with_id(staked.sight)
            reduction.staked_names.add(staked.design or sight.entry.target)
            return _extend_setup(sight, reduction, changed)
    return set()


def _extend_setup(sight: SightResult, reduction: Reduction, changed: Changed) -> set[str] | None:
    changed.sights.add(sight.number)
    if (setup := sight.setup) is None or sight.use == "void":
        return set()
    changed.setups.add(setup.number)
    if sight is setup.sights[-1] and not _may_move_others(sight, setup, reduction.results):
        return reduction.solver.add_alone(setup, sight)
    changed.sights.update(other.number for other in setup.sights)
    return reduction.solver.solve_again(setup)


def _may_move_others(sight: SightResult, setup: SetupResult, results: Results) -> bool:
    # A bare circle is resected by any sight, and points are intersected after all of them.
    if may_place_setup(setup.entry, sight.entry) or setup.entry.orientation == "circle":
        return True
    names = sight.entry.target, sight.stake.entry.name if sight.stake else None
    if any(results.point(name).position_method == "intersected" for name in names):
        return True
    return sight.entry.role == "detail" and any(
        other.setup is setup or sight.distance is None
        for other in results.names.sighted[sight.entry.target][:-1]
    )


def _extend_level_run(id_: str, results: Results, changed: Changed) -> bool:
    run, runs = results.level_runs[id_], results.level_runs.values()
    reduce_run(run, results)
    changed.level_runs.add(id_)
    return not run.acceptances and all(other.entry.return_of != id_ for other in runs)


def _named_by(entry: AnyEntry, results: Results) -> set[str]:
    if isinstance(entry, Sight):
        return set() if entry.role == "stake" and entry.target in results.points else {entry.target}
    if isinstance(entry, Intersection):
        return {entry.station, entry.target}
    return {entry.station} if isinstance(entry, Setup | Rounds) and entry.station else set()


def _forget_doubts(record: Record, changed: Changed, results: Results) -> None:
    if results.doubts is None:
        return
    setups, entry = [results.setups[number] for number in changed.setups], record.entry
    ids = {getattr(entry, field) for field in fields_naming(type(entry), EntryId)}
    tasks = [results.tasks.get(id_ or "") for id_ in (*ids, *(s.entry.task for s in setups))]
    if names := changed.points & results.names.reserved:
        tasks += [
            task for task in results.tasks.values() if names.intersection(names_in(task.entry))
        ]
    levelling = [None] if changed.level_runs else []
    doubts_of(results).forget([*setups, *filter(None, tasks), *levelling], changed.points)
