"""How good a least-squares fix is, and whether a setup on several points can be trusted."""

from fieldlog.adjustment.diagnostics.words import suspect_in_words
from fieldlog.reduction.results import LocalAdjustment, Results, SetupResult
from fieldlog.reduction.tolerances import Verdict, judge_check, likely_cause


def precision_of(fix: LocalAdjustment, name: str, results: Results) -> str:
    point = fix.adjustment.points.get(name) if fix.adjustment else None
    units, parts = results.settings.units, []
    if point and point.ellipse95:
        parts.append(f"position within {units.with_unit(point.ellipse95.major)}")
    if point and point.sigma_height:
        parts.append(f"height within {units.with_unit(1.96 * point.sigma_height)}")
    return f"{', '.join(parts)} (95%)" if parts else ""


def judge_local_adjustment(fix: LocalAdjustment, name: str, results: Results) -> Verdict:
    adjustment = fix.adjustment
    point = adjustment.points.get(name) if adjustment else None
    if adjustment is None or point is None or point.position is None:
        return Verdict(False, fix.why_not(name) or f"{name} cannot be determined yet.")
    if adjustment.suspects:
        return Verdict(False, suspect_in_words(adjustment.suspects[0], results.settings.units))
    if fix.weaknesses:
        return Verdict(False, " ".join(fix.weaknesses))
    precision = precision_of(fix, name, results)
    is_checked = any(
        r.w is not None and r.observation.kind != "zenith" for r in adjustment.residuals
    )
    if not is_checked:
        said = "Unchecked: there is no spare sight, so a mistake would not show."
        return Verdict(None, f"{said} If there is none: {precision}." if precision else said)
    return Verdict(True, f"Good: {precision or 'the sights agree'}.")


def judge_station(setup: SetupResult, results: Results) -> Verdict:
    """For a resection, or a setup with several backsights."""
    settings = results.settings
    placing = [sight for sight in setup.checks if sight.entry.role != "check"]
    if not setup.is_solved:
        if setup.solution and len({sight.entry.target for sight in placing}) > 2:
            return Verdict(False, setup.problem or "")
        if setup.position is None:
            return Verdict(
                None, "Sight two known points with distances, or three with angles only."
            )
        return Verdict(None, "Sight a known point.")
    if setup.grid_warnings:
        return Verdict(False, setup.grid_warnings[0])
    fixed = (
        judge_local_adjustment(setup.solution, setup.name_in_solution, results)
        if setup.solution
        else None
    )
    if fixed and fixed.ok is False:
        return fixed
    if setup.station_warnings and not setup.solution:
        return Verdict(False, setup.station_warnings[0])
    verdicts = [(sight, judge_check(sight.differences, settings)) for sight in placing]
    for sight, verdict in verdicts:
        if verdict.ok is False:
            cause = likely_cause(sight.differences, settings)
            return Verdict(False, f"{sight.entry.target}: {verdict.text} {cause}")
    if fixed:
        return fixed
    if setup.is_astronomic and not any(verdict.ok for _, verdict in verdicts):
        return Verdict(True, f"Oriented by the bearing found for {setup.backsights[0]}.")
    if any(verdict.ok for _, verdict in verdicts):
        return Verdict(
            True, f"Good: all checks on {', '.join(setup.backsights)} are within tolerance."
        )
    return Verdict(None, "Unchecked: measure a distance, or sight another known point.")
