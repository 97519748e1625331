"""Leica GSI-8 and GSI-16 files, from total stations and from levels."""

import re

from fieldlog.errors import InputError
from fieldlog.formats.common.feet import FOOT_ASSUMED, chosen_foot
from fieldlog.formats.common.source import Source, line_list
from fieldlog.formats.gsi.block import REMARK_WORDS
from fieldlog.formats.gsi.levels import Levelling, is_level_file
from fieldlog.formats.gsi.survey import Survey
from fieldlog.formats.gsi.words import LINE_START, WordReader
from fieldlog.formats.parsed import Parsed, ReadOptions
from fieldlog.geodesy.lengths import METRES_PER
from fieldlog.geodesy.units import LENGTH_NAMES
from fieldlog.journal.entries import Note

_READ_TEXTS = frozenset({11, 16, 51, 71, *REMARK_WORDS})
# Counts, deviations and running sums, which say nothing that the readings do not.
_LEVEL_SUMMARIES = frozenset({374, 390, 391, 392, 571, 572, 573, 574})
_DISTANCE_IN_FEET = re.compile(r" 3[12]\.[\d.]{2}[17][+-]")


def is_gsi(source: Source) -> bool:
    return any(LINE_START.match(text) for _, text in source.opening()[:20])


def read_gsi(source: Source, options: ReadOptions) -> Parsed:
    foot = chosen_foot(options)
    is_levels = is_level_file(source)
    # Levels write their menus' words in a code page, so their files are judged word by word.
    if source.undecoded and not is_levels:
        raise source.undecoded
    words = WordReader(METRES_PER[foot or "ft"], levels=is_levels)
    if is_levels:
        parsed = _read_levels(source, words)
    else:
        parsed = _read_survey(source, words, METRES_PER[foot or "ft"])
    if "feet" in words.units and foot is None:
        parsed.warnings.append(FOOT_ASSUMED)
    units = (LENGTH_NAMES[foot or "ft"] if unit == "feet" else unit for unit in words.units)
    parsed.read_as = ", ".join(units)
    return parsed


def _read_survey(source: Source, words: WordReader, foot: float) -> Parsed:
    in_feet = any(_DISTANCE_IN_FEET.search(text) for _, text in source.opening())
    survey = Survey(foot if in_feet else 1.0)
    _feed(source, words, survey)
    if all(isinstance(entry, Note) for entry in survey.entries):
        raise InputError(
            f"{source.name} holds no readings and no coordinates.",
            "Export the job again with words 21, 22 and 31, or 81 to 83, in the record mask.",
        )
    return Parsed("gsi", [*survey.entries], _warnings(survey, _READ_TEXTS))


def _read_levels(source: Source, words: WordReader) -> Parsed:
    levelling = Levelling(source)
    _feed(source, words, levelling)
    entries = list(levelling.finish())
    if all(isinstance(entry, Note) for entry in entries):
        raise InputError(
            f"{source.name} holds no level line with a backsight, so it gives no heights.",
            "Record with the level's line levelling program, or type the readings as a level book.",
        )
    return Parsed("gsi", [*entries], _warnings(levelling, _READ_TEXTS | _LEVEL_SUMMARIES))


def _feed(source: Source, words: WordReader, reader: Survey | Levelling) -> None:
    for line, text in enumerate(source.lines, 1):
        if text := text.strip():
            try:
                reader.add(*words.read(text), line, text)
            except InputError as error:
                raise source.located(line, error) from error


def _warnings(reader: Survey | Levelling, known: frozenset[int]) -> list[str]:
    warnings = [doubt.format(line_list(lines)) for doubt, lines in reader.doubts.items()]
    if unread := sorted(reader.text_words - known):
        warnings.append(f"GSI words that were not read: {', '.join(map(str, unread))}.")
    return warnings
