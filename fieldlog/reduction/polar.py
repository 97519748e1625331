"""Reduce a polar observation: from direction, distance and rise to east, north and height.

Radians and metres. The distance is horizontal, and is brought from the ground to the grid here.
"""

from fieldlog.geodesy.angles import normalise
from fieldlog.geodesy.polar import Position, polar_point
from fieldlog.reduction.ground_distance import ground_distance_to
from fieldlog.reduction.mean_sights import MeanSight
from fieldlog.reduction.readings import rise_to_mark
from fieldlog.reduction.results import Results, SetupResult, SightResult


def place_sight(sight: SightResult, setup: SetupResult, results: Results) -> None:
    """Where this sight alone puts its target."""
    sight.bearing = _bearing(setup, sight.direction, sight.entry.bearing)
    sight.position = _position(setup, sight.bearing, sight.distance, sight.rise, results)
    known = (
        ground_distance_to(setup, sight.entry.target, results) if sight.distance is None else None
    )
    sight.height = _height(setup, rise_to_mark(sight, known))


def place_mean(
    mean: MeanSight, setup: SetupResult, results: Results
) -> tuple[Position | None, float | None]:
    """The position and the height, from sights that are each placed already."""
    first = mean.sights[0]
    if len(mean.sights) == 1:
        return first.position, first.height
    bearing = _bearing(setup, mean.direction, mean.bearing)
    rise = mean.rise_to_mark(ground_distance_to(setup, mean.name, results))
    return _position(setup, bearing, mean.distance, first.rise, results), _height(setup, rise)


def _bearing(setup: SetupResult, direction: float | None, observed: float | None) -> float | None:
    if direction is None or setup.orientation is None:
        return observed
    return normalise(direction + setup.orientation)


def _position(
    setup: SetupResult,
    bearing: float | None,
    distance: float | None,
    rise: float | None,
    results: Results,
) -> Position | None:
    station, model = setup.position, results.scale_model
    if station is None or bearing is None or distance is None:
        return None
    if model.grid or model.scale_factor:
        middle = polar_point(station, bearing, distance / 2)
        distance *= model.scale(middle, _height(setup, (rise or 0.0) / 2))
    return polar_point(station, bearing, distance)


def _height(setup: SetupResult, rise: float | None) -> float | None:
    return None if setup.axis_height is None or rise is None else setup.axis_height + rise
