"""What an observation for north has found, in words and figures."""

from fieldlog.documents.document import Findings, Row, Table
from fieldlog.documents.words import local
from fieldlog.geodesy.geographic import format_latitude, format_longitude
from fieldlog.geodesy.polar import is_face_two
from fieldlog.journal.entries import AnyAzimuthTask, Compass, Meridian
from fieldlog.reduction.azimuth import UNCHECKED_CLOCK, clock_near
from fieldlog.reduction.results import Results, TaskResult
from fieldlog.reduction.tolerances import Verdict
from fieldlog.sky.types import Solution


def north_findings(task: TaskResult, north: AnyAzimuthTask, results: Results) -> Findings:
    units, solution = results.settings.units, task.azimuth.solution if task.azimuth else Solution()
    bearing = task.azimuth.grid_bearing if task.azimuth else None
    sigma = units.small_angle(solution.sigma, sign=False, digits=1)
    facts = []
    if solution.azimuth is not None:
        facts = [
            ("Azimuth", f"{units.angle(solution.azimuth, 1)} ± {sigma}"),
            ("Grid bearing", units.angle(bearing, 1)),
        ]
    warnings = list(solution.warnings)
    if solution.refusal:
        verdict = Verdict(False, solution.refusal)
    elif solution.azimuth is None:
        verdict = Verdict(None, f"Still needed: {', '.join(solution.lacks)}.")
    else:
        used = " It orients the setup." if task.record.id in results.oriented else ""
        said = f"{north.mark} has the grid bearing {units.angle(bearing)} ± {sigma}.{used}"
        if warnings:  # The first goes beside the result, where it cannot be missed.
            verdict = Verdict(None, f"{said} {warnings.pop(0)}")
        else:
            verdict = Verdict(True if isinstance(north, Meridian) else None, said)
    checks = [*(Verdict(None, warning) for warning in warnings), verdict]
    if isinstance(north, Compass):
        read = [
            ("Magnetic", units.angle(north.magnetic)),
            ("Declination", units.angle(north.declination)),
        ]
        return Findings(
            [*facts, *read], checks, more=[("From", north.source), _convergence(north, results)]
        )
    return Findings(
        facts,
        checks,
        _pointings(task, solution, results),
        _circumstances(task, north, solution, results),
    )


def _convergence(north: AnyAzimuthTask, results: Results) -> tuple[str, str]:
    return "Convergence", results.settings.units.angle(north.convergence, 1)


def _circumstances(
    task: TaskResult, north: Meridian, solution: Solution, results: Results
) -> list[tuple[str, str]]:
    small, clock = (
        results.settings.units.small_angle,
        clock_near(task.record.time, results, task.record.origin),
    )
    budget = ", ".join(
        f"{name} {small(part, sign=False, digits=1)}" for name, part in solution.budget.items()
    )
    checked = (
        f"{clock.correction:+.2f} s ± {clock.sigma:g}"
        if clock
        else f"not checked: ± {UNCHECKED_CLOCK:g} s"
    )
    more = [
        ("Error budget", budget),
        ("Position", f"{format_latitude(north.latitude)}, {format_longitude(north.longitude)}"),
        _convergence(north, results),
        ("Clock", checked),
        ("UT1−UTC", f"{north.earth.dut1:+.3f} s"),
        ("Air", f"{north.temperature:g} °C, {north.pressure:.0f} hPa"),
        ("Index error", "" if solution.index_error is None else small(solution.index_error)),
        ("Drift on the mark", "" if solution.mark_drift is None else small(solution.mark_drift)),
        (
            "With Laplace",
            results.settings.units.angle(solution.geodetic_azimuth, 1) * (north.eta is not None),
        ),
    ]
    return [(label, value) for label, value in more if value]


def _pointings(task: TaskResult, solution: Solution, results: Results) -> Table:
    units, rows = results.settings.units, []
    for result in task.sights:
        sight, time = result.entry, local(result.time, results.settings)
        if sight.role == "sky":
            face = "II" if is_face_two(sight.zenith) or sight.face == 2 else "I"
            found = units.angle(solution.azimuths.get(result.number))
            residual = units.small_angle(solution.residuals.get(result.number))
            rows.append(
                Row([f"{time:%H:%M:%S}.{time.microsecond // 100_000}", face, found, residual])
            )
    return Table(["Time", "Face", "Azimuth", "Resid."], "llrr", rows)
