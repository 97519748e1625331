"""A correction in words, with the values that it replaced."""

from typing import Any

from fieldlog.documents.words import named
from fieldlog.geodesy.units import UNKNOWN, Units, millimetres
from fieldlog.journal import entries
from fieldlog.journal.records import Record
from fieldlog.reduction.results import Results

FIELD_NAMES = {
    "target": "name",
    "target_height": "pole height",
    "instrument_height": "instrument height",
    "prism_constant": "prism constant",
}


_ANGLE_FIELDS = {"bearing", "latitude", "longitude", "convergence"}


LENGTH_FIELDS = {
    "target_height",
    "instrument_height",
    "east",
    "north",
    "height",
    "distance",
    "start_height",
}


def amendment(record: Record, results: Results) -> str:
    """What a correction, void or restoration did, with the values that it replaced."""
    subjects, entry = results.journal.before[record.id], record.entry
    if not isinstance(entry, entries.Correction):
        return f"{'Voided' if isinstance(entry, entries.Void) else 'Restored'} {named(subjects)}"
    units, changes = results.settings.units, []
    for field, new in entry.changes.items():
        old = {_value(field, getattr(subject.entry, field), units) for subject in subjects}
        was = old.pop() if len(old) == 1 else "various"
        changes.append(
            f"{FIELD_NAMES.get(field, field.replace('_', ' '))} {was} → {_value(field, new, units)}"
        )
    return f"Corrected {named(subjects)}, {', '.join(changes)}"


def _value(field: str, value: Any, units: Units) -> str:
    if isinstance(value, list | tuple):
        return ", ".join(value) or "none"
    if value is None or value == "":
        return UNKNOWN
    if field in LENGTH_FIELDS:
        return units.length(value)
    if field == "reading":
        return units.length(value, 4)
    if field == "prism_constant":
        return f"{millimetres(value)} mm"
    return units.angle(value) if field in _ANGLE_FIELDS else str(value)
