"""Parse and format latitudes and longitudes, as radians with north and east positive."""

import math
import re

from fieldlog.errors import InputError
from fieldlog.geodesy.angles import format_angle, parse_angle, signed

_LETTERED = re.compile(r"([NSEW]?)\s*(.*?)\s*([NSEW]?)", re.IGNORECASE | re.DOTALL)
_ENDS_IN_SECONDS = re.compile(r"m\s*[\d.,]+\s*s$", re.IGNORECASE)
_SIGNS = ("+", "-", "−", "–")
_ROUNDING_RAD = 1e-12


def parse_latitude(text: str) -> float:
    """Radians from `43.85`, `-42 52 56` or `43°51'N`. A bare number is decimal degrees."""
    latitude = _parse(text, "latitude", "NS")
    if abs(latitude) > math.pi / 2 + _ROUNDING_RAD:
        raise InputError(
            f"The latitude '{text.strip()}' is over 90°.",
            "Check that latitude and longitude are not swapped.",
        )
    return latitude


def parse_longitude(text: str) -> float:
    """As for a latitude, with E or W. It may also be counted eastward up to 360°."""
    longitude = _parse(text, "longitude", "EW")
    if not -math.pi - _ROUNDING_RAD <= longitude <= math.tau:
        raise InputError(
            f"The longitude '{text.strip()}' is out of range.", "Give it from 180°W to 180°E."
        )
    return signed(longitude) if longitude > math.pi + _ROUNDING_RAD else longitude


def format_latitude(latitude: float, extra_digits: int = 0) -> str:
    return format_angle(abs(latitude), "dms", extra_digits) + ("S" if latitude < 0 else "N")


def format_longitude(longitude: float, extra_digits: int = 0) -> str:
    return format_angle(abs(longitude), "dms", extra_digits) + ("W" if longitude < 0 else "E")


def _parse(text: str, what: str, letters: str) -> float:
    typed = text.strip()
    refusal = InputError(
        f"'{typed}' is not a {what}.",
        f"Type it as 43.85 or 43 51 00, with either a sign or {letters[0]} or {letters[1]}.",
    )
    match = _LETTERED.fullmatch(_without_seconds_mark(typed, letters))
    if match is None or (match[1] and match[3]):
        raise refusal
    letter, number = (match[1] + match[3]).upper(), match[2]
    if letter and (letter not in letters or number.startswith(_SIGNS)):
        raise refusal
    try:
        angle = parse_angle(number, "deg")
    except InputError as error:
        raise refusal from error
    return -angle if letter == letters[1] else angle


def _without_seconds_mark(typed: str, letters: str) -> str:
    """The s of 43d51m00s is seconds. As a capital, or set apart, it could as well be south."""
    if not _ENDS_IN_SECONDS.search(typed):
        return typed
    is_plain = typed[-1] == "s" and typed[-2].isdigit()
    if "S" in letters and typed[0].isdigit() and not is_plain:
        raise InputError(
            f"The S that ends '{typed}' could mean seconds or south.",
            "Type it as 43 51 00 N or 43 51 00 S.",
        )
    return typed[:-1]
