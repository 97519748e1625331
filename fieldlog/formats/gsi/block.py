"""What the words of one GSI line say about a reading or a point."""

import math
import re
from collections.abc import Mapping
from functools import lru_cache

from fieldlog.errors import InputError
from fieldlog.formats.gsi.words import damaged, text_of
from fieldlog.formats.tabular.values import clean_text
from fieldlog.journal.entries import Coordinates

Numbers = Mapping[int, float | None]
Texts = Mapping[int, str]

REMARK_WORDS = (*range(41, 50), *range(72, 80))

# Leica counts prism constants from its own round prism, whose absolute constant this is.
_LEICA_ZERO_MM = -34.4
_CORRECTIONS = re.compile(r"([+-]\d+)([+-]\d+)")
_FULL_CIRCLE = math.tau + 1e-9


def name_of(texts: Texts, index: int) -> str:
    if index not in texts:
        return ""
    if (plain := texts[index][1:].lstrip("0")).isalnum() and plain.isascii():
        return plain
    text = text_of(texts[index])
    return text if text.isascii() else clean_text(text)


def code_of(texts: Texts) -> str:
    code = name_of(texts, 71)
    return "" if code == "0" else code


def remarks_of(texts: Texts) -> str:
    if texts.keys().isdisjoint(REMARK_WORDS):
        return ""
    remarks = (name_of(texts, index) for index in REMARK_WORDS)
    return " ".join(remark for remark in remarks if remark not in ("", "0"))


def coordinates_of(numbers: Numbers, first: int) -> Coordinates | None:
    """From words 81 to 83, or 84 to 86."""
    east, north, height = numbers.get(first), numbers.get(first + 1), numbers.get(first + 2)
    if (east is None) != (north is None):
        raise InputError(
            f"Only one of east and north (words {first} and {first + 1}) is given.",
            "Complete or delete the line, or copy the file from the instrument again.",
        )
    return None if east is None and height is None else Coordinates(east, north, height)


def circle_reading(numbers: Numbers, index: int) -> float | None:
    angle = numbers.get(index)
    if angle is None:
        return None
    # A negative Hz is still a direction. A negative word 22 is measured from the horizon.
    if abs(angle) > _FULL_CIRCLE or (angle < 0 and index == 22):
        raise InputError(
            f"The angle in word {index} is not on the circle.",
            "Correct the line. Word 22 must be a zenith angle, not an angle from the horizon.",
        )
    return angle % math.tau


def distances_of(numbers: Numbers, zenith: float | None) -> tuple[float | None, float | None]:
    """Slope or else horizontal. Zero means that none was measured."""
    slope, horizontal = numbers.get(31), numbers.get(32)
    if slope and slope < 0:
        raise InputError(
            "The slope distance in word 31 is negative.", "Correct or delete the line."
        )
    if slope and zenith is not None:
        return slope, None
    if slope and not horizontal:
        raise InputError(
            "The slope distance has no zenith angle (word 22).",
            "Export the job again with word 22 or 32 in the record mask.",
        )
    # On face two the sine of the zenith angle is negative, and some instruments keep its sign.
    return None, abs(horizontal) if horizontal else None


@lru_cache(maxsize=256)
def corrections_of(data: str) -> tuple[float, float] | None:
    """The ppm, and the absolute prism constant in metres, from word 51."""
    if not text_of(data):
        return None
    found = _CORRECTIONS.fullmatch(data)
    if found is None:
        raise damaged(f"51....{data}")
    return float(int(found[1])), round((int(found[2]) + _LEICA_ZERO_MM) / 1000, 4)
