"""What a task has found so far: the same on its screen, in the daily log and in replay."""

from fieldlog.documents.document import Findings, Row, Table
from fieldlog.documents.words import counted
from fieldlog.geodesy.angles import normalise
from fieldlog.geodesy.polar import bearing_between
from fieldlog.geodesy.units import UNKNOWN
from fieldlog.journal.entries import (
    AzimuthTask,
    DesignPoints,
    Intersection,
    Measure,
    PoleLengths,
    ReferenceLine,
    Rounds,
    TieIn,
    Traverse,
    TrigHeight,
)
from fieldlog.reduction.resection import adjust_locally, rays_to, with_backsights
from fieldlog.reduction.results import Results, TaskResult
from fieldlog.reduction.station_checks import judge_local_adjustment
from fieldlog.reduction.tolerances import Verdict, cut_or_fill, is_within
from fieldlog.routines.azimuth.report import north_findings
from fieldlog.routines.reference_line.report import layout_findings
from fieldlog.routines.rounds.compute import summarise_rounds
from fieldlog.routines.tie_in.compute import cut_check, tie_checks
from fieldlog.routines.traverse.report import traverse_findings
from fieldlog.routines.trig_height.compute import HeightDifference, height_difference

_FROM_A_MAP = "Unchecked: the whole survey is only as well placed as the map was read."
_LONG_ONE_WAY = 2000.0
_USEFUL_K_SIGMA = 0.1


def findings_of(task: TaskResult, results: Results) -> Findings:
    match task.entry:
        case Rounds() as rounds:
            return _rounds(task, rounds, results)
        case Intersection() as intersection:
            return _intersection(intersection.target, results)
        case TieIn() as tie:
            return _tie_in(task, tie, results)
        case ReferenceLine() | DesignPoints() | Measure():
            return layout_findings(task, task.entry, results)
        case Traverse():
            return traverse_findings(task, task.entry, results)
        case PoleLengths() as pegs:
            return _pole_lengths(pegs, results)
        case AzimuthTask():
            return north_findings(task, task.entry, results)
        case TrigHeight() as heighting:
            return _heighting(height_difference(task, heighting, results), heighting, results)


def _place_facts(name: str, results: Results) -> list[tuple[str, str]]:
    units, point = results.settings.units, results.points.get(name)
    if point is None:
        return []
    values = zip(
        (units.east_label, units.north_label, "H"),
        (point.east, point.north, point.height),
        strict=True,
    )
    return [
        (f"{name} {label}", units.length(value)) for label, value in values if value is not None
    ]


def _pole_lengths(pegs: PoleLengths, results: Results) -> Findings:
    units, rows, doubtful = results.settings.units, [], []
    for name in pegs.points:
        point = results.points.get(name)
        fill = None if point is None or point.height is None else pegs.design_height - point.height
        pole = units.length(fill) if fill and fill > 0 else ""
        earth = UNKNOWN if fill is None else cut_or_fill(fill, units)
        rows.append(Row([name, units.length(results.height_of(name)), earth, pole]))
        if not (point and point.height_from and point.height_from.method == "levelled"):
            doubtful.append(name)
    said = f"To a design height of {units.with_unit(pegs.design_height)}."
    verdict = (
        Verdict(None, f"{said} Not levelled: {', '.join(doubtful)}.")
        if doubtful
        else Verdict(True, said)
    )
    return Findings(
        [], [verdict], Table(["Peg", "Height", "To design", "Pole length"], "lrrr", rows)
    )


def _rounds(task: TaskResult, rounds: Rounds, results: Results) -> Findings:
    if (summary := summarise_rounds(rounds, task.sights)) is None:
        return Findings()
    units = results.settings.units
    rows = [
        Row(
            [
                mean.name,
                units.angle(mean.angle),
                units.angle(mean.zenith),
                units.length(mean.distance),
            ]
        )
        for mean in summary.targets
    ]
    facts = [
        (label, units.small_angle(value, sign="σ" not in label, digits=1))
        for label, value in (
            ("σ of a set, direction", summary.direction_sigma),
            ("σ of a set, zenith", summary.zenith_sigma),
            (
                "σ of a mean direction",
                summary.direction_sigma and summary.direction_sigma / summary.sets**0.5,
            ),
            ("Collimation error", summary.collimation),
            ("Index error", summary.index_error),
        )
        if value is not None
    ]
    if worst := summary.outlier:
        off, limit = units.small_angle(worst.residual), units.small_angle(worst.limit, sign=False)
        said = f"Set {worst.set} is out of tolerance: its {worst.circle} to {worst.target} is {off}"
        verdict = Verdict(False, f"{said} from the mean, limit {limit}.")
    elif summary.sets == 1:
        verdict = Verdict(None, "Unchecked: one set has nothing to agree with.")
    else:
        verdict = Verdict(True, f"Good: {counted(summary.sets, 'set')} agree.")
    return Findings(facts, [verdict], Table(["Target", "Angle", "Zenith", "Dist."], "lrrr", rows))


def _intersection(name: str, results: Results) -> Findings:
    point = results.points.get(name)
    stations = list({s.station: None for s in results.names.sighted.get(name, []) if s.station})
    facts = (
        [("Sighted from", ", ".join(stations)), *_place_facts(name, results)] if stations else []
    )
    if not (point and point.position_from):
        said = (
            "Now sight it from another station."
            if len(stations) < 2
            else "The rays do not cut. Check the name, or move aside."
        )
        return Findings(facts, [Verdict(None, said)] if stations else [])
    fix = point.position_from.solution
    if point.position_from.method == "adjusted":
        rays = rays_to(name, results)
        fix = adjust_locally(with_backsights(rays), results, free=[name]) if rays else None
    if fix is None:
        return Findings(
            facts, [Verdict(None, f"{name} was known already: these sights only check it.")]
        )
    cut = cut_check(name, stations[0], stations[1], results) if len(stations) == 2 else None
    return Findings(facts, [*filter(None, [cut]), judge_local_adjustment(fix, name, results)])


def _tie_in(task: TaskResult, tie: TieIn, results: Results) -> Findings:
    first, second = results.position_of(tie.first), results.position_of(tie.second)
    facts = _place_facts(tie.first, results)
    if first and second:
        bearing = normalise(bearing_between(first, second))
        facts.append((f"Bearing to {tie.second}", results.settings.units.angle(bearing)))
    checks = [Verdict(False, said) for setup in task.setups for said in setup.sight_warnings]
    checks += tie_checks(task, tie, results)
    if task.solution and any(sight.entry.target == tie.second for sight in task.sights):
        verdict = judge_local_adjustment(
            task.solution, tie.second if tie.case == "map" else tie.first, results
        )
        is_mapped = tie.case == "map" and verdict.ok is not False
        checks.append(Verdict(None, _FROM_A_MAP) if is_mapped else verdict)
    return Findings(facts, checks)


def _heighting(rise: HeightDifference | None, task: TrigHeight, results: Results) -> Findings:
    if rise is None:
        return Findings()
    units, checks = results.settings.units, list[Verdict]()
    facts = [(f"Sight to {leg.target}", units.length(leg.distance)) for leg in rise.legs]
    facts += [("Rise", f"{units.difference(rise.rise)} ± {units.length(rise.sigma)}")]
    facts += [
        (f"{name} H", units.length(results.height_of(name))) for name in (task.start, task.end)
    ]
    if rise.k is not None and rise.k_sigma is not None:
        is_useful = rise.k_sigma < _USEFUL_K_SIGMA
        facts.append(
            (
                "k, measured",
                f"{rise.k:.2f} ± {rise.k_sigma:.2f}" if is_useful else "sight too short",
            )
        )
        if (
            task.method == "reciprocal"
            and abs(rise.k - results.settings.refraction) > 1 + 4 * rise.k_sigma
        ):
            apart = units.with_unit(abs(rise.legs[0].rise + rise.legs[1].rise))
            checks.append(
                Verdict(
                    False, f"There and back differ by {apart}. A wrong pole or instrument height?"
                )
            )
    if task.method == "one-way" and rise.legs[0].distance > _LONG_ONE_WAY and rise.known is None:
        checks.append(
            Verdict(
                False, "Over 2 km, refraction spoils a one-way height. Sight back from the far end."
            )
        )
    if rise.known is not None:
        limit = max(results.settings.tolerances.check_height, 3 * rise.sigma)
        off = units.difference(rise.rise - rise.known)
        said = f"{off} from the known rise, limit {units.length(limit)}."
        checks.append(Verdict(is_within(rise.rise - rise.known, limit), f"It is {said}"))
    elif task.method == "reciprocal" and not checks:
        checks.append(
            Verdict(True, "Good: there and back agree, and refraction cancels in their mean.")
        )
    else:
        checks.append(Verdict(None, "Unchecked: a wrong pole height would not show."))
    return Findings(facts, checks)


def useful_refraction(task: TaskResult, results: Results) -> float | None:
    """The k that a task measured, if it is good enough to use."""
    rise = (
        height_difference(task, task.entry, results) if isinstance(task.entry, TrigHeight) else None
    )
    if rise is None or rise.k is None or rise.k_sigma is None or rise.k_sigma >= _USEFUL_K_SIGMA:
        return None
    return round(rise.k, 3) if abs(rise.k) < 4 else None
