"""Parse and format angles (degrees, DMS or gon, to and from radians), and mean them on a circle."""

import math
import re
from collections.abc import Sequence
from typing import Literal

from fieldlog.errors import InputError, UnitNeededError

AngleUnit = Literal["dms", "deg", "gon"]

GON = math.tau / 400
ARCSECOND = math.tau / 1_296_000

_NUMBER = r"(?:\d+(?:\.\d*)?|\.\d+)"
_MARKS = str.maketrans(
    dict.fromkeys("º˚", "°")
    | dict.fromkeys("′’‘´`", "'")
    | dict.fromkeys("″”“", '"')
    | dict.fromkeys("−–", "-")
    | {",": "."}
)
# Hundreds of digits would overflow to infinity.
_TOO_LONG = re.compile(r"[+-]?\s*\d{12}")
_BARE = re.compile(_NUMBER)
_WITH_UNIT = re.compile(rf"({_NUMBER})\s*(g|gon|grad|grd|°|d|deg)")
_SEXAGESIMAL = re.compile(
    rf"""(\d+)(?:\s*[°d:-]\s*|\s+)({_NUMBER})
         (?:(?:\s*['m:-]\s*|\s+)({_NUMBER})\s*["s]?|\s*['m]?)""",
    re.VERBOSE,
)


def normalise(angle: float) -> float:
    """The same direction, from 0 up to but not including a full circle."""
    angle %= math.tau
    return 0.0 if angle == math.tau else angle


def signed(angle: float) -> float:
    """The same direction, within half a circle either side of zero."""
    return (angle + math.pi) % math.tau - math.pi


def mean_direction(directions: Sequence[float], weights: Sequence[float] | None = None) -> float:
    """The mean of directions that lie close together, even across zero."""
    first = directions[0]
    weights = weights or [1.0] * len(directions)
    offset = sum(w * signed(d - first) for d, w in zip(directions, weights, strict=True))
    return normalise(first + offset / sum(weights))


def parse_angle(text: str, unit: AngleUnit | None = None) -> float:
    """Radians from `81 28 42`, `81°28'42"`, `90.5315g`, or a bare number in `unit`."""
    typed = text.strip()
    plain = typed.translate(_MARKS).replace("''", '"').lower()
    if _TOO_LONG.match(plain):
        raise InputError(f"'{typed}' is too large for an angle.", "Check the decimal mark.")
    size = _unsigned(plain[1:].lstrip() if plain.startswith(("+", "-")) else plain, unit, typed)
    return -size if plain.startswith("-") else size


def _unsigned(plain: str, unit: AngleUnit | None, typed: str) -> float:
    if _BARE.fullmatch(plain):
        return _bare(plain, unit, typed)
    if match := _WITH_UNIT.fullmatch(plain):
        return _bare(match[1], "gon" if match[2].startswith("g") else "deg", typed)
    match = _SEXAGESIMAL.fullmatch(plain)
    if match and not (match[3] and "." in match[2]):
        if unit == "gon" and not re.search("[°d]", plain):
            raise InputError(
                f"'{typed}' looks like degrees, minutes and seconds, but angles are in gon.",
                "Type one number, as in 90.5315, or mark the degrees: 81°28'42\" or 81d28m42.",
            )
        return _sexagesimal(match[1], match[2], match[3] or "0", typed)
    raise InputError(f"'{typed}' is not an angle.", "Type it as 81 28 42, 81°28'42\" or 90.5315g.")


def _bare(number: str, unit: AngleUnit | None, typed: str) -> float:
    if unit == "gon":
        return float(number) * GON
    if unit == "deg" or float(number) == 0:
        return math.radians(float(number))
    if unit is None:
        raise UnitNeededError(
            f"The angle '{typed}' could be packed DDD.MMSS, decimal degrees or gon.",
            "Say which unit it is in (--angles dms, deg or gon).",
        )
    # Split as text: 81.2842 has no exact binary form, and 81.3 means 81°30'.
    degrees, _, packed = number.partition(".")
    packed = packed.ljust(4, "0")
    return _sexagesimal(degrees or "0", packed[:2], f"{packed[2:4]}.{packed[4:]}", typed)


def _sexagesimal(degrees: str, minutes: str, seconds: str, typed: str) -> float:
    for part, name in ((minutes, "minutes"), (seconds, "seconds")):
        if float(part) >= 60:
            raise InputError(
                f"The angle '{typed}' has {float(part):g} {name}.",
                f"Correct it: {name} must be under 60.",
            )
    return math.radians(float(degrees) + float(minutes) / 60 + float(seconds) / 3600)


def format_angle(angle: float, unit: AngleUnit = "dms", extra_digits: int = 0) -> str:
    """An angle to about a second of arc. What rounds up to a full circle is shown as zero."""
    per_circle = {"dms": 1_296_000, "deg": 3_600_000, "gon": 4_000_000}[unit] * 10**extra_digits
    steps = round(abs(angle) / math.tau * per_circle)
    if abs(angle) < math.tau:
        steps %= per_circle
    sign = "-" if angle < 0 and steps else ""
    if unit != "dms":
        digits = 4 + extra_digits
        return f"{sign}{steps / 10**digits:.{digits}f}{'°' if unit == 'deg' else 'g'}"
    whole_seconds, fraction = divmod(steps, 10**extra_digits)
    whole_minutes, seconds = divmod(whole_seconds, 60)
    degrees, minutes = divmod(whole_minutes, 60)
    decimals = f".{fraction:0{extra_digits}d}" if extra_digits else ""
    return f"{sign}{degrees}°{minutes:02d}'{seconds:02d}{decimals}\""
