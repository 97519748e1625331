"""A job in the field, with its instrument: what every routine works through."""

from collections.abc import Callable
from typing import Any, TypeVar

from drivers import (
    INSTRUMENTS,
    Ability,
    Identity,
    Instrument,
    InstrumentError,
    Level,
    LinkError,
    Port,
    SilenceError,
    TotalStation,
    open_instrument,
    open_level,
)
from fieldlog.errors import FieldlogError, InputError
from fieldlog.job.draft import Draft
from fieldlog.job.entries import AnyEntry, Connection, Note, Pole, Progress, Traffic
from fieldlog.job.job import Job
from fieldlog.job.records import Chunk, Record
from fieldlog.job.results import Results, SetupResult, SightResult
from fieldlog.routines.booking import sight_of
from fieldlog.routines.capture import Aim, Capture, Crew, to_chunks
from fieldlog.routines.staff import StaffAim, StaffCapture, trigonometric_staff
from fieldlog.routines.sun import FilterNeededError, ends_near_sun

T = TypeVar("T")


class Field:
    """`connect`, `take` and `turn` wait on the instrument, and may run in another thread.

    They leave the job alone: their bytes are stored with the next draft, or by `flush`.
    """

    def __init__(self, job: Job, crew: Crew | None = None) -> None:
        self.job = job
        self.crew = crew
        self.connection: Connection | None = None
        self.link_lost = False
        self.has_filter = False
        # Nothing vouches for a tripod that stood while the job was closed or the cable was out.
        self.check_due = job.results.current_setup is not None
        self._instrument: Instrument | None = None
        self._unstored: list[tuple[AnyEntry, tuple[Chunk, ...]]] = []

    @property
    def results(self) -> Results:
        return self.job.results

    @property
    def is_typed(self) -> bool:
        return self.connection is not None and INSTRUMENTS[self.connection.instrument].typed

    @property
    def is_level(self) -> bool:
        return self.connection is not None and INSTRUMENTS[self.connection.instrument].is_level

    def can(self, ability: Ability) -> bool:
        return isinstance(self._instrument, TotalStation) and ability in self._instrument.abilities

    def connect(
        self,
        name: str,
        port: str | Port = "",
        baud: int | None = None,
        timeout: float | None = None,
    ) -> Connection:
        self.disconnect()
        identity = Identity("", "")
        if name not in INSTRUMENTS or not INSTRUMENTS[name].typed:
            opener = (
                open_level
                if name in INSTRUMENTS and INSTRUMENTS[name].is_level
                else open_instrument
            )
            self._instrument = opener(name, port, baud=baud, timeout=timeout)
            try:
                identity = self._call("connect", self._instrument.identify)
            except InstrumentError:
                self.disconnect()
                raise
        self.connection = Connection(
            instrument=name,
            port=port if isinstance(port, str) else "",
            baud=baud,
            model=identity.model,
            serial_number=identity.serial_number,
        )
        self._unstored.append((self.connection, self._take_wire()))
        return self.connection

    def disconnect(self) -> None:
        if self._instrument:
            self._instrument.close()
        self._instrument, self.connection, self.link_lost = None, None, False

    def take(self, aim: Aim) -> Capture:
        self.present(aim)
        angles_only = aim.angles_only or not self.can("distance")
        station = self._station
        reading = self._call(
            f"measure {aim.target}", station.read_angles if angles_only else station.measure
        )
        name = self.connection.instrument if self.connection else ""
        return Capture(reading, name, self._take_wire())

    def take_staff(self, aim: StaffAim) -> StaffCapture:
        if self.crew:
            self.crew.hold_staff(aim)
        level, name = self._level, self.connection.instrument if self.connection else ""
        read = self._call(f"read {aim.point}", lambda: level.measure(aim.inverted))
        return StaffCapture(
            read.staff, read.distance, {"flags": read.flags, "instrument": name}, self._take_wire()
        )

    def pole_aim(self, aim: StaffAim) -> Aim:
        """For a total station. A pole that hangs from a roof has a negative height."""
        pole = self.results.pole
        sighted = Aim(aim.point, "detail", staff=aim)
        return sighted.at_height(-pole.height) if pole and aim.inverted else sighted

    def as_staff(self, aim: Aim, capture: Capture) -> StaffCapture:
        sight = sight_of(aim, capture, self.results, self.job.clock())
        return trigonometric_staff(sight, capture.wire, self.results.settings.refraction)

    def present(self, aim: Aim) -> None:
        if self.crew:
            self.crew.present(aim, self.results.pole)

    def turn(self, aim: Aim) -> None:
        """Turn by motor, if there is one and the aim has circle readings."""
        hz, zenith = aim.hz, aim.zenith
        if self.can("motor") and hz is not None and zenith is not None:
            if not self.has_filter and ends_near_sun(hz, zenith, self.job.clock(), self.results):
                raise FilterNeededError
            purpose = f"turn to {aim.target}"
            self._call(purpose, lambda: self._station.turn_to(hz, zenith))
            self._unstored.append((Traffic(purpose=purpose), self._take_wire()))

    def cancel(self) -> None:
        if self._instrument:
            self._instrument.cancel()

    @property
    def _station(self) -> TotalStation:
        if not isinstance(self._instrument, TotalStation):
            raise InputError("No total station is connected.", "Connect one first.")
        return self._instrument

    @property
    def _level(self) -> Level:
        if not isinstance(self._instrument, Level):
            raise InputError("No level is connected.", "Connect one first.")
        return self._instrument

    def _call(self, purpose: str, call: Callable[[], T]) -> T:
        try:
            answer = call()
        except InstrumentError as error:
            self.link_lost = isinstance(error, LinkError | SilenceError)
            self._unstored.append((Traffic(purpose=purpose, fault=error.cause), self._take_wire()))
            raise
        self.link_lost = False
        return answer

    def _take_wire(self) -> tuple[Chunk, ...]:
        return to_chunks(self._instrument.take_wire()) if self._instrument else ()

    def store(self, fill: Callable[[Draft], T]) -> T:
        """Commit what `fill` adds to a draft, after any bytes that are still to be stored."""
        draft, waiting = self.job.draft(), list(self._unstored)
        for entry, wire in waiting:
            draft.add(entry, wire)
        added = fill(draft)
        self.job.commit(draft)
        del self._unstored[: len(waiting)]
        return added

    def append(self, *entries: AnyEntry) -> list[Record]:
        return self.store(lambda draft: [draft.add(entry) for entry in entries])

    def flush(self) -> None:
        if self._unstored:
            self.append()

    def store_sight(self, aim: Aim, capture: Capture, *first: AnyEntry, **more: Any) -> SightResult:
        """Store a reading in the current setup, together with the entries `first`."""
        sight = sight_of(aim, capture, self.results, self.job.clock(), **more)

        def fill(draft: Draft) -> Record:
            for entry in first:
                draft.add(entry)
            return draft.add(sight, capture.wire)

        try:
            record = self.store(fill)
        except FieldlogError as error:
            raise type(error)(f"NOT STORED. {error.cause}", error.remedy) from error
        # Nothing else can be seen through a solar filter, so it must have been taken off.
        self.has_filter &= aim.sky is not None
        return self.results.sights[record.number]

    def confirm_filter(self) -> None:
        self.append(Note(text="A solar filter was confirmed to be on the objective."))
        self.has_filter = True

    def set_pole(self, pole: Pole) -> None:
        if pole != self.results.pole:
            self.append(pole)

    def remember(self, routine: str | None, **state: Any) -> None:
        """Note where the operator is, so that the job reopens there."""
        progress = Progress(routine=routine, state=state)
        if progress != (self.results.progress or Progress(routine=None)):
            self.append(progress)

    def recall(self, routine: str) -> dict[str, Any]:
        """The state in which a routine was last left."""
        return self.results.routine_states.get(routine, {})

    def require_setup(self) -> SetupResult:
        setup = self.results.current_setup
        if setup is None or not setup.is_solved:
            raise InputError("The instrument is not set up.", "Set it up and orient it first.")
        return setup

    def close(self) -> None:
        try:
            self.flush()
        finally:
            self.disconnect()
