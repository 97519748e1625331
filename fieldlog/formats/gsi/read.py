"""Read a GSI-8 or GSI-16 file, from a total station or a level, into entries."""

import re

from fieldlog.errors import InputError
from fieldlog.formats.common.file_units import FOOT_ASSUMED, UNIT_NAMES, chosen_foot
from fieldlog.formats.common.source import Source, line_list
from fieldlog.formats.gsi.block import Block
from fieldlog.formats.gsi.levels import Levelling, is_level_file
from fieldlog.formats.gsi.survey import Survey
from fieldlog.formats.gsi.words import REMARK_WORDS, Word, WordReader
from fieldlog.formats.parsed import Parsed, ReadOptions
from fieldlog.geodesy.lengths import METRES_PER
from fieldlog.journal.entries import Note

_LINE_START = re.compile(r"\s*\*?\d\d[\d.]{4}[+-].{8}")
_READ_TEXTS = {Word.POINT, Word.STATION, Word.PPM_AND_CONSTANT, Word.CODE, *REMARK_WORDS}
# Counts, deviations and running sums, which say nothing that the readings do not.
_LEVEL_SUMMARIES = {374, 390, 391, 392, 571, 572, 573, 574}
_DISTANCE_IN_FEET = re.compile(r" 3[12]\.[\d.]{2}[17][+-]")


def is_gsi(source: Source) -> bool:
    return any(_LINE_START.match(text) for _, text in source.opening()[:20])


def read_gsi(source: Source, options: ReadOptions) -> Parsed:
    foot, is_levels = chosen_foot(options), is_level_file(source)
    # Levels write their menus' words in a code page, so their files are judged word by word.
    if source.undecoded and not is_levels:
        raise source.undecoded
    words = WordReader(foot or "ft", levels=is_levels)
    parsed = _read_levels(source, words) if is_levels else _read_survey(source, words)
    if foot is None and "ft" in words.units:
        parsed.warnings.append(FOOT_ASSUMED)
    parsed.read_as = ", ".join(UNIT_NAMES[unit] for unit in words.units)
    return parsed


def _read_survey(source: Source, words: WordReader) -> Parsed:
    in_feet = any(_DISTANCE_IN_FEET.search(text) for _, text in source.opening())
    survey = Survey(METRES_PER[words.foot] if in_feet else 1.0)
    _feed(source, words, survey)
    if all(isinstance(entry, Note) for entry in survey.entries):
        raise InputError(
            f"{source.name} holds no readings and no coordinates.",
            "Export the job again with words 21, 22 and 31, or 81 to 83, in the record mask.",
        )
    return Parsed("gsi", survey.entries, _warnings(survey, words.text_words))


def _read_levels(source: Source, words: WordReader) -> Parsed:
    levelling = Levelling(source)
    _feed(source, words, levelling)
    entries = list(levelling.finish())
    if all(isinstance(entry, Note) for entry in entries):
        raise InputError(
            f"{source.name} holds no level line with a backsight, so it gives no heights.",
            "Record with the level's line levelling program, or type the readings as a level book.",
        )
    return Parsed("gsi", [*entries], _warnings(levelling, words.text_words - _LEVEL_SUMMARIES))


def _feed(source: Source, words: WordReader, reader: Survey | Levelling) -> None:
    for line, text in enumerate(source.lines, 1):
        if text := text.strip():
            try:  # Not `source.on_line`, which is too slow for a large file.
                numbers, texts = words.read(text)
                reader.add(Block(numbers, texts, line, text))
            except InputError as error:
                raise source.located(line, error) from error


def _warnings(reader: Survey | Levelling, text_words: set[int]) -> list[str]:
    warnings = [warning.format(line_list(lines)) for warning, lines in reader.warnings.items()]
    if unread := sorted(text_words - _READ_TEXTS):
        warnings.append(f"GSI words that were not read: {', '.join(map(str, unread))}.")
    return warnings
