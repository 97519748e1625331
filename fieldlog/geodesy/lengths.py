"""Parse typed lengths into metres, and parse and format plain numbers."""

import math
import re
from typing import Literal

from fieldlog.errors import InputError

LengthUnit = Literal["m", "ft", "usft"]

METRES_PER: dict[LengthUnit, float] = {"m": 1.0, "ft": 0.3048, "usft": 1200 / 3937}

# Far beyond any grid, and small enough that no sum of lengths overflows.
_LARGEST = 1e10
_NUMBER = re.compile(r"[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?", re.IGNORECASE)
_SUFFIX = re.compile(r"(.*?)\s*(mm|cm|m|usft|ft|')", re.IGNORECASE)
_METRIC = {"mm": 0.001, "cm": 0.01, "m": 1.0, "usft": METRES_PER["usft"]}


def parse_number(text: str) -> float:
    """A finite number with a decimal point or comma, and no thousands separators."""
    plain = text.strip().replace("−", "-").replace(",", ".")
    if not _NUMBER.fullmatch(plain):
        raise InputError(f"'{text.strip()}' is not a number.", "Type digits, as in 1.562.")
    if not abs(number := float(plain)) < _LARGEST:
        raise InputError(f"'{text.strip()}' is too large.", "Check the decimal mark.")
    return number


def parse_length(text: str, unit: LengthUnit = "m") -> float:
    """Metres from a number in `unit`, or with its own mm, cm, m, ft or usft after it."""
    match = _SUFFIX.fullmatch(text.strip())
    if not match or not _NUMBER.fullmatch(match[1].replace(",", ".").replace("−", "-")):
        return parse_number(text) * METRES_PER[unit]
    foot = METRES_PER["usft" if unit == "usft" else "ft"]
    return parse_number(match[1]) * _METRIC.get(match[2].lower(), foot)


def parse_prism_constant(text: str) -> float:
    """Metres from a prism constant, which is typed in millimetres in every job."""
    if _SUFFIX.fullmatch(text.strip()):
        constant = parse_length(text)
    else:
        constant = parse_number(text) / 1000
        if 0 < abs(constant) < 0.0002:
            raise InputError(
                f"A prism constant of {text.strip()} looks like metres.",
                "Give it in millimetres, as in -30.",
            )
    if abs(constant) > 0.2:
        raise InputError(
            f"No prism has a constant of {constant * 1000:g} mm.",
            "Give it in millimetres, as in -30.",
        )
    return constant


def format_number(value: float, decimals: int, *, sign: bool = False) -> str:
    """Fixed decimals, and never a negative zero."""
    return f"{value:{'+' if sign else ''}z.{decimals}f}"


def round_length(longest: float) -> float:
    """The largest 1, 2 or 5 times a power of ten that fits, for a scale bar."""
    power = 10.0 ** math.floor(math.log10(longest))
    return max((step * power for step in (2, 5) if step * power <= longest), default=power)
