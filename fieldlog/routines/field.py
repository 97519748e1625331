"""A job in the field, with its instrument: what every routine works through."""

from collections.abc import Callable
from typing import Any, TypeVar

from drivers import (
    INSTRUMENTS,
    Ability,
    Identity,
    InstrumentError,
    LinkError,
    Port,
    SilenceError,
    TotalStation,
    open_instrument,
)
from fieldlog.errors import FieldlogError, InputError
from fieldlog.job.draft import Draft
from fieldlog.job.entries import AnyEntry, Connection, Note, Pole, Progress, Traffic
from fieldlog.job.job import Job
from fieldlog.job.records import Chunk, Record
from fieldlog.job.results import Results, SetupResult, SightResult
from fieldlog.routines.booking import sight_of
from fieldlog.routines.capture import Aim, Capture, Crew, to_chunks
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
        self._instrument: TotalStation | None = None
        self._unstored: list[tuple[AnyEntry, tuple[Chunk, ...]]] = []

    @property
    def results(self) -> Results:
        return self.job.results

    @property
    def is_typed(self) -> bool:
        return self.connection is not None and INSTRUMENTS[self.connection.instrument].typed

    def can(self, ability: Ability) -> bool:
        return self._instrument is not None and ability in self._instrument.abilities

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
            self._instrument = open_instrument(name, port, baud=baud, timeout=timeout)
            try:
                identity = self._call("connect", lambda instrument: instrument.identify())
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
        reading = self._call(
            f"measure {aim.target}", lambda i: i.read_angles() if angles_only else i.measure()
        )
        name = self.connection.instrument if self.connection else ""
        return Capture(reading, name, self._take_wire())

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
            self._call(purpose, lambda instrument: instrument.turn_to(hz, zenith))
            self._unstored.append((Traffic(purpose=purpose), self._take_wire()))

    def cancel(self) -> None:
        if self._instrument:
            self._instrument.cancel()

    def _call(self, purpose: str, call: Callable[[TotalStation], T]) -> T:
        if self._instrument is None:
            raise InputError("No instrument is connected.", "Connect one first.")
        try:
            answer = call(self._instrument)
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
