"""Where to point the telescope to find a known place."""

import math
from dataclasses import dataclass

from fieldlog.geodesy.angles import normalise
from fieldlog.geodesy.heights import zenith_to
from fieldlog.geodesy.polar import Position, bearing_between, distance_between
from fieldlog.job.results import Results, SetupResult


@dataclass(frozen=True)
class Pointing:
    """Face-one circle readings, the angle clockwise from the backsight, and the ground distance."""

    hz: float
    zenith: float
    turn: float | None
    distance: float


def pointing_to(
    setup: SetupResult, position: Position, height: float | None, results: Results
) -> Pointing | None:
    if setup.position is None or setup.orientation is None:
        return None
    bearing = bearing_between(setup.position, position)
    distance = distance_between(setup.position, position)
    zenith = math.pi / 2
    if height is not None and setup.axis_height is not None:
        pole = results.pole.height if results.pole else 0.0
        zenith = zenith_to(distance, height + pole - setup.axis_height)
    back = backsight_bearing(setup, results)
    turn = None if back is None else normalise(bearing - back)
    return Pointing(normalise(bearing - setup.orientation), zenith, turn, distance)


def backsight_name(setup: SetupResult) -> str | None:
    return setup.setup.backsight or next(iter(setup.backsights), None)


def backsight_bearing(setup: SetupResult, results: Results) -> float | None:
    if setup.setup.orientation == "bearing":
        return setup.setup.bearing
    known = results.position_of(backsight_name(setup))
    return bearing_between(setup.position, known) if setup.position and known else None
