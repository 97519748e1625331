"""Proving that a recorded session still gives what the operator saw."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from drivers import InstrumentError, Reading, decode, decode_staff
from fieldlog.errors import FieldlogError
from fieldlog.field.raw_reading import to_transfers
from fieldlog.field.staff import retyped_staff
from fieldlog.field.typed_readings import retyped
from fieldlog.geodesy.angles import ARCSECOND
from fieldlog.geodesy.units import Units
from fieldlog.job.job import Job
from fieldlog.journal.entries import LevelLimits, Settings, Sight, Staff, StakedPoint
from fieldlog.journal.records import Evidence
from fieldlog.reduction.incremental import IncrementalReduction
from fieldlog.reports.replay import Session

_SAME_READING = 1e-9
_ANY_STAFF = LevelLimits(staff_length=math.inf, wire_difference=math.inf)
_SAME_RESULT = 1e-6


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
    ledger, readings, differences = IncrementalReduction(), 0, list[Difference]()
    wanted = {step.number for step in session.steps} if session else None
    typed_in: dict[str | None, Units] = {}
    for record in job.records:
        ledger.add(record)
        if isinstance(record.entry, Settings):
            typed_in[record.origin] = record.entry.units
        if record.imported or (wanted is not None and record.number not in wanted):
            continue
        if not isinstance(record.entry, Sight | Staff | StakedPoint):
            continue
        shown = {} if record.origin else ledger.shown_for(record) or {}
        evidence = job.evidence(record)
        # Another crew saw its results in its own job: here only its readings can be checked.
        found = [] if record.origin else list(_result_differences(evidence.seen or {}, shown))
        units = typed_in.get(record.origin, Units())
        if isinstance(record.entry, Sight):
            readings += 1
            found[:0] = _reading_differences(record.entry, evidence, units)
        elif isinstance(record.entry, Staff):
            readings += 1
            found[:0] = _staff_differences(record.entry, evidence, units)
        target = next(
            filter(None, (getattr(record.entry, f, "") for f in ("target", "point", "name"))), ""
        )
        differences += [Difference(record.number, target, *difference) for difference in found]
    return Verification(readings, differences)


_Found = tuple[str, float | str | None, float | str | None]


def _reading_differences(sight: Sight, evidence: Evidence, units: Units) -> Iterator[_Found]:
    try:
        again = _decode_again(sight, evidence, units)
    except (InstrumentError, FieldlogError) as error:
        yield "reading", "a reading", error.cause
        return
    pairs = {
        "hz": (sight.hz, again.hz),
        "zenith": (sight.zenith, again.zenith),
        "slope_distance": (sight.slope_distance, again.slope_distance),
        "horizontal_distance": (sight.horizontal_distance, again.horizontal_distance),
    }
    if sight.is_taped and again.horizontal_distance is None:
        del pairs["horizontal_distance"]
    if again.ppm is not None and not sight.is_taped:
        pairs["applied_ppm"] = sight.applied_ppm, again.ppm
    if again.prism_constant is not None and not sight.is_taped:
        pairs["applied_constant"] = sight.applied_constant, again.prism_constant
    for quantity, (seen, decoded) in pairs.items():
        if _differ(seen, decoded, _SAME_READING):
            scale = math.degrees(1) if quantity in ("hz", "zenith") else 1
            yield quantity, seen and seen * scale, decoded and decoded * scale
    if sight.flags != again.flags:
        yield "flags", ", ".join(sight.flags), ", ".join(again.flags)


def _staff_differences(staff: Staff, evidence: Evidence, units: Units) -> Iterator[_Found]:
    pairs: dict[str, tuple[float | None, float | None]]
    try:
        if staff.zenith is not None:
            again = _decode_again(staff, evidence, units)
            pairs = {
                "zenith": (staff.zenith, again.zenith),
                "slope_distance": (staff.slope_distance, again.slope_distance),
            }
        elif staff.text:
            typed = retyped_staff(staff.text, units, _ANY_STAFF)
            pairs = {
                "staff": (staff.reading, typed.reading),
                "distance": (staff.distance, typed.distance),
            }
        else:
            read = decode_staff(staff.instrument, to_transfers(evidence.wire))
            pairs = {
                "staff": (staff.reading, read.staff),
                "distance": (staff.distance, read.distance),
            }
    except (InstrumentError, FieldlogError) as error:
        yield "reading", "a reading", error.cause
        return
    yield from ((name, *pair) for name, pair in pairs.items() if _differ(*pair, _SAME_READING))


def _decode_again(sight: Sight | Staff, evidence: Evidence, units: Units) -> Reading:
    if sight.text:
        return retyped(sight.text, units)
    return decode(sight.instrument, to_transfers(evidence.wire))


def _result_differences(seen: dict[str, float], shown: dict[str, float]) -> Iterator[_Found]:
    for quantity in {**seen, **shown}:
        scale = 1 / ARCSECOND if quantity == "direction_difference" else 1
        then, now = (value and value * scale for value in (seen.get(quantity), shown.get(quantity)))
        if _differ(then, now, _SAME_RESULT if scale == 1 else 0.01):
            yield quantity, then, now


def _differ(a: float | None, b: float | None, allowed: float) -> bool:
    return a != b if a is None or b is None else abs(a - b) > allowed
