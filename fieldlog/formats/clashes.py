"""A file's given points, set against each other and against those that the job has."""

import math
from collections.abc import Sequence
from typing import Literal

from msgspec.structs import replace

from fieldlog.geodesy.polar import Position
from fieldlog.journal.entries import Alignment, AnyEntry, Control, PlanElement, Setup, Sight
from fieldlog.reduction.recorded import adds_to, largest_difference
from fieldlog.reduction.results import Point, Results
from fieldlog.reduction.tolerances import REPRODUCED_WITHIN_M

Clashes = Literal["keep", "replace"]

_ANOTHER_SITE = 50_000.0
_SAME = 0.00006  # Exports are rounded to a tenth of a millimetre.


def settle_controls(
    entries: Sequence[AnyEntry], results: Results, clashes: Clashes
) -> tuple[list[AnyEntry], list[str]]:
    """The entries to store, and the warnings. Repeats are dropped, and clashes decided."""
    units = results.settings.units
    kept: list[AnyEntry] = []
    warnings: list[str] = []
    stated: dict[str, Control] = {}
    for entry in entries:
        if not isinstance(entry, Control):
            kept.append(entry)
            continue
        where = f"Line {entry.line}: {entry.name}" if entry.line else entry.name
        point = _real(results.points.get(entry.name))
        if earlier := stated.get(entry.name):
            was = _position(earlier), earlier.height
            if (apart := largest_difference(entry, *was)) > _SAME:
                warnings.append(
                    f"{where} is stated again, {units.with_unit(apart)} away. The latest is shown."
                )
            elif not adds_to(entry, *was):
                continue
            # The setups between the two statements keep what the file said then.
            control: Control | None = replace(entry, in_order=True)
        else:
            control = entry
        if point and control:
            apart = largest_difference(entry, point.position, point.height)
            is_clash = apart > (_SAME if point.is_given else REPRODUCED_WITHIN_M)
            if is_clash:
                outcome = "The job's stays." if clashes == "keep" else "The file's replaces it."
                warnings.append(f"{where} is {units.with_unit(apart)} from the job's. {outcome}")
            if clashes == "keep" or (point.is_given and not is_clash):
                control = None if is_clash else _news(control, point)
        if control:
            kept.append(control)
            stated[entry.name] = entry
    return kept, warnings


def far_from_job(entries: Sequence[AnyEntry], results: Results) -> list[str]:
    """A warning if the file seems to be on another grid, in another unit, or with east for
    north."""
    if not results.points:
        return []
    given = (entry.elements[0] if isinstance(entry, Alignment) else entry for entry in entries)
    places = (_position(entry) for entry in given if isinstance(entry, Control | PlanElement))
    first = next(filter(None, places), None)
    ours = [point.position for point in results.points.values() if _real(point)]
    apart = min((math.dist(first, place) for place in ours if first and place), default=0.0)
    said = (
        f"The file begins {apart / 1000:,.0f} km from "
        "the job's points. Check its grid, unit and axes."
    )
    return [said] if apart > _ANOTHER_SITE else []


def with_new_stations(entries: Sequence[AnyEntry], results: Results) -> list[AnyEntry]:
    """Give the stations that nothing else can place the coordinates that their setups record.

    The trial would find the same, but the file would then have to be reduced a second time.
    """
    named = {entry.target for entry in entries if isinstance(entry, Sight)}
    named |= {entry.name for entry in entries if isinstance(entry, Control)}
    kept: list[AnyEntry] = []
    for entry in entries:
        if isinstance(entry, Setup) and (name := entry.station):
            if (at := entry.recorded) and name not in named and not results.is_name_taken(name):
                given = Control(name=name, east=at.east, north=at.north, height=at.height)
                kept.append(replace(given, in_order=True, line=entry.line, text=entry.text))
            named.add(name)
        kept.append(entry)
    return kept


def _real(point: Point | None) -> Point | None:
    """Coordinates that hang on an assumed origin give way to any others."""
    return None if point is None or (point.source and point.source.assumed) else point


def _position(control: Control | PlanElement) -> Position | None:
    if control.east is None or control.north is None:
        return None
    return Position(control.east, control.north)


def _news(control: Control, point: Point) -> Control | None:
    """Only what the point lacks, so that a measured point still follows corrections."""
    if not adds_to(control, point.position, point.height):
        return None
    if point.position is not None:
        return replace(control, east=None, north=None)
    return control if point.height is None else replace(control, height=None)
