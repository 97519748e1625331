"""Differences judged against the job's tolerances, in words."""

import math
from dataclasses import dataclass

from fieldlog.geodesy.units import Units
from fieldlog.journal.entries import Settings
from fieldlog.reduction.results import Differences, StakedPointResult

_NO_KNOCK = math.radians(1)  # A knocked tripod turns by less.


@dataclass(frozen=True)
class Verdict:
    """`ok` is None where nothing could be checked."""

    ok: bool | None
    text: str


def is_within(length: float, limit: float) -> bool:
    """To the millimetre, as shown: "0.010 off, limit 0.010" must not be a failure."""
    return min(abs(length), round(abs(length), 3)) <= limit + 1e-9


def judge_check(differences: Differences | None, settings: Settings) -> Verdict:
    limits, units = settings.tolerances, settings.units
    found = differences or Differences()
    good, bad = [], []
    if found.direction is not None:
        # On a short sight, a pole a little off plumb is a large angle.
        limit = limits.check_direction + limits.check_distance / 2 / (found.length or math.inf)
        text = f"direction {units.small_angle(found.direction)}"
        if abs(found.direction) <= limit:
            good.append(text)
        else:
            bad.append(f"{text} (limit {units.small_angle(limit, sign=False)})")
    for name, value, limit, words in (
        ("distance", found.distance, limits.check_distance, ("long", "short")),
        ("height", found.height, limits.check_height, ("high", "low")),
    ):
        if value is not None and is_within(value, limit):
            good.append(f"{name} {units.difference(value)}")
        elif value is not None:
            size = units.with_unit(abs(value))
            bad.append(f"{name} {size} {words[value < 0]} (limit {units.length(limit)})")
    if bad:
        return Verdict(False, f"Out of tolerance: {', '.join(bad)}.")
    if good:
        return Verdict(True, f"Good: {', '.join(good)}.")
    return Verdict(None, "Not checked: there is no known distance or height to compare.")


def likely_cause(differences: Differences | None, settings: Settings) -> str:
    """The commonest reason for a failed check of this shape."""
    found, limits = differences or Differences(), settings.tolerances
    distance, height = abs(found.distance or 0), abs(found.height or 0)
    if distance > 0.06:
        return "Is this the right mark, and the right station?"
    if abs(found.direction or 0) > _NO_KNOCK:
        return "Is this the right mark, and was the setup oriented on the right one?"
    if distance > limits.check_distance:
        return "A wrong prism constant?"
    if height > limits.check_height:
        return "A wrong pole or instrument height?"
    return "Has the tripod moved?"


def judge_stake(
    off: float | None,
    fill: float | None,
    position_limit: float,
    height_limit: float | None,
    units: Units,
    *,
    failing: str = "Out of tolerance",
) -> Verdict:
    if off is None:
        return Verdict(None, "Not checked: the peg or its design point has no position.")
    text = f"{units.with_unit(off)} off, limit {units.length(position_limit)}"
    if height_limit is not None and fill is not None:
        text += f"; {cut_or_fill(fill, units)}, limit {units.length(height_limit)}"
    if _holds(off, fill, position_limit, height_limit):
        return Verdict(True, f"Within tolerance: {text}.")
    return Verdict(False, f"{failing}: {text}.")


def judge_staked_point(result: StakedPointResult, units: Units) -> Verdict:
    stake = result.entry
    return judge_stake(
        _off(result), fill_of(result), stake.position_limit, stake.height_limit, units
    )


def stake_holds(result: StakedPointResult) -> bool | None:
    off, stake = _off(result), result.entry
    return (
        None
        if off is None
        else _holds(off, result.height, stake.position_limit, stake.height_limit)
    )


def fill_of(result: StakedPointResult) -> float | None:
    return None if result.height is None else -result.height


def cut_or_fill(fill: float | None, units: Units) -> str:
    if fill is None:
        return "cut or fill unknown"
    return f"{'fill' if fill >= 0 else 'cut'} {units.length(abs(fill))}"


def _off(result: StakedPointResult) -> float | None:
    if result.east is None or result.north is None:
        return None
    return math.hypot(result.east, result.north)


def _holds(
    off: float, fill: float | None, position_limit: float, height_limit: float | None
) -> bool:
    height_holds = height_limit is None or fill is None or is_within(fill, height_limit)
    return is_within(off, position_limit) and height_holds
