"""Rounds in words: the mean to each target, the standard deviations, and the worst set."""

from fieldlog.documents.document import Findings, Row, Table
from fieldlog.documents.words import counted
from fieldlog.geodesy.units import Units
from fieldlog.journal.entries import Rounds
from fieldlog.reduction.results import Results, TaskResult
from fieldlog.reduction.tolerances import Verdict
from fieldlog.routines.rounds.compute import RoundsSummary, summarise_rounds


def title(rounds: Rounds) -> str:
    return f"Rounds from {rounds.station} to {', '.join(rounds.targets)}"


def findings(task: TaskResult, rounds: Rounds, results: Results) -> Findings:
    if (summary := summarise_rounds(rounds, task.sights)) is None:
        return Findings()
    units = results.settings.units
    rows = [
        Row([mean.name, *map(units.angle, (mean.angle, mean.zenith)), units.length(mean.distance)])
        for mean in summary.targets
    ]
    table = Table(["Target", "Angle", "Zenith", "Dist."], "lrrr", rows)
    return Findings(_facts(summary, units), [_verdict(summary, units)], table)


def _facts(summary: RoundsSummary, units: Units) -> list[tuple[str, str]]:
    of_a_set = summary.direction_sigma
    sigmas = {
        "σ of a set, direction": of_a_set,
        "σ of a set, zenith": summary.zenith_sigma,
        "σ of a mean direction": of_a_set and of_a_set / summary.sets**0.5,
    }
    errors = {"Collimation error": summary.collimation, "Index error": summary.index_error}
    return [
        (label, units.small_angle(angle, sign=label in errors, digits=1))
        for label, angle in (sigmas | errors).items()
        if angle is not None
    ]


def _verdict(summary: RoundsSummary, units: Units) -> Verdict:
    if worst := summary.outlier:
        off, limit = units.small_angle(worst.residual), units.small_angle(worst.limit, sign=False)
        what = f"its {worst.circle} to {worst.target} is {off} from the mean, limit {limit}"
        return Verdict(False, f"Set {worst.set} is out of tolerance: {what}.")
    if summary.sets == 1:
        return Verdict(None, "Unchecked: one set has nothing to agree with.")
    return Verdict(True, f"Good: {counted(summary.sets, 'set')} agree.")
