"""The words of a Leica GSI line: six characters of header, a sign, and 8 or 16 of data."""

import math
import re
from dataclasses import dataclass

from fieldlog.errors import InputError
from fieldlog.geodesy.angles import ARCSECOND, GON

LINE_START = re.compile(r"\s*\*?\d\d[\d.]{4}[+-].{8}")

_ANGLE_WORDS = frozenset({21, 22})
_LENGTH_WORDS = frozenset({31, 32, 33, 81, 82, 83, 84, 85, 86, 87, 88})
_LEVEL_WORDS = range(330, 337)
# By the header's last digit: the unit, and what the data's last digit is worth in it.
_LENGTH_UNITS = {
    "0": ("metres", 1e3),
    "6": ("metres", 1e4),
    "8": ("metres", 1e5),
    "1": ("feet", 1e3),
    "7": ("feet", 1e4),
}
_PACKED = "degrees, minutes, seconds"
_ANGLE_UNITS = {
    "2": ("gon", 1e5 / GON),
    "3": ("decimal degrees", 1e5 / math.radians(1)),
    "4": (_PACKED, 10 / ARCSECOND),
    "5": ("mil", 1e4 * 6400 / math.tau),
}
_HEADER = re.compile(r"\d\d[\d.]{4}[+-]", re.ASCII)
_WORDS = {
    width: re.compile(rf"(\d\d[\d.]{{4}}[+-].{{{width - 7}}})(?:\s+|$)") for width in (15, 23)
}
_WIDE, _NARROW = frozenset({23}), frozenset({15})
_NO_VALUE = re.compile(r"[0 ]*-+|\s+")
_RECOPY = "Correct or delete the line, or copy the file from the instrument again."


@dataclass(frozen=True, slots=True)
class _Header:
    """`steps` is signed, and counts the data's last digit per metre or radian. Text has 0."""

    index: int
    steps: float = 0.0
    is_packed: bool = False


class WordReader:
    """Reads lines into numbers and texts by word index, and remembers the units it meets."""

    def __init__(self, foot: float, *, levels: bool = False) -> None:
        self._levels = levels
        self.units: dict[str, None] = {}
        self._foot = foot
        # A file has few distinct headers, and decoding each once is most of the reader's speed.
        self._headers: dict[str, _Header] = {}

    def read(self, line: str) -> tuple[dict[int, float | None], dict[int, str]]:
        """Numbers are metres or radians, or None for dashes. Texts keep their sign."""
        numbers: dict[int, float | None] = {}
        texts: dict[int, str] = {}
        headers, words = self._headers, _split(line)
        for word in words:
            header = headers.get(word[:7]) or self._learn(word)
            if not header.steps:
                texts[header.index] = word[6:]
            elif (data := word[7:]).isdecimal():
                count = _tenths_of_seconds(word) if header.is_packed else int(data)
                numbers[header.index] = count / header.steps + 0.0
            elif _NO_VALUE.fullmatch(data):
                numbers[header.index] = None
            else:
                raise damaged(word)
        if len(numbers) + len(texts) != len(words):
            raise InputError("A word comes twice, as if two lines had been joined.", _RECOPY)
        return numbers, texts

    def _learn(self, word: str) -> _Header:
        if not _HEADER.match(word):
            raise damaged(word)
        # In words 11 and 41 a block number follows the index at once.
        index = int(word[:2] if word[:2] in ("11", "41") or word[2] == "." else word[:3])
        if index in _LEVEL_WORDS and not self._levels:
            raise InputError(
                "This line is from a levelling file, and those above from a total station.",
                "Put each instrument's lines in a file of their own.",
            )
        header = _Header(index)
        if index in _ANGLE_WORDS or index in _LENGTH_WORDS or index in _LEVEL_WORDS:
            units = _ANGLE_UNITS if index in _ANGLE_WORDS else _LENGTH_UNITS
            if word[5] not in units:
                if word[7:].strip("0-"):
                    raise InputError(f"The word '{word}' has no unit that fits it.", _RECOPY)
                # Nothing is nothing in any unit. The next such word is checked afresh.
                return _Header(index, 1.0)
            unit, steps = units[word[5]]
            self.units[unit] = None
            steps = steps / self._foot if unit == "feet" else steps
            header = _Header(index, -steps if word[6] == "-" else steps, unit == _PACKED)
        self._headers[word[:7]] = header
        return header


def text_of(data: str | None) -> str:
    """A text word without its sign and padding. Nothing but zeros is "0", and dashes are empty."""
    if data is None:
        return ""
    text = data[1:].strip().lstrip("0").strip()
    if not text:
        return "0" if "0" in data else ""
    return text if text.strip("-") else ""


def damaged(word: str) -> InputError:
    return InputError(f"'{word[:40]}' is not a whole GSI word.", _RECOPY)


def _split(line: str) -> list[str]:
    is_wide = line[0] == "*"
    line = line[1:] if is_wide else line
    words = line.split()
    lengths = set(map(len, words))
    if lengths == _WIDE or (lengths == _NARROW and not is_wide):
        return words
    # Text may hold blanks, even at its end, so go by position.
    width = 23 if is_wide else 15
    words, position, end = [], 0, len(line)
    line += " " * (width - 8)
    while position < end:
        found = _WORDS[width].match(line, position)
        if found is None or (found.end(1) > end and line[position] not in "47"):
            raise damaged(line[position:].split()[0])
        words.append(found[1])
        position = found.end()
    return words


def _tenths_of_seconds(word: str) -> int:
    degrees, rest = divmod(int(word[7:]), 100_000)
    minutes, tenths = divmod(rest, 1000)
    # Some instruments round 59.96" up to 60.0" without carrying it.
    if minutes >= 60 or tenths > 600:
        raise InputError(f"The angle in '{word}' has 60 or more minutes or seconds.", _RECOPY)
    return degrees * 36_000 + minutes * 600 + tenths
