"""A task as a list of sights to take. How far it has got is read from the journal alone."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from fieldlog.errors import InputError
from fieldlog.field.aiming import aim_at
from fieldlog.field.raw_reading import RawReading, Target
from fieldlog.field.session import FieldSession
from fieldlog.geodesy.polar import is_face_two
from fieldlog.job import corrections
from fieldlog.job.draft import Draft
from fieldlog.journal.entries import AnyTask, Control, Progress, Setup
from fieldlog.journal.records import Record
from fieldlog.reduction.results import SetupResult, SightResult
from fieldlog.routines.azimuth.compute import better_sites
from fieldlog.routines.sequence.sights import RequiredSight, calls_for
from fieldlog.routines.setup.steps import begin_setup
from fieldlog.routines.task_steps import TaskRoutine


@dataclass(frozen=True)
class Step:
    """The next sight. `first` is an earlier one on the same target, whose height it takes over."""

    call: RequiredSight
    number: int
    count: int
    needs_setup: bool
    first: SightResult | None


class SightSequence(TaskRoutine):
    @classmethod
    def start(
        cls, field: FieldSession, task: AnyTask, given: Control | None = None
    ) -> "SightSequence":
        """`given` is a point that is stored with the task, such as one read from a map."""
        calls_for(task, field.results, is_new=True)

        def fill(draft: Draft) -> Record:
            if given:
                draft.add(given)
            record = draft.add(task)
            draft.add(Progress(routine="task", state={"task": record.id}))
            return record

        return cls(field, field.store(fill).id)

    @classmethod
    def last(cls, field: FieldSession) -> "SightSequence | None":
        task = field.recall("task").get("task")
        return cls(field, task) if task in field.results.tasks else None

    def remember(self) -> None:
        self._field.remember("task", task=self._id)

    def step(self) -> Step | None:
        task, calls = self.task, calls_for(self.task.entry, self._field.results)
        taken = {(s.station, s.entry.target, s.entry.set, _face(s)) for s in task.sights}
        left = [c for c in calls if (c.station, c.target, c.set, c.face) not in taken]
        if not left:
            return None
        call, setup = left[0], self._field.results.state.current_setup
        if setup and any(
            s.entry.bearing_sigma and s.entry.target == call.target for s in setup.checks
        ):
            call = replace(call, needs_bearing=False)
        same = (s for s in task.sights if s.setup is setup and s.entry.target == call.target)
        is_there = setup is not None and self._serves(setup, call)
        return Step(call, len(calls) - len(left) + 1, len(calls), not is_there, next(same, None))

    @property
    def is_finished(self) -> bool:
        traverse = self.task.traverse
        return self.step() is None and not (traverse and traverse.ending == "running")

    def _serves(self, setup: SetupResult, call: RequiredSight) -> bool:
        is_own = setup.entry.task == self._id
        if call.station is None or call.own_setup:
            return is_own and (setup.entry.station, setup.entry.backsight) == (
                call.station,
                call.backsight,
            )
        return setup.entry.station == call.station

    def set_up(self, instrument_height: float | None) -> None:
        call = self._next().call
        setup = Setup(
            station=call.station,
            instrument_height=instrument_height,
            backsight=call.backsight,
            task=self._id,
        )
        begin_setup(self._field, setup, None)

    def _next(self) -> Step:
        if (step := self.step()) is None:
            raise InputError("All of the sights are taken.")
        return step

    def aim(self, target_height: float | None = None) -> Target:
        """A target that was sighted before in this task keeps its height."""
        step = self._next()
        if step.needs_setup:
            raise InputError(f"The instrument is not on {step.call.station}.", "Set it up there.")
        call, role = step.call, step.call.role
        target = aim_at(
            self._field.results, call.target, role, angles_only=not call.ranged, face=call.face
        )
        height = step.first.entry.target_height if step.first else target_height
        return replace(target, is_magnetic=self.task.is_by_compass).at_height(height)

    def record(self, target: Target, raw: RawReading, bearing: float | None = None) -> SightResult:
        call, reading = self._next().call, raw.reading
        if reading.zenith is None and call.needs_zenith:
            raise InputError("This sight needs its zenith angle.", "Read both circles.")
        if reading.zenith is not None and is_face_two(reading.zenith) != (call.face == 2):
            raise InputError(
                f"The telescope is not in face {'two' if call.face == 2 else 'one'}.",
                "Change face, then measure again.",
            )
        if call.ranged and reading.slope_distance is None and reading.horizontal_distance is None:
            raise InputError(f"The distance to {call.target} is needed.", "Measure or type one.")
        sight = self._field.store_sight(target, raw, task=self._id, set=call.set, bearing=bearing)
        if self.step() is None and (moved := better_sites(self._field.results)):
            self._field.append(*moved)
        return sight

    def repeat(self, sights: Sequence[SightResult], reason: str) -> None:
        """Void these sights, so that they are asked for again."""
        if not sights:
            raise InputError("There is no sight to take again.")
        records = [sight.record for sight in sights]
        self._field.append(*corrections.void(self._field.results, records, reason))

    def repeat_last(self) -> None:
        self.repeat(self.task.sights[-1:], "to be taken again")

    def repeat_set(self, number: int) -> None:
        self.repeat(
            [s for s in self.task.sights if s.entry.set == number], f"set {number} repeated"
        )


def _face(sight: SightResult) -> int:
    return 2 if is_face_two(sight.raw.zenith) else 1
