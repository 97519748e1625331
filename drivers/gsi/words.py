"""Parses GSI words into angles, lengths and text. With no checksum, only form is checked."""

import re
from dataclasses import dataclass

from drivers.errors import damaged
from drivers.values import FOOT_M, US_FOOT_M, AngleUnit, angle_from

HEADER = re.compile(r"\d\d[\d.]{4}[+-]", re.ASCII)
SERIAL_NUMBER, MODEL = 12, 13
# The values of the length unit's setting.
METRES, FEET = 0, {1: US_FOOT_M, 2: FOOT_M}

_OTHER_UNIT = (
    "A length came in another unit than the instrument is set to: check it on the display."
)
_WORDS = {
    width: re.compile(rf"(\d\d[\d.]{{4}})([+-])([ -~]{{{width}}})(?: |$)", re.ASCII)
    for width in (8, 16)
}
_PPM_AND_MM = re.compile(r"([+-]\d+)([+-]\d+)", re.ASCII)
_STEPS_PER_METRE = {"0": 1e3, "6": 1e4, "8": 1e5}
_STEPS_PER_FOOT = {"1": 1e3, "7": 1e4}
_ANGLE_UNITS: dict[str, AngleUnit] = {"2": "gon", "3": "degrees", "4": "dms", "5": "mil"}


@dataclass(frozen=True)
class Word:
    index: int
    unit: str
    sign: str
    data: str
    is_uncompensated: bool = False

    @property
    def text(self) -> str:
        return self.data.lstrip("0").strip()

    @property
    def in_feet(self) -> bool:
        return self.unit in _STEPS_PER_FOOT

    def length(self) -> float:
        """In metres or, if `in_feet`, in a foot that the word does not name."""
        steps = _STEPS_PER_METRE.get(self.unit) or _STEPS_PER_FOOT.get(self.unit)
        if steps is None or not self.data.isdecimal():
            raise damaged()
        return int(self.sign + self.data) / steps

    def unit_flags(self, setting: int | None) -> tuple[str, ...]:
        """One changed bit turns a word's metres into feet."""
        differs = setting == METRES if self.in_feet else setting in FEET
        return (_OTHER_UNIT,) if differs else ()

    def metres(self) -> float:
        """For lengths so short that it does not matter which foot."""
        return self.length() * (FOOT_M if self.in_feet else 1)

    def corrections(self) -> tuple[int, int]:
        """The ppm, and the prism constant in Leica's millimetres."""
        if match := _PPM_AND_MM.fullmatch(self.sign + self.data):
            return int(match[1]), int(match[2])
        raise damaged()

    @property
    def angle_unit(self) -> AngleUnit:
        if self.unit not in _ANGLE_UNITS:
            raise damaged()
        return _ANGLE_UNITS[self.unit]

    def angle(self) -> float:
        """In radians, without its sign."""
        if self.data[:-8].strip("0"):
            raise damaged()
        return angle_from(self.data[-8:], self.angle_unit)


def parse_words(line: str) -> list[Word]:
    """Empty unless the whole line is words of one width."""
    pattern = _WORDS[16 if line.startswith("*") else 8]
    line = line.removeprefix("*")
    words, position = [], 0
    while position < len(line):
        match = pattern.match(line, position)
        if match is None:
            return []
        header, sign, data = match.groups()
        # In words 11 and 41 a block number follows the index at once.
        is_short = header[:2] in ("11", "41") or header[2] == "."
        index = int(header[: 2 if is_short else 3].rstrip("."))
        words.append(Word(index, header[5], sign, data, header[3] == "0"))
        position = match.end()
    return words
