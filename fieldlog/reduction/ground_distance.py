"""The horizontal distance on the ground, in metres, from a setup to a place on the grid."""

from collections.abc import Sequence

from fieldlog.geodesy.polar import Position, distance_between
from fieldlog.reduction.results import Results, SetupResult


def ground_distance(
    setup: SetupResult, end: Position, height: float | None, results: Results
) -> float | None:
    if (start := setup.position) is None:
        return None
    return distance_between(start, end) / line_scale(
        start, end, [setup.axis_height, height], results
    )


def ground_distance_to(setup: SetupResult, name: str, results: Results) -> float | None:
    point = results.point(name)
    return point.position and ground_distance(setup, point.position, point.height, results)


def line_scale(
    start: Position, end: Position, heights: Sequence[float | None], results: Results
) -> float:
    """The combined factor at the line's middle, and at the mean of those heights that are known."""
    middle = Position((start.east + end.east) / 2, (start.north + end.north) / 2)
    known = [height for height in heights if height is not None]
    return results.scale_model.scale(middle, sum(known) / len(known) if known else None)
