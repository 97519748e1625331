"""Reference lines and their design points in words and figures, in the job's units."""

from fieldlog.documents.document import Findings, Row, Table
from fieldlog.documents.words import counted
from fieldlog.errors import InputError
from fieldlog.geodesy.angles import normalise, signed
from fieldlog.geodesy.geographic import format_latitude, format_longitude
from fieldlog.geodesy.polar import bearing_between
from fieldlog.journal.entries import DesignPoints, ReferenceLine
from fieldlog.journal.records import Record
from fieldlog.reduction.design import far_direction
from fieldlog.reduction.mean_sights import mean_sight
from fieldlog.reduction.names import known_position
from fieldlog.reduction.results import Results, SightResult, TaskResult
from fieldlog.reduction.tolerances import Verdict
from fieldlog.routines.calculator.far_place import far_place_answer
from fieldlog.routines.findings import Basis


def title(task: ReferenceLine | DesignPoints) -> str:
    if isinstance(task, DesignPoints):
        return f"{counted(len(task.pegs), 'design point')}, from {task.pegs[0].name}"
    source = ", ".join(task.points) or task.alignment
    return f"Reference {task.name}: {task.shape.replace('-', ' ')}, from {source}"


def basis(record: Record, results: Results) -> Basis | None:
    if not isinstance(record.entry, DesignPoints):
        return None
    line = results.journal.records[record.entry.reference]
    points = line.entry.points if isinstance(line.entry, ReferenceLine) else ()
    return Basis([record, line], list(points))


def commentary(sight: SightResult, results: Results) -> str | None:
    task = results.tasks.get(sight.entry.task or "")
    if not (task and task.centreline and sight.position):
        return None
    chainage, offset = map(results.settings.units.length, task.centreline.locate(sight.position))
    return f"Chainage {chainage}, offset {offset}."


def findings(task: TaskResult, entry: ReferenceLine | DesignPoints, results: Results) -> Findings:
    try:
        if task.problem:
            raise InputError(task.problem)
        if isinstance(entry, DesignPoints):
            return _pegs(entry, results)
        return _reference(task, entry, results)
    except InputError as error:
        return Findings(checks=[Verdict(False, error.cause)])


def _reference(task: TaskResult, reference: ReferenceLine, results: Results) -> Findings:
    if reference.shape in ("far-place", "azimuth"):
        return _far(reference, results)
    units, path = results.settings.units, task.centreline
    assert path is not None
    facts = [
        ("Chainage", f"{units.length(path.start_chainage)} to {units.length(path.end_chainage)}"),
        ("Starts on bearing", units.angle(path.bearing_at(path.start_chainage))),
    ]
    if len(path.elements) == 1 and (curvature := path.elements[0].start_curvature):
        facts.append(
            (
                "Radius",
                f"{units.length(abs(1 / curvature))} to the {'right' if curvature > 0 else 'left'}",
            )
        )
    heights = [path.height_at(chainage) for chainage in (path.start_chainage, path.end_chainage)]
    facts.append(("Heights", " to ".join(map(units.length, heights)) if path.profile else "none"))
    return Findings(facts, [Verdict(True, "Lengths are on the grid.")])


def _far(reference: ReferenceLine, results: Results) -> Findings:
    """Each backsight gives its own circle reading for the line, and they should agree."""
    units, origin = results.settings.units, reference.points[0]
    direction, here = far_direction(reference, results), known_position(results, origin)
    setups = (
        s for s in reversed(results.setups.values()) if s.entry.station == origin and s.is_solved
    )
    setup, rows, readings = next(setups, None), [], []
    for name in (
        dict.fromkeys(s.entry.target for s in setup.checks if s.entry.role == "backsight")
        if setup
        else ()
    ):
        mean = mean_sight([s for s in results.names.sighted[name] if s.setup is setup])
        known = results.position_of(name)
        bearing = bearing_between(here, known) if known else mean.sights[0].bearing
        if mean.direction is not None and bearing is not None:
            readings.append(normalise(mean.direction + direction.turn_from(bearing)))
            rows.append(
                Row([name, units.angle(direction.turn_from(bearing)), units.angle(readings[-1])])
            )
    answer = far_place_answer(direction, units, {})
    checks = [Verdict(None, warning) for warning in answer.warnings]
    if len(readings) > 1:
        offsets = [signed(reading - readings[0]) for reading in readings]
        spread, limit = max(offsets) - min(offsets), results.settings.tolerances.check_direction
        said = f"The backsights give one line within {units.small_angle(spread, sign=False)}"
        checks.append(
            Verdict(spread <= limit, f"{said}, limit {units.small_angle(limit, sign=False)}.")
        )
    elif readings:
        checks.append(Verdict(None, "Unchecked: a second backsight would show a wrong one."))
    else:
        checks.append(
            Verdict(
                None, f"No setup is on {origin}: the line's pegs are staked by their coordinates."
            )
        )
    facts = list(answer.facts)
    if reference.latitude is not None and reference.longitude is not None:
        facts.insert(
            0,
            (
                "Toward",
                f"{format_latitude(reference.latitude)}  {format_longitude(reference.longitude)}",
            ),
        )
    return Findings(facts, checks, Table(["From", "Turn", "Circle"], "lrr", rows) if rows else None)


def _pegs(pegs: DesignPoints, results: Results) -> Findings:
    units, rows = results.settings.units, []
    for peg in pegs.pegs:
        east, north = results.position_of(peg.name) or (None, None)
        figures = (peg.chainage, peg.offset, east, north, results.height_of(peg.name))
        rows.append(Row([peg.name, *map(units.length, figures)]))
    headings = ["Point", "Chainage", "Offset", units.east_label, units.north_label, "H"]
    return Findings(
        [], [Verdict(True, "Offsets are positive to the right.")], Table(headings, "lrrrrr", rows)
    )
