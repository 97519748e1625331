"""Observing for north: the mark, the body in both faces, and the mark again."""

import math
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from fieldlog.errors import InputError
from fieldlog.field.aiming import aim_at
from fieldlog.field.raw_reading import RawReading, SkyTarget, Target
from fieldlog.field.session import FieldSession
from fieldlog.field.sun import FilterNeededError, north_on_circle
from fieldlog.geodesy.angles import normalise, signed
from fieldlog.geodesy.polar import is_face_two
from fieldlog.job import corrections
from fieldlog.job.draft import Draft
from fieldlog.journal.entries import AnyAzimuthTask, Compass, Meridian, Oriented, Progress, Setup
from fieldlog.journal.records import Record
from fieldlog.reduction.azimuth import conditions_of, pointings_of
from fieldlog.reduction.movement import Movement, movements
from fieldlog.reduction.results import SightResult
from fieldlog.routines.azimuth.report import title
from fieldlog.routines.setup.steps import begin_setup
from fieldlog.routines.task_steps import TaskRoutine
from fieldlog.sky.almanac import place
from fieldlog.sky.bodies import SUN, limb_named, limb_sides
from fieldlog.sky.equal_altitudes import returns
from fieldlog.sky.finder import finder_settings
from fieldlog.sky.polaris_alioth import next_polaris_alioth
from fieldlog.sky.refraction import refracted
from fieldlog.sky.types import Conditions, FinderSettings

OPPOSITE_LIMBS = "opposite"
_FIRST_HALF_LASTS = timedelta(hours=1)
_FIRST_HALF, _RETURN = 1, 2


@dataclass(frozen=True)
class SkyStep:
    """With no `body` it is on the mark. `due`, `hz` and `zenith` are known ahead."""

    body: str | None
    face: int
    limb: str = ""
    set: int = 0
    due: datetime | None = None
    hz: float | None = None
    zenith: float | None = None
    partner: int | None = None
    finder: FinderSettings | None = None


@dataclass(frozen=True)
class Turn:
    angle: float
    disagrees: bool
    moved: list[Movement]


class FindNorth(TaskRoutine):
    """How far it has got is read from the journal alone, so it survives a closed laptop."""

    @classmethod
    def start(
        cls, field: FieldSession, north: AnyAzimuthTask, instrument_height: float | None = None
    ) -> "FindNorth":
        """An instrument height means that the instrument has just been set up."""
        if north.mark == north.station:
            raise InputError("The mark is the station itself.", "Name what you sight.")
        setup = field.results.state.current_setup
        if instrument_height is None and not (setup and setup.entry.station == north.station):
            raise InputError(f"The instrument is not on {north.station}.", "Give its height there.")

        def fill(draft: Draft) -> Record:
            record = draft.add(north)
            draft.add(Progress(routine="meridian", state={"task": record.id}))
            return record

        routine = cls(field, field.store(fill).id)
        if instrument_height is not None:
            routine.set_up(instrument_height)
        return routine

    @classmethod
    def last(cls, field: FieldSession) -> "FindNorth | None":
        task = field.recall("meridian").get("task")
        return cls(field, task) if task in field.results.tasks else None

    @property
    def north(self) -> AnyAzimuthTask:
        north = self.task.entry
        assert isinstance(north, Meridian | Compass)
        return north

    @property
    def is_on_station(self) -> bool:
        setup = self._field.results.state.current_setup
        return setup is not None and setup.entry.station == self.north.station

    @property
    def is_orienting(self) -> bool:
        return self._id in self._field.results.oriented

    def remember(self) -> None:
        self._field.remember("meridian", task=self._id)

    def set_up(self, instrument_height: float) -> None:
        station = self.north.station
        begin_setup(
            self._field,
            Setup(station=station, instrument_height=instrument_height, task=self._id),
            None,
        )

    def step(self) -> SkyStep | None:
        north, sights = self.north, self.task.sights
        sky = [s for s in sights if s.entry.role == "sky"]
        setup = self._field.results.state.current_setup if self.is_on_station else None
        marks = [s for s in sights if s.entry.role != "sky" and (setup is None or s.setup is setup)]
        faces = {_face(mark) for mark in marks}
        if 1 not in faces:
            return SkyStep(None, 1)
        if isinstance(north, Compass):
            return None
        if north.method == "equal-altitudes" and 2 not in faces:
            return SkyStep(None, 2)  # The index error is needed to set each return.
        if step := self._on_body(north, sky):
            return step
        if 2 not in faces:
            return SkyStep(None, 2)
        is_closed = (
            any(_face(mark) == 1 and mark.number > sky[-1].number for mark in marks)
            if sky
            else True
        )
        return None if is_closed else SkyStep(None, 1)

    def _on_body(self, north: Meridian, sky: list[SightResult]) -> SkyStep | None:
        now, conditions = self._field.job.clock(), self._conditions(north)
        if north.method == "equal-altitudes":
            is_early = not sky or now - sky[0].time < _FIRST_HALF_LASTS
            if (
                is_early
                and len(sky) < north.pointings
                and not any(s.entry.set == _RETURN for s in sky)
            ):
                return SkyStep(north.body, 1, _limb(north, 1), _FIRST_HALF)
            if (due := next(iter(returns(pointings_of(self.task), conditions)), None)) is None:
                return None
            return SkyStep(
                due.body, due.face, due.limb, _RETURN, due.time, due.hz, due.zenith, due.tag
            )
        face = next((f for f in (1, 2) if sum(_face(s) == f for s in sky) < north.pointings), None)
        if face is None:
            return None
        step = SkyStep(north.body, face, _limb(north, face))
        if north.method == "alignment" and not sky:
            found = next_polaris_alioth(
                conditions.site, now - timedelta(minutes=10), conditions.earth
            )
            return replace(step, due=found.time - timedelta(seconds=conditions.clock_correction))
        if north.method == "finder":
            air = north.temperature, north.pressure
            settings = finder_settings(north.body, now, conditions.site, face, *air)
            return replace(step, zenith=settings.zenith, finder=settings)
        return step

    def _conditions(self, north: Meridian) -> Conditions:
        return conditions_of(self.task, north, self._field.results)

    def aim(self, pressed: datetime | None = None) -> Target:
        """`pressed` is the instant of the key press. Without it, the aim is only for turning."""
        north, step = self.north, self.step()
        if step is None:
            raise InputError("All of the pointings are taken.")
        if not self.is_on_station:
            raise InputError(f"The instrument is not on {north.station}.", "Set it up there.")
        if step.body is None or isinstance(north, Compass):
            target = aim_at(
                self._field.results, north.mark, "mark", angles_only=True, face=step.face
            )
            return target.at_height(None)
        if step.body == SUN and not self._field.has_filter:
            raise FilterNeededError
        sky = SkyTarget(
            pressed or self._field.job.clock(), step.limb, is_finder=step.finder is not None
        )
        hz, zenith = self._circles(north, step, sky.time)
        return Target(
            step.body, "sky", True, step.face, hz=hz, zenith=zenith, has_own_height=True, sky=sky
        )

    def _circles(
        self, north: Meridian, step: SkyStep, time: datetime
    ) -> tuple[float | None, float | None]:
        if step.hz is not None or (known := north_on_circle(self._field.results)) is None:
            return step.hz, step.zenith
        if step.finder:
            return normalise(
                step.finder.azimuth - known[1] + math.pi * (step.face == 2)
            ), step.zenith
        return circles_for(north.body, time, self._conditions(north), known[1], step.face)

    def record(self, target: Target, raw: RawReading) -> SightResult:
        step, zenith = self.step(), raw.reading.zenith
        if zenith is not None and is_face_two(zenith) != (target.face == 2):
            raise InputError(
                f"The telescope is not in face {target.face}.", "Change face, then point again."
            )
        north = self.north
        if zenith is None and isinstance(north, Meridian) and "altitude" in north.method:
            raise InputError("This method needs the zenith angle.", "Read both circles.")
        timed = {"time": target.sky.time, "limb": target.sky.limb} if target.sky else {}
        face = target.face if zenith is None else None
        return self._field.store_sight(
            target, raw, task=self._id, set=step.set if step else 0, face=face, **timed
        )

    def reject(self, sight: SightResult) -> None:
        """It is then asked for again in the same face, which keeps the faces balanced."""
        self._field.append(*corrections.void(self._field.results, [sight.record], "rejected"))

    def turn_by_orienting(self) -> Turn | None:
        """What orienting would do to a setup that is oriented already."""
        job, setup = self._field.job, self._field.results.state.current_setup
        if self.is_orienting or setup is None or setup.orientation is None:
            return None
        draft = job.draft()
        draft.add(Oriented(task=self._id))
        after = job.preview(draft)
        new, azimuth = after.setups[setup.number].orientation, self.task.azimuth
        if new is None or azimuth is None:
            return None
        angle = signed(new - setup.orientation)
        allowed = 3 * (azimuth.solution.sigma or 0) + job.settings.tolerances.check_direction
        return Turn(angle, abs(angle) > allowed, movements(job.results.points, after.points))

    def orient(self) -> None:
        azimuth = self.task.azimuth
        if azimuth is None or azimuth.grid_bearing is None or not self.task.sights:
            raise InputError("There is no bearing yet.", "Take the pointings first.")
        if not self.is_orienting:
            self._field.append(Oriented(task=self._id))
        self._field.check_due = False


def circles_for(
    body: str, time: datetime, conditions: Conditions, zero: float, face: int = 1
) -> tuple[float, float]:
    """The readings that put a body in the telescope, on a circle whose zero has this azimuth."""
    at = place(
        body,
        time + timedelta(seconds=conditions.clock_correction),
        conditions.site,
        conditions.earth,
    )
    zenith = math.pi / 2 - refracted(at.altitude, conditions.temperature, conditions.pressure)
    if face == 2:
        return normalise(at.azimuth - zero + math.pi), math.tau - zenith
    return normalise(at.azimuth - zero), zenith


def _limb(north: Meridian, face: int) -> str:
    if north.limb != OPPOSITE_LIMBS:
        return north.limb
    across, up = limb_sides("left" if north.method == "hour-angle" else "upper-left")
    return limb_named(across, up) if face == 1 else limb_named(-across, -up)


def _face(result: SightResult) -> int:
    return 2 if is_face_two(result.entry.zenith) else result.entry.face or 1


def unfinished(field: FieldSession) -> str | None:
    last = FindNorth.last(field)
    if last is None or last.step() is None:
        return None
    # A finished one asks for the mark again from any later setup.
    is_open = last.is_on_station or not (last.task.azimuth and last.task.azimuth.grid_bearing)
    return f"Go on with: {title(last.north)}" if is_open else None
