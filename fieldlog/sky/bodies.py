"""Name the Sun, its limbs and the stars of Hipparcos-2 (ESA; van Leeuwen 2007) from typed text."""

import csv
import difflib
import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

from fieldlog.errors import InputError

SUN, POLARIS, ALIOTH = "Sun", "Polaris", "Alioth"
DOUBLE_STAR = "Rigil Kentaurus"
LIMBS = (
    "centre",
    "left",
    "right",
    "upper",
    "lower",
    "upper-left",
    "upper-right",
    "lower-left",
    "lower-right",
)

_COLUMNS = ("ra_deg", "dec_deg", "parallax_mas", "pm_ra_cosdec_mas_yr", "pm_dec_mas_yr")
_ALIASES = {"thesun": SUN, "polestar": POLARIS, "northstar": POLARIS, "rigilkent": DOUBLE_STAR}
_ACROSS = {"left": -1, "l": -1, "right": 1, "r": 1}
_UP = {"upper": 1, "top": 1, "lower": -1, "bottom": -1}
_FILLERS = {"centre", "center", "c", "limb", "edge"}


@dataclass(frozen=True)
class Star:
    """`catalogue`, at J1991.25: α and δ in degrees, parallax in mas, μα·cos δ and μδ in mas/yr."""

    name: str
    magnitude: float
    catalogue: tuple[float, ...]


@cache
def stars() -> Mapping[str, Star]:
    lines = files("fieldlog.sky").joinpath("stars.csv").read_text(encoding="utf-8").splitlines()
    return {
        row["name"]: Star(
            row["name"], float(row["magnitude_hp"]), tuple(float(row[c]) for c in _COLUMNS)
        )
        for row in csv.DictReader(line for line in lines if not line.startswith("#"))
    }


def body_named(text: str) -> str:
    names, key = _names(), _key(text)
    if key in names:
        return names[key]
    near = bodies_like(text)
    raise InputError(
        f"'{text.strip()}' is not in the almanac.",
        f"Did you mean {' or '.join(near)}?"
        if near
        else "Name the Sun or a bright star, such as Polaris, Vega or Canopus.",
    )


def bodies_like(text: str) -> list[str]:
    """The names of which `text` could be a misspelling."""
    names = _names()
    keys = difflib.get_close_matches(_key(text), names, cutoff=0.65)
    return list(dict.fromkeys(names[key] for key in keys))


def limb_sides(limb: str) -> tuple[int, int]:
    """Right and up as +1, left and down as −1, as seen upright. Nothing means the centre."""
    words = [word for word in re.findall(r"[^\W_]+", limb.lower()) if word not in _FILLERS]
    across = [_ACROSS[word] for word in words if word in _ACROSS]
    up = [_UP[word] for word in words if word in _UP]
    if len(across) > 1 or len(up) > 1 or len(across) + len(up) < len(words):
        raise InputError(f"'{limb}' is not a limb.", f"Write one of {', '.join(LIMBS)}.")
    return sum(across), sum(up)


def limb_named(across: int, up: int) -> str:
    words = ("", "upper", "lower")[up], ("", "right", "left")[across]
    return "-".join(filter(None, words)) or "centre"


def half_width(semidiameter: float, altitude: float) -> float:
    """The azimuth from the Sun's centre to a side limb."""
    return math.asin(min(1.0, math.sin(semidiameter) / math.cos(altitude)))


@cache
def _names() -> dict[str, str]:
    return {_key(name): name for name in (SUN, *stars())} | _ALIASES


def _key(text: str) -> str:
    return re.sub(r"[\W_]", "", text.casefold())
