"""Reference lines, their pegs, ties and areas, in words and figures."""

import math

from fieldlog.documents.document import Findings, Row, Table
from fieldlog.errors import InputError
from fieldlog.geodesy.angles import normalise, signed
from fieldlog.geodesy.figures import area_and_perimeter
from fieldlog.geodesy.geographic import format_latitude, format_longitude
from fieldlog.geodesy.lengths import METRES_PER
from fieldlog.geodesy.polar import Position, bearing_between
from fieldlog.journal.entries import AnyDesignTask, DesignPoints, Measure, ReferenceLine
from fieldlog.reduction.design import far_direction
from fieldlog.reduction.names import known_position
from fieldlog.reduction.readings import mean_sight
from fieldlog.reduction.results import Results, TaskResult
from fieldlog.reduction.tolerances import Verdict
from fieldlog.routines.calculator.compute import between
from fieldlog.routines.calculator.far_place import far_place_answer


def layout_findings(task: TaskResult, layout: AnyDesignTask, results: Results) -> Findings:
    try:
        if task.problem:
            raise InputError(task.problem)
        if isinstance(layout, Measure):
            return measure_findings(layout, results)
        if isinstance(layout, DesignPoints):
            return _pegs(layout, results)
        return _reference(task, layout, results)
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


def measure_findings(measure: Measure, results: Results) -> Findings:
    """Raises InputError for a figure that cannot be measured."""
    if len(measure.points) == 2:
        return Findings(
            between(results, *measure.points).facts,
            [Verdict(True, "From the points' coordinates.")],
        )
    units, corners = (
        results.settings.units,
        [known_position(results, name) for name in measure.points],
    )
    area, perimeter = area_and_perimeter(corners)
    heights = [height for name in measure.points if (height := results.height_of(name)) is not None]
    middle = Position(*(math.fsum(axis) / len(corners) for axis in zip(*corners, strict=True)))
    scale = results.scale_model.scale(middle, sum(heights) / len(heights) if heights else None)

    def shown(square_metres: float) -> str:
        own = square_metres / METRES_PER[units.lengths] ** 2
        large = f"{own / 10_000:.4f} ha" if units.lengths == "m" else f"{own / 43_560:.4f} acres"
        return f"{own:.2f} {units.lengths}², {large}"

    facts = [("Area", shown(area)), ("Perimeter", units.with_unit(perimeter))]
    facts += [("Area on the ground", shown(area / scale**2))] if scale != 1 else []
    return Findings(facts, [Verdict(True, "With straight sides, on the grid.")])
