"""Classes of traverse, and a traverse's verdicts against its own."""

import math

from fieldlog.geodesy.angles import ARCSECOND
from fieldlog.geodesy.units import Units
from fieldlog.journal.entries import Traverse, TraverseLimits
from fieldlog.reduction.tolerances import Verdict
from fieldlog.reduction.traverse import Closure


def _limits(name: str, seconds: float, ratio: float, height: float) -> TraverseLimits:
    return TraverseLimits(name=name, angular=seconds * ARCSECOND, ratio=ratio, height=height)


# The FGCC ratios below first order are unconfirmed. The height limits, and the last, are our own.
CLASSES = {
    limits.name: limits
    for limits in (
        TraverseLimits(),
        _limits("FGCC 3-II", 12, 5_000, 0.050),
        _limits("FGCC 3-I", 10, 10_000, 0.040),
        _limits("FGCC 2-II", 4.5, 20_000, 0.030),
        _limits("FGCC 2-I", 3, 50_000, 0.020),
        _limits("FGCC 1", 1.7, 100_000, 0.015),
        _limits("compass", 2500, 200, 1.0),
    )
}


def judge_traverse(closure: Closure, traverse: Traverse, units: Units) -> list[Verdict]:
    limits, checks = traverse.limits, list[Verdict]()
    for leg, apart in closure.reciprocals.items():
        if abs(apart) > 2 * limits.angular:
            said = f"From {leg}, the bearings there and back differ by {units.angle(abs(apart))}."
            checks.append(Verdict(False, f"{said} Iron near the compass, or a slip?"))
    if closure.linear is None:
        return checks or [
            Verdict(None, "Unchecked: an open traverse has nothing to show a mistake.")
        ]
    if closure.angular is not None:
        allowed = limits.angular * math.sqrt(2 if traverse.is_compass else len(closure.angles))
        said = (
            f"Angular misclosure {units.small_angle(closure.angular)}, "
            f"limit {units.small_angle(allowed, sign=False)}."
        )
        is_out = abs(closure.angular) > allowed
        if is_out and closure.likely_station and not traverse.is_compass:
            said += f" Look first at the angle at {closure.likely_station}."
        checks.append(Verdict(not is_out, said))
    ratio = closure.ratio or math.inf
    shown = f", 1 : {ratio:,.0f}" if ratio < 1e7 else ""
    said = (
        f"Linear misclosure {units.with_unit(closure.linear)}{shown}, "
        f"limit 1 : {limits.ratio:,.0f}."
    )
    if ratio < limits.ratio and closure.likely_legs and all(check.ok for check in checks):
        said += f" Look first at the distance from {' or '.join(closure.likely_legs[:2])}."
    checks.append(Verdict(ratio >= limits.ratio, said))
    if closure.height is not None:
        allowed = limits.height * math.sqrt(closure.length / 1000)
        said = (
            f"Height misclosure {units.difference(closure.height)}, limit {units.length(allowed)}."
        )
        checks.append(Verdict(abs(closure.height) <= allowed, said))
    if all(check.ok for check in checks):
        lacks = "" if closure.angular is not None else " It has no closing angle."
        checks.append(
            Verdict(
                True,
                f"Good: it closes{shown and ' to' + shown[1:]}, "
                f"within {limits.name} limits.{lacks}",
            )
        )
    return checks
