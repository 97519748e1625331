"""Limits by order of levelling, and a line's verdicts against its own."""

from dataclasses import dataclass

from fieldlog.geodesy.units import Units
from fieldlog.journal.entries import LevelLimits
from fieldlog.reduction.levelling.book import LevelRun, LevelSetup
from fieldlog.reduction.tolerances import Verdict


def _fgcc(
    order: str, loop: float, run: float, sight: float, setup: float, summed: float, station: float
) -> LevelLimits:
    return LevelLimits(
        order=f"FGCC {order}",
        misclosure=loop / 1000,
        double_run=run / 1000,
        setup_misclosure=loop / 3000,
        longest_sight=sight,
        imbalance=setup,
        summed_imbalance=summed,
        station_difference=station / 1000,
        collimation=0.0001 if order == "3" else 0.00005,
    )


# None of these could be checked against the text of its standard.
PRESETS = {
    limits.order: limits
    for limits in (
        LevelLimits(),
        _fgcc("3", 12, 12, 90, 10, 10, 1.3),
        _fgcc("2-II", 8, 8, 70, 10, 10, 0.7),
        _fgcc("2-I", 6, 6, 60, 5, 10, 0.6),
        _fgcc("1-II", 5, 4, 60, 5, 10, 0.3),
        _fgcc("1-I", 4, 3, 50, 2, 4, 0.3),
    )
}


def fine(metres: float | None, units: Units, *, sign: bool = False) -> str:
    """Levels are shown to a tenth of a millimetre."""
    return units.length(metres, 4, sign=sign)


def setup_faults(line: LevelRun, setup: LevelSetup, units: Units) -> list[str]:
    """What should be mended before the instrument is moved."""
    limits, faults = line.entry.limits, []
    if line.entry.is_two_peg:
        return []
    longest = max(setup.distance("back") or 0, setup.distance("fore") or 0)
    if longest > limits.longest_sight:
        faults.append(
            f"a sight of {units.length(longest, 1)} (limit {units.length(limits.longest_sight, 0)})"
        )
    if (apart := setup.station_difference) is not None and abs(
        apart
    ) > limits.station_difference + 1e-9:
        faults.append(
            f"the two rises differ by {fine(abs(apart), units)} "
            f"(limit {fine(limits.station_difference, units)})"
        )
    if (imbalance := setup.imbalance) is None:
        return faults
    summed = sum(other.imbalance or 0 for other in line.setups if other.number <= setup.number)
    # A setup that is unequal in order to restore the balance is what is wanted.
    is_worse = abs(summed) > abs(summed - imbalance)
    for name, value, limit in (
        ("back minus fore", imbalance, limits.imbalance),
        ("summed", summed, limits.summed_imbalance),
    ):
        if abs(value) > limit and (is_worse or name != "summed"):
            faults.append(
                f"{name} distance {units.length(value, 1, sign=True)} "
                f"(limit {units.length(limit, 0)})"
            )
    return faults


def judge_line(line: LevelRun, units: Units) -> Verdict:
    if line.entry.is_two_peg:
        return judge_two_peg(line, units)
    if line.misclosure is None:
        return Verdict(None, "Unchecked: it ends neither at its start nor on a benchmark.")
    said = (
        f"{fine(line.misclosure, units, sign=True)} on {line.closes_on}, "
        f"limit {fine(line.allowed, units)}."
    )
    return Verdict(
        line.within_tolerance,
        f"{'Good' if line.within_tolerance else 'Out of tolerance'}: it closes to {said}",
    )


def arithmetic_check(line: LevelRun, units: Units) -> Verdict:
    """It fails where a line is broken, branches, or has heights that stand as recorded."""
    backs, fores = (
        sum(setup.reading(role) or 0 for setup in line.complete) for role in ("back", "fore")
    )
    agrees = line.rise is not None and abs(backs - fores - line.rise) < 0.00005
    # Means of two readings have a fifth decimal, which the figures shown do not.
    back, fore, rise = (float(fine(value, units)) for value in (backs, fores, backs - fores))
    sign = "=" if abs(back - fore - rise) < 0.00005 else "≈"
    sums = (
        f"ΣB {fine(backs, units)} − ΣF {fine(fores, units)} "
        f"{sign} {fine(backs - fores, units, sign=True)}"
    )
    if agrees:
        return Verdict(True, f"{sums}, which agrees with the last level less the first.")
    return Verdict(False, f"{sums}, but last − first is {fine(line.rise, units, sign=True)}.")


@dataclass(frozen=True)
class TwoPeg:
    """`tilt` is upward.

    `true_reading` is what the farther staff should read at the second setup.
    """

    tilt: float
    far_peg: str
    true_reading: float


def two_peg(line: LevelRun) -> TwoPeg | None:
    if len(line.complete) < 2:
        return None
    first, second = line.complete[0], line.complete[-1]
    if (
        first.imbalance is None
        or second.imbalance is None
        or abs(first.imbalance - second.imbalance) < 5
    ):
        return None
    tilt = ((first.rise or 0) - (second.rise or 0)) / (first.imbalance - second.imbalance)
    far = second.of("back" if second.imbalance > 0 else "fore")[0].entry
    return TwoPeg(tilt, far.point, far.reading - tilt * (far.distance or 0))


def judge_two_peg(line: LevelRun, units: Units) -> Verdict:
    if (found := two_peg(line)) is None:
        return Verdict(
            None, "No result: it needs both setups, with very unequal sights at the second."
        )
    limit = line.entry.limits.collimation
    said = (
        f"the line of sight {'rises' if found.tilt > 0 else 'falls'} "
        f"{abs(found.tilt) * 30_000:.1f} mm in 30 m"
    )
    said += f" ({units.small_angle(found.tilt)}), limit {limit * 30_000:.1f}."
    if abs(found.tilt) <= limit:
        return Verdict(True, f"Good: {said}")
    return Verdict(
        False,
        f"Adjust the level: {said} From here, "
        f"{found.far_peg} should read {fine(found.true_reading, units)}.",
    )
