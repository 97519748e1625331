"""An adjustment in a few lines, for the screen, the daily log and replay."""

from fieldlog.adjustment.results import Adjustment
from fieldlog.adjustment.words import suspect_in_words
from fieldlog.geodesy.units import Units
from fieldlog.job.records import Record
from fieldlog.job.results import Results
from fieldlog.job.verdicts import Verdict
from fieldlog.reports.document import Findings, Row, Table


def adjustment_findings(adjusted: Adjustment, units: Units) -> Findings:
    free = [point for point in adjusted.points.values() if point.ellipse95]
    worst = max(
        free, key=lambda point: point.ellipse95.major if point.ellipse95 else 0, default=None
    )
    ratio, test = adjusted.sigma0_ratio, adjusted.global_test
    facts = [
        ("Observations", f"{len(adjusted.residuals):,}, {adjusted.degrees_of_freedom:,} spare"),
        (
            "σ₀ ratio",
            "none"
            if ratio is None or test is None
            else f"{ratio:.2f} ({test.lower:.2f} to {test.upper:.2f})",
        ),
    ]
    if worst and worst.ellipse95:
        facts.append(("Worst, 95%", f"{units.length(worst.ellipse95.major)} at {worst.name}"))
    checks = [
        Verdict(False, suspect_in_words(s, units, with_station=True)) for s in adjusted.suspects
    ]
    checks += [Verdict(False, why) for why in dict.fromkeys(adjusted.undetermined.values())]
    checks += [Verdict(None, warning) for warning in adjusted.warnings]
    if ratio is None or test is None:
        checks.append(Verdict(None, "Unchecked: no observation is spare."))
    elif ratio > test.upper:
        checks.append(Verdict(False, "The observations fit worse than their stated precision."))
    elif not adjusted.suspects:
        better = " They fit better than their stated precision." * (ratio < test.lower)
        checks.append(Verdict(True, f"Good: no observation is suspect.{better}"))
    rows = [
        Row(
            [
                point.name,
                *(units.length(v) for v in (point.east, point.north, point.height)),
                *(
                    units.length(v, 4)
                    for v in (point.sigma_east, point.sigma_north, point.sigma_height)
                ),
            ]
        )
        for point in adjusted.points.values()
        if "free" in (point.position_role, point.height_role) and point.position_role != "unused"
    ]
    axes = units.east_label, units.north_label, "H"
    return Findings(
        facts,
        checks,
        more_table=Table(["Point", *axes, *(f"σ{axis}" for axis in axes)], "lrrrrrr", rows),
    )


def accepted_findings(record: Record, results: Results) -> Findings:
    if why := results.lapsed.get(record.number):
        return Findings(checks=[Verdict(False, f"It no longer holds. {why}")])
    sources = (
        source
        for point in results.points.values()
        for source in (point.position_from, point.height_from)
    )
    fix = next((s.fix for s in sources if s and s.entry == record.number and s.fix), None)
    if fix is None or fix.adjustment is None:
        return Findings(checks=[Verdict(None, "No point hangs on it now.")])
    return adjustment_findings(fix.adjustment, results.settings.units)
