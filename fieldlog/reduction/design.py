"""From references and pegs to design points."""

from dataclasses import replace

from fieldlog.errors import InputError
from fieldlog.geodesy import centreline_shapes as shapes
from fieldlog.geodesy.centreline import Centreline
from fieldlog.geodesy.geodesic import Direction, toward_azimuth, toward_place
from fieldlog.geodesy.polar import Position, distance_between
from fieldlog.journal.entries import DesignPoints, ReferenceLine
from fieldlog.reduction.alignment import centreline_of
from fieldlog.reduction.names import known_position
from fieldlog.reduction.results import AcceptedPoint, Results, Source, TaskResult

_DRAWN_LENGTH = 100.0  # Of a line that has no end.


def far_direction(reference: ReferenceLine, results: Results) -> Direction:
    grid, origin = results.scale_model.grid, known_position(results, reference.points[0])
    if reference.latitude is None or reference.longitude is None:
        return toward_azimuth(grid, origin, reference.bearing or 0.0)
    if grid is None:
        raise InputError("A far place needs the job's grid.", "Give the job a CRS in its settings.")
    return toward_place(grid, origin, reference.latitude, reference.longitude)


def path_for(reference: ReferenceLine, results: Results) -> Centreline:
    path = _shape(reference, results)
    if reference.shape != "alignment":
        path = replace(path, start_chainage=reference.start_chainage)
        path = _graded(path, reference, results) if reference.has_heights else path
    if reference.square_at is not None:
        path = shapes.perpendicular(path, reference.square_at, reference.length or _DRAWN_LENGTH)
    return shapes.parallel(path, reference.parallel) if reference.parallel else path


def _shape(reference: ReferenceLine, results: Results) -> Centreline:
    at = [known_position(results, name) for name in reference.points]
    bearing, radius = reference.bearing or 0.0, reference.radius or 0.0
    length = reference.length or _DRAWN_LENGTH
    match reference.shape:
        case "line":
            return shapes.line_between(at[0], at[1])
        case "ray":
            return shapes.line_from(at[0], bearing, length)
        case "far-place" | "azimuth":
            return shapes.line_from(at[0], far_direction(reference, results).grid_bearing, length)
        case "arc-through":
            return shapes.arc_through(at[0], at[1], at[2])
        case "arc-between":
            return shapes.arc_between(at[0], at[1], radius)
        case "arc-from":
            return shapes.arc_from(at[0], bearing, radius, length)
    if (alignment := results.alignments.get(reference.alignment or "")) is None:
        raise InputError(
            f"There is no alignment {reference.alignment}.", "Import its LandXML file."
        )
    return centreline_of(alignment)


def _graded(path: Centreline, reference: ReferenceLine, results: Results) -> Centreline:
    """What is not stated comes from the heights of its ends. With neither, it has no heights."""
    first, last = (results.height_of(reference.points[at]) for at in (0, -1))
    start = first if reference.start_height is None else reference.start_height
    grade = reference.grade
    if grade is None and len(reference.points) > 1 and start is not None and last is not None:
        grade = (last - start) / (path.end_chainage - path.start_chainage)
    if grade is None and reference.start_height is not None:
        grade = 0.0
    return path if start is None or grade is None else shapes.with_grade(path, start, grade)


def design_points(task: TaskResult, pegs: DesignPoints, results: Results) -> list[AcceptedPoint]:
    """None if the reference is void, or no longer possible: `task.problem` then says why."""
    base = results.tasks.get(pegs.reference)
    if base is None or base.centreline is None:
        task.problem = base.problem if base else "Its reference line is void."
        return []
    path, source = base.centreline, Source("designed", task.number)
    try:
        return [
            AcceptedPoint(p.name, path.at(p.chainage, p.offset), path.height_at(p.chainage), source)
            for p in pegs.pegs
        ]
    except InputError as error:
        task.problem = error.cause
        return []


def nearest_of(names: list[str], place: Position, results: Results) -> str:
    return min(names, key=lambda name: distance_between(place, results.position_of(name) or place))
