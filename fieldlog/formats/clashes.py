"""Compare a file's given points with each other and with the job's, and decide which to store."""

import math
from collections.abc import Sequence
from typing import Literal

from msgspec.structs import replace

from fieldlog.formats.parsed import control_at
from fieldlog.geodesy.polar import Position
from fieldlog.journal.entries import Alignment, AnyEntry, Control, PlanElement, Setup, Sight
from fieldlog.reduction.recorded import adds_to, largest_difference
from fieldlog.reduction.results import Point, Results
from fieldlog.reduction.tolerances import REPRODUCED_WITHIN_M

Clashes = Literal["keep", "replace"]

_LATEST = "The latest is shown."
_OUTCOMES: dict[Clashes, str] = {"keep": "The job's stays.", "replace": "The file's replaces it."}
_ANOTHER_SITE_KM = 50
_ROUNDING_M = 0.00006  # Exports are rounded to a tenth of a millimetre.


def resolve_clashes(
    entries: Sequence[AnyEntry], results: Results, clashes: Clashes
) -> tuple[list[AnyEntry], list[str]]:
    """The entries to store, and the warnings. Repeats are dropped, and clashes decided."""
    length = results.settings.units.with_unit
    kept: list[AnyEntry] = []
    warnings: list[str] = []
    stated: dict[str, Control] = {}
    for entry in entries:
        if not isinstance(entry, Control):
            kept.append(entry)
            continue
        control, where = entry, f"Line {entry.line}: {entry.name}" if entry.line else entry.name
        if earlier := stated.get(entry.name):
            before = _position(earlier), earlier.height
            if (apart := largest_difference(entry, *before)) > _ROUNDING_M:
                warnings.append(f"{where} is stated again, {length(apart)} away. {_LATEST}")
            elif not adds_to(entry, *before):
                continue
            # The setups between the two statements keep what the file said then.
            control = replace(entry, in_order=True)
        point = _real(results.points.get(entry.name))
        if clash := _clash(entry, point):
            warnings.append(f"{where} is {length(clash)} from the job's. {_OUTCOMES[clashes]}")
        if stored := _to_store(control, point, clashes, is_clash=bool(clash)):
            kept.append(stored)
            stated[entry.name] = entry
    return kept, warnings


def kept_points(results: Results, clashes: Clashes) -> frozenset[str]:
    """The names of the job's points that the file may not move."""
    names = (name for name, point in results.points.items() if _real(point))
    return frozenset(names if clashes == "keep" else ())


def far_from_job(entries: Sequence[AnyEntry], results: Results) -> list[str]:
    """A warning if the file seems to be on another grid, in another unit, or on swapped axes."""
    if not results.points or not (first := _first_position(entries)):
        return []
    ours = (point.position for point in results.points.values() if _real(point))
    km = min((math.dist(first, position) for position in ours if position), default=0.0) / 1000
    warning = f"The file begins {km:,.0f} km from the job's points. Check its grid, unit and axes."
    return [warning] if km > _ANOTHER_SITE_KM else []


def _first_position(entries: Sequence[AnyEntry]) -> Position | None:
    given = (entry.elements[0] if isinstance(entry, Alignment) else entry for entry in entries)
    positions = (_position(entry) for entry in given if isinstance(entry, Control | PlanElement))
    return next(filter(None, positions), None)


def with_new_stations(entries: Sequence[AnyEntry], results: Results) -> list[AnyEntry]:
    """Give the stations that nothing else can place the coordinates that their setups record.

    The import's check would find the same, but only by reducing the file a second time.
    """
    named = _named_points(entries)
    kept: list[AnyEntry] = []
    for entry in entries:
        if isinstance(entry, Setup) and (name := entry.station):
            if entry.recorded and name not in named and not results.is_name_taken(name):
                given = control_at(name, entry.recorded)
                kept.append(replace(given, in_order=True, line=entry.line, text=entry.text))
            named.add(name)
        kept.append(entry)
    return kept


def _named_points(entries: Sequence[AnyEntry]) -> set[str]:
    sighted = {entry.target for entry in entries if isinstance(entry, Sight)}
    return sighted | {entry.name for entry in entries if isinstance(entry, Control)}


def _real(point: Point | None) -> Point | None:
    """Coordinates that hang on an assumed origin give way to any others."""
    return None if point is None or (point.source and point.source.assumed) else point


def _position(control: Control | PlanElement) -> Position | None:
    if control.east is None or control.north is None:
        return None
    return Position(control.east, control.north)


def _clash(control: Control, point: Point | None) -> float | None:
    """How far apart the two are, if that is more than rounding or measuring explains."""
    if point is None:
        return None
    apart = largest_difference(control, point.position, point.height)
    return apart if apart > (_ROUNDING_M if point.is_given else REPRODUCED_WITHIN_M) else None


def _to_store(
    control: Control, point: Point | None, clashes: Clashes, is_clash: bool
) -> Control | None:
    """Of a point that stays, only what it lacks, so that a measured one follows corrections."""
    if point is None or (clashes == "replace" and (is_clash or not point.is_given)):
        return control
    if is_clash or not adds_to(control, point.position, point.height):
        return None
    if point.position is not None:
        return replace(control, east=None, north=None)
    return control if point.height is None else replace(control, height=None)
