"""The lines of a GSI level file, in order, as level lines and staff readings."""

import re
from collections.abc import Iterator

from fieldlog.errors import InputError
from fieldlog.formats.common.source import Source
from fieldlog.formats.gsi.block import Numbers, Texts, code_of, name_of, remarks_of
from fieldlog.formats.gsi.level_line import ROLES, LineReadings
from fieldlog.formats.parsed import LONGEST_STAFF
from fieldlog.journal.entries import LevelLine, Note, Procedure, Staff

_PROCEDURES: dict[str, Procedure] = {"1": "BF", "2": "BFFB", "3": "aBF", "4": "aBFFB"}
_LONE_READING = 330
_METHOD = re.compile(r"\?\.+(\d+)")
_LINE_START = re.compile(r"41[\d.]{4}\+0*\?\.+\d")
_LEVEL_WORD = re.compile(r"(?:^|[ *])33[0-6][\d.]{3}[+-]")
_SECOND_READING = re.compile(r" 33[56][\d.]{3}[+-]")
_STATION_WORD = re.compile(r"(?:^|[ *])(?:2[12]|31|8[1245])\.[\d.]{3}[+-]")

_OUTSIDE = "Readings that belong to no level line were kept only as notes: {}."
_REPEATED = "Readings that were taken again were kept only as notes: {}."
_STRAY_HEIGHT = "Heights that follow no reading on their point were kept only as notes: {}."
_EMPTY_LINE = "A level line with no backsight was passed over: {}."
_BROKEN = "The backsight is not named as the point that the line had reached, on {}."


def is_level_file(source: Source) -> bool:
    """By the first line that only one kind of instrument could have written."""
    for text in source.lines:
        if _STATION_WORD.search(text):
            return False
        if _LINE_START.search(text) or _LEVEL_WORD.search(text):
            return True
    return False


class Levelling:
    def __init__(self, source: Source) -> None:
        self.doubts: dict[str, list[int]] = {}
        self.text_words: set[int] = set()
        self._source = source
        self._parts: list[LineReadings | Note] = []
        self._line: LineReadings | None = None
        # Part of a line, cut from a longer file, has no start of its own.
        self._needs_start = not any(map(_LINE_START.search, source.lines))

    def add(self, numbers: Numbers, texts: Texts, line: int, text: str) -> None:
        if _STATION_WORD.search(text):
            raise InputError(
                "This is a total station's line, in a levelling file.",
                "Put each instrument's lines in a file of their own.",
            )
        self.text_words.update(texts)
        name = name_of(texts, 11)
        if self._source.undecoded and "\ufffd" in name + code_of(texts) + remarks_of(texts):
            raise InputError("A name or a remark cannot be decoded.", self._source.undecoded.remedy)
        if method := _METHOD.fullmatch(name_of(texts, 41)):
            self._start(_PROCEDURES.get(method[1]), line, text)
            return
        for word in (_LONE_READING, *ROLES):
            if word in numbers:
                self._add_reading(word, name, numbers, code_of(texts), line, text)
        height = numbers.get(83)
        if height is not None:
            if self._needs_start:
                self._start_unmarked(line, text)
            if not (self._line and self._line.record_height(name, height)):
                self._set_aside(_STRAY_HEIGHT, line, text)
        if remarks := remarks_of(texts):
            self._parts.append(Note(text=f"GSI line {line}, {name or 'code'}: {remarks}"))

    def finish(self) -> Iterator[LevelLine | Staff | Note]:
        for part in self._parts:
            if isinstance(part, Note):
                yield part
                continue
            entries = part.entries()
            if not entries:
                self.doubts.setdefault(_EMPTY_LINE, []).append(part.head.line or 0)
            if breaks := part.breaks():
                self.doubts.setdefault(_BROKEN, []).extend(breaks)
            yield from entries

    def _start(self, procedure: Procedure | None, line: int, text: str) -> None:
        """Another method, such as a collimation check, ends the line and starts none."""
        self._needs_start = False
        self._line = LineReadings(procedure, line, text) if procedure else None
        if self._line:
            self._parts.append(self._line)

    def _start_unmarked(self, line: int, text: str) -> None:
        is_double = any(map(_SECOND_READING.search, self._source.lines))
        self._start("BFFB" if is_double else "BF", line, text)

    def _add_reading(
        self, word: int, name: str, numbers: Numbers, code: str, line: int, text: str
    ) -> None:
        if self._needs_start and ROLES.get(word) == "back":
            self._start_unmarked(line, text)
        if self._line is None or word == _LONE_READING:
            self._set_aside(_OUTSIDE, line, text)
            return
        reading, distance = numbers[word], numbers.get(32)
        if not name:
            raise InputError("The line has no point name (word 11).", "Name it, or delete it.")
        if reading is None or abs(reading) > LONGEST_STAFF:
            raise InputError(
                f"Word {word} is not a reading on a staff.", "Correct or delete the line."
            )
        if distance and distance < 0:
            raise InputError("The distance in word 32 is negative.", "Correct or delete the line.")
        staff = Staff(
            setup=0,
            role=ROLES[word],
            point=name,
            reading=reading,
            distance=distance or None,
            code=code,
            line=line,
            text=text,
        )
        if repeated := self._line.add(word, staff):
            self._set_aside(_REPEATED, repeated.line or 0, repeated.text)

    def _set_aside(self, doubt: str, line: int, text: str) -> None:
        self.doubts.setdefault(doubt, []).append(line)
        self._parts.append(Note(text=f"GSI line {line}, not used: {text}"))
