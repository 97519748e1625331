"""Leica GSI-8 and GSI-16 total-station files."""

import re

from fieldlog.errors import InputError
from fieldlog.formats.feet import FOOT_ASSUMED, chosen_foot
from fieldlog.formats.gsi_sights import (
    REMARK_WORDS,
)
from fieldlog.formats.gsi_survey import Survey
from fieldlog.formats.gsi_words import LINE_START, WordReader
from fieldlog.formats.parsed import Parsed, ReadOptions
from fieldlog.formats.source import Source, line_list
from fieldlog.geodesy.lengths import METRES_PER
from fieldlog.geodesy.units import LENGTH_NAMES
from fieldlog.job.entries import Note

_READ_TEXTS = frozenset({11, 16, 51, 71, *REMARK_WORDS})
_DISTANCE_IN_FEET = re.compile(r" 3[12]\.[\d.]{2}[17][+-]")


def is_gsi(source: Source) -> bool:
    return any(LINE_START.match(text) for _, text in source.opening()[:20])


def read_gsi(source: Source, options: ReadOptions) -> Parsed:
    foot = chosen_foot(options)
    words = WordReader(METRES_PER[foot or "ft"])
    in_feet = any(_DISTANCE_IN_FEET.search(text) for _, text in source.opening())
    survey = Survey(METRES_PER[foot or "ft"] if in_feet else 1.0)
    for line, text in enumerate(source.lines, 1):
        if text := text.strip():
            try:
                survey.add(*words.read(text), line, text)
            except InputError as error:
                raise source.located(line, error) from error
    if all(isinstance(entry, Note) for entry in survey.entries):
        raise InputError(
            f"{source.name} holds no readings and no coordinates.",
            "Export the job again with words 21, 22 and 31, or 81 to 83, in the record mask.",
        )
    warnings = [doubt.format(line_list(lines)) for doubt, lines in survey.doubts.items()]
    if unread := sorted(survey.text_words - _READ_TEXTS):
        warnings.append(f"GSI words that were not read: {', '.join(map(str, unread))}.")
    if "feet" in words.units and foot is None:
        warnings.append(FOOT_ASSUMED)
    units = (LENGTH_NAMES[foot or "ft"] if unit == "feet" else unit for unit in words.units)
    return Parsed("gsi", survey.entries, warnings, ", ".join(units))
