"""Staking a line wherever the pole happens to stand."""

from dataclasses import dataclass

from fieldlog.errors import InputError
from fieldlog.field.raw_reading import RawReading, Target
from fieldlog.field.session import FieldSession
from fieldlog.job.draft import Draft
from fieldlog.journal.entries import DesignPoints, StakedPoint, ToleranceOverride
from fieldlog.journal.records import Record
from fieldlog.reduction.names import first_free
from fieldlog.reduction.results import Results, SightResult, StakedPointResult, TaskResult
from fieldlog.reduction.tolerances import Verdict, judge_stake
from fieldlog.routines.reference_line.steps import is_laid_out, path_of_task, peg_at
from fieldlog.routines.task_steps import TaskRoutine


@dataclass(frozen=True)
class PlaceOnLine:
    """`right` is how far the pole must go to the right, looking along the line."""

    sight: SightResult
    chainage: float
    offset: float
    right: float
    fill: float | None
    verdict: Verdict


def place_on_line(
    task: TaskResult, sight: SightResult, wanted_offset: float, results: Results
) -> PlaceOnLine | None:
    if task.centreline is None or sight.position is None:
        return None
    chainage, offset = task.centreline.locate(sight.position)
    design = task.centreline.height_at(chainage)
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
    return PlaceOnLine(sight, chainage, offset, wanted_offset - offset, fill, verdict)


class AlongLine(TaskRoutine):
    """Reads back the pole's chainage and offset wherever it stands, and stakes it there."""

    def __init__(self, field: FieldSession, reference: str, offset: float = 0.0) -> None:
        super().__init__(field, reference)
        self.offset = offset

    @classmethod
    def last(cls, field: FieldSession) -> "AlongLine | None":
        state = field.recall("along")
        return (
            cls(field, state["reference"], state["offset"])
            if state.get("reference") in field.results.tasks
            else None
        )

    @property
    def name(self) -> str:
        return self.task.name

    def remember(self) -> None:
        self._field.remember("along", reference=self._id, offset=self.offset)

    def place(self) -> PlaceOnLine | None:
        last = self.task.sights[-1] if self.task.sights else None
        if last is None or last.stake or last.setup is not self._field.results.state.current_setup:
            return None
        return place_on_line(self.task, last, self.offset, self._field.results)

    def aim(self) -> Target:
        """`place` is the nearest point of the line, toward which the pole was last sent."""
        path, last = path_of_task(self.task), self.task.sights[-1] if self.task.sights else None
        try:
            found = self.place()
        except InputError:
            found = None
        start = (
            (path.start_chainage + path.end_chainage) / 2 if last is None else path.start_chainage
        )
        return Target(
            self.name, "stake", place=path.at(found.chainage if found else start, self.offset)
        )

    def record(self, target: Target, raw: RawReading) -> PlaceOnLine | None:
        if raw.reading.slope_distance is None and raw.reading.horizontal_distance is None:
            raise InputError("A chainage needs a distance.", "Measure or type one.")
        self._field.store_sight(target, raw, task=self._id)
        return self.place()

    def store(self, *, accepting: str | None = None) -> StakedPointResult:
        if (found := self.place()) is None:
            raise InputError("The pole has not been measured yet.", "Measure it first.")
        results = self._field.results
        verdict, limits = (
            found.verdict.text.replace("Not yet", "Out of tolerance"),
            results.settings.tolerances,
        )
        if not found.verdict.ok and accepting is None:
            raise InputError(verdict, "Move the pole and measure again, or accept it.")
        peg = peg_at(self.name, round(found.chainage, 3), self.offset, results.settings.units)
        is_new = not is_laid_out(peg, path_of_task(self.task), results)
        stake = StakedPoint(
            sight=found.sight.record.id,
            name=first_free(f"{peg.name}-stk", results.is_name_taken),
            design=peg.name,
            position_limit=limits.stake_position,
            height_limit=limits.stake_height,
        )

        def fill(draft: Draft) -> Record:
            if is_new:
                draft.add(DesignPoints(reference=self._id, pegs=(peg,)))
            record = draft.add(stake)
            if not found.verdict.ok:
                draft.add(
                    ToleranceOverride(subject=record.id, verdict=verdict, reason=accepting or "")
                )
            return record

        stored = self._field.store(fill)
        return self._field.results.stakes[stored.number]
