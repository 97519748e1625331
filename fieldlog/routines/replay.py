"""Recorded sessions: stepping through one, and proving that it still gives what was seen."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime

from drivers import InstrumentError, Reading, decode
from fieldlog.errors import FieldlogError, InputError
from fieldlog.geodesy.angles import ARCSECOND
from fieldlog.job.entries import Progress, SessionStart, Sight
from fieldlog.job.job import Job
from fieldlog.job.ledger import Ledger
from fieldlog.job.records import Evidence, Record
from fieldlog.job.results import Results
from fieldlog.routines.capture import retyped, to_transfers

_SAME_READING = 1e-9
_SAME_RESULT = 1e-6


@dataclass(frozen=True)
class Session:
    """`number` counts from one. Its steps are the records that show or change something."""

    number: int
    start: datetime
    purpose: str
    simulated: bool
    steps: list[Record]

    @property
    def sights(self) -> int:
        return sum(isinstance(step.entry, Sight) for step in self.steps)


def sessions_of(job: Job) -> list[Session]:
    sessions: dict[str, Session] = {}
    for record in job.records:
        if isinstance(entry := record.entry, SessionStart):
            number = len(sessions) + 1
            sessions[record.session] = Session(
                number, record.time, entry.purpose, entry.simulated, []
            )
        if not isinstance(record.entry, Progress):
            sessions[record.session].steps.append(record)
    return list(sessions.values())


def choose_session(job: Job, number: int | None) -> Session:
    """By default, the last in which anything was sighted."""
    sessions = sessions_of(job)
    if number is None:
        return next((s for s in reversed(sessions) if s.sights), sessions[-1])
    if not 1 <= number <= len(sessions):
        raise InputError(f"There is no session {number}.", f"Choose from 1 to {len(sessions)}.")
    return sessions[number - 1]


class Replay:
    """The job as it stood after each step of a session. It only reads."""

    def __init__(self, job: Job, session: Session) -> None:
        self.session = session
        self.index = 0
        self._job = job
        self._ledger = Ledger()
        self.seek(0)

    @property
    def record(self) -> Record:
        return self.session.steps[self.index]

    @property
    def results(self) -> Results:
        return self._ledger.results

    @property
    def evidence(self) -> Evidence:
        return self._job.evidence(self.record)

    @property
    def is_at_end(self) -> bool:
        return self.index == len(self.session.steps) - 1

    def pause_before_next(self) -> float:
        """The seconds that passed in the field."""
        if self.is_at_end:
            return 0.0
        return max(
            (self.session.steps[self.index + 1].time - self.record.time).total_seconds(), 0.0
        )

    def seek(self, index: int) -> None:
        self.index = max(0, min(index, len(self.session.steps) - 1))
        count = self.record.number
        if count < len(self._ledger.records):
            self._ledger.cut_to(count)
        for record in self._job.records[len(self._ledger.records) : count]:
            self._ledger.add(record)


@dataclass(frozen=True)
class Difference:
    """Metres, degrees for readings, and seconds of arc for a direction's difference."""

    entry: int
    target: str
    quantity: str
    seen: float | str | None
    recomputed: float | str | None


@dataclass(frozen=True)
class Verification:
    readings: int
    differences: list[Difference]


def verify(job: Job, session: Session | None = None) -> Verification:
    """Decode each field reading again from its bytes, and recompute what was shown for it."""
    ledger, readings, differences = Ledger(), 0, list[Difference]()
    wanted = {step.number for step in session.steps} if session else None
    for record in job.records:
        ledger.add(record)
        if record.imported or (wanted is not None and record.number not in wanted):
            continue
        shown = ledger.shown_for(record)
        if shown is None:
            continue
        evidence = job.evidence(record)
        found = list(_result_differences(evidence.seen or {}, shown))
        if isinstance(record.entry, Sight):
            readings += 1
            found[:0] = _reading_differences(record.entry, evidence, ledger.results)
        target = getattr(record.entry, "target", None) or getattr(record.entry, "name", "")
        differences += [Difference(record.number, target, *difference) for difference in found]
    return Verification(readings, differences)


_Found = tuple[str, float | str | None, float | str | None]


def _reading_differences(sight: Sight, evidence: Evidence, results: Results) -> Iterator[_Found]:
    try:
        again = _decode_again(sight, evidence, results)
    except (InstrumentError, FieldlogError) as error:
        yield "reading", "a reading", error.cause
        return
    pairs = {
        "hz": (sight.hz, again.hz),
        "zenith": (sight.zenith, again.zenith),
        "slope_distance": (sight.slope_distance, again.slope_distance),
        "horizontal_distance": (sight.horizontal_distance, again.horizontal_distance),
    }
    if again.ppm is not None:
        pairs["applied_ppm"] = sight.applied_ppm, again.ppm
    if again.prism_constant is not None:
        pairs["applied_constant"] = sight.applied_constant, again.prism_constant
    for quantity, (seen, decoded) in pairs.items():
        if _differ(seen, decoded, _SAME_READING):
            scale = math.degrees(1) if quantity in ("hz", "zenith") else 1
            yield quantity, seen and seen * scale, decoded and decoded * scale
    if sight.flags != again.flags:
        yield "flags", ", ".join(sight.flags), ", ".join(again.flags)


def _decode_again(sight: Sight, evidence: Evidence, results: Results) -> Reading:
    if sight.text:
        return retyped(sight.text, results.settings.units)
    return decode(sight.instrument, to_transfers(evidence.wire))


def _result_differences(seen: dict[str, float], shown: dict[str, float]) -> Iterator[_Found]:
    for quantity in {**seen, **shown}:
        scale = 1 / ARCSECOND if quantity == "direction_difference" else 1
        then, now = (value and value * scale for value in (seen.get(quantity), shown.get(quantity)))
        if _differ(then, now, _SAME_RESULT if scale == 1 else 0.01):
            yield quantity, then, now


def _differ(a: float | None, b: float | None, allowed: float) -> bool:
    return a != b if a is None or b is None else abs(a - b) > allowed
