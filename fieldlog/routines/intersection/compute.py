"""The angle at which two rays cut, in radians, and whether it is strong enough."""

import math

from fieldlog.geodesy.angles import signed
from fieldlog.geodesy.polar import turn_angle
from fieldlog.reduction.results import Results
from fieldlog.reduction.tolerances import Verdict

POOR_CUT = math.radians(30)


def angle_at(corner: str, one: str, other: str, results: Results) -> float | None:
    apex, first, second = (results.position_of(name) for name in (corner, one, other))
    return abs(signed(turn_angle(apex, first, second))) if apex and first and second else None


def cut_check(point: str, one: str, other: str, results: Results) -> Verdict | None:
    if (cut := angle_at(point, one, other, results)) is None:
        return None
    text = f"The rays from {one} and {other} cut at {results.settings.units.angle(cut)}"
    if POOR_CUT <= cut <= math.pi - POOR_CUT:
        return Verdict(True, f"{text}.")
    return Verdict(False, f"{text}: a poor cut, outside 30° to 150°.")
