"""Figures to stake. Each is a reference line, and pegs by chainage and offset from it."""

from collections.abc import Sequence
from dataclasses import dataclass

from fieldlog.errors import InputError
from fieldlog.geodesy.figures import building_grid, rhombus
from fieldlog.geodesy.paths import Path
from fieldlog.geodesy.polar import Position
from fieldlog.geodesy.units import Units
from fieldlog.job.draft import Draft
from fieldlog.job.entries import Breach, Stake
from fieldlog.job.layout_entries import Peg, Pegs, Reference
from fieldlog.job.layouts import path_for
from fieldlog.job.names import first_free
from fieldlog.job.records import Record
from fieldlog.job.results import Results, SightResult, StakeResult, TaskResult
from fieldlog.job.verdicts import Verdict, judge_stake
from fieldlog.routines.capture import Aim, Capture
from fieldlog.routines.field import Field
from fieldlog.routines.task_routine import TaskRoutine

_MOST_PEGS = 5000
_ORIGIN = Position(0.0, 0.0)


def peg_at(line: str, chainage: float, offset: float, units: Units, mark: str = "") -> Peg:
    def short(metres: float) -> str:
        return units.length(metres).rstrip("0").rstrip(".")

    side = f" {'R' if offset > 0 else 'L'}{short(abs(offset))}" if offset else ""
    return Peg(f"{line} {mark}{short(chainage)}{side}", chainage, offset)


def pegs_along(
    line: str, chainages: Sequence[float], offsets: Sequence[float], units: Units
) -> list[Peg]:
    return [peg_at(line, chainage, offset, units) for chainage in chainages for offset in offsets]


def grid_pegs(name: str, along: Sequence[float], across: Sequence[float]) -> list[Peg]:
    corners = building_grid(_ORIGIN, 0.0, along, across)
    return [Peg(f"{name} {label}", at.north, at.east) for label, at in corners.items()]


def rhombus_pegs(
    name: str, long: float, short: float, offsets: Sequence[float] = (0.0,)
) -> list[Peg]:
    """The reference is the long diagonal, from the centre. Each offset is a parallel copy."""
    corners = dict(
        zip(("front", "right", "back", "left"), rhombus(_ORIGIN, 0.0, long, short), strict=True)
    )
    return [
        Peg(f"{name}{f'.{copy}' * (len(offsets) > 1)} {corner}", at.north, at.east + offset)
        for copy, offset in enumerate(offsets, 1)
        for corner, at in corners.items()
    ]


def lay_out(
    field: Field, reference: Reference | TaskResult, pegs: Sequence[Peg] = (), code: str = ""
) -> TaskResult:
    """Store a reference, or use one that is stored, with these pegs.

    Nothing impossible is stored.
    """
    results = field.results
    path = (
        path_for(reference, results)
        if isinstance(reference, Reference)
        else path_of_task(reference)
    )
    if len(pegs) > _MOST_PEGS:
        raise InputError(
            f"That is {len(pegs):,} pegs.", f"Set out at most {_MOST_PEGS:,} at a time."
        )
    new = {peg.name: peg for peg in pegs if not _is_there(peg, path, results)}

    def fill(draft: Draft) -> Record:
        record = draft.add(reference) if isinstance(reference, Reference) else reference.record
        if new:
            draft.add(Pegs(reference=record.id, pegs=tuple(new.values()), code=code))
        return record

    stored = field.store(fill)
    return field.results.tasks[stored.id]


def path_of_task(task: TaskResult) -> Path:
    if task.path is None:
        raise InputError(task.problem or "That is not a reference line.")
    return task.path


def _is_there(peg: Peg, path: Path, results: Results) -> bool:
    place, known = path.at(peg.chainage, peg.offset), results.position_of(peg.name)
    if known and abs(known.east - place.east) + abs(known.north - place.north) < 0.001:
        return True
    if results.is_name_taken(peg.name):
        raise InputError(
            f"There is already a point {peg.name}, elsewhere.", "Give the line another name."
        )
    return False


@dataclass(frozen=True)
class Whereabouts:
    """`right` is how far the pole must go to the right, looking along the line."""

    sight: SightResult
    chainage: float
    offset: float
    right: float
    fill: float | None
    verdict: Verdict


def whereabouts_on(
    task: TaskResult, sight: SightResult, wanted_offset: float, results: Results
) -> Whereabouts | None:
    if task.path is None or sight.position is None:
        return None
    chainage, offset = task.path.locate(sight.position)
    design = task.path.height_at(chainage)
    fill = None if design is None or sight.height is None else design - sight.height
    limits, units = results.settings.tolerances, results.settings.units
    verdict = judge_stake(
        abs(wanted_offset - offset),
        fill,
        limits.stake_position,
        limits.stake_height,
        units,
        failing="Not yet",
    )
    return Whereabouts(sight, chainage, offset, wanted_offset - offset, fill, verdict)


class AlongLine(TaskRoutine):
    """Reads back the pole's chainage and offset wherever it stands, and stakes it there."""

    def __init__(self, field: Field, reference: str, offset: float = 0.0) -> None:
        super().__init__(field, reference)
        self.offset = offset

    @classmethod
    def last(cls, field: Field) -> "AlongLine | None":
        state = field.recall("along")
        return (
            cls(field, state["reference"], state["offset"])
            if state.get("reference") in field.results.tasks
            else None
        )

    @property
    def name(self) -> str:
        return str(getattr(self.task.task, "name", ""))

    def remember(self) -> None:
        self._field.remember("along", reference=self._id, offset=self.offset)

    def whereabouts(self) -> Whereabouts | None:
        last = self.task.sights[-1] if self.task.sights else None
        if last is None or last.stake or last.setup is not self._field.results.current_setup:
            return None
        return whereabouts_on(self.task, last, self.offset, self._field.results)

    def aim(self) -> Aim:
        """`place` is the nearest point of the line, toward which the pole was last sent."""
        path, last = path_of_task(self.task), self.task.sights[-1] if self.task.sights else None
        try:
            found = self.whereabouts()
        except InputError:
            found = None
        start = (
            (path.start_chainage + path.end_chainage) / 2 if last is None else path.start_chainage
        )
        return Aim(
            self.name, "stake", place=path.at(found.chainage if found else start, self.offset)
        )

    def record(self, aim: Aim, capture: Capture) -> Whereabouts | None:
        if capture.reading.slope_distance is None and capture.reading.horizontal_distance is None:
            raise InputError("A chainage needs a distance.", "Measure or type one.")
        self._field.store_sight(aim, capture, task=self._id)
        return self.whereabouts()

    def store(self, *, accepting: str | None = None) -> StakeResult:
        if (found := self.whereabouts()) is None:
            raise InputError("The pole has not been measured yet.", "Measure it first.")
        results = self._field.results
        verdict, limits = (
            found.verdict.text.replace("Not yet", "Out of tolerance"),
            results.settings.tolerances,
        )
        if not found.verdict.ok and accepting is None:
            raise InputError(verdict, "Move the pole and measure again, or accept it.")
        peg = peg_at(self.name, round(found.chainage, 3), self.offset, results.settings.units)
        is_new = not _is_there(peg, path_of_task(self.task), results)
        stake = Stake(
            sight=found.sight.record.id,
            name=first_free(f"{peg.name}-stk", results.is_name_taken),
            design=peg.name,
            position_limit=limits.stake_position,
            height_limit=limits.stake_height,
        )

        def fill(draft: Draft) -> Record:
            if is_new:
                draft.add(Pegs(reference=self._id, pegs=(peg,)))
            record = draft.add(stake)
            if not found.verdict.ok:
                draft.add(Breach(subject=record.id, verdict=verdict, reason=accepting or ""))
            return record

        stored = self._field.store(fill)
        return self._field.results.stakes[stored.number]
