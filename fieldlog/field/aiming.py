"""Where to point the telescope to find a known place."""

import math
from dataclasses import dataclass, replace

from fieldlog.field.raw_reading import Target
from fieldlog.geodesy.angles import normalise
from fieldlog.geodesy.heights import zenith_to
from fieldlog.geodesy.polar import Position, bearing_between, face_one_zenith
from fieldlog.journal.entries import Role
from fieldlog.reduction.ground_distance import ground_distance
from fieldlog.reduction.results import Results, SetupResult


@dataclass(frozen=True)
class PolarElements:
    """Face-one circle readings, the angle clockwise from the backsight, and the ground distance."""

    hz: float
    zenith: float
    turn: float | None
    distance: float


def polar_to(
    setup: SetupResult, position: Position, height: float | None, results: Results
) -> PolarElements | None:
    if setup.position is None or setup.orientation is None:
        return None
    bearing = bearing_between(setup.position, position)
    distance = ground_distance(setup, position, height, results) or 0.0
    zenith = math.pi / 2
    if height is not None and setup.axis_height is not None:
        pole = results.state.pole.height if results.state.pole else 0.0
        zenith = zenith_to(distance, height + pole - setup.axis_height)
    back = backsight_bearing(setup, results)
    turn = None if back is None else normalise(bearing - back)
    return PolarElements(normalise(bearing - setup.orientation), zenith, turn, distance)


def aim_at(
    results: Results, name: str, role: Role, *, angles_only: bool = False, face: int = 1
) -> Target:
    """With circle readings, from an earlier sight or from coordinates, if there are any."""
    setup, point = results.state.current_setup, results.points.get(name)
    target = Target(name, role, angles_only, face, point)
    earlier = [
        s
        for s in results.names.sighted.get(name, [])
        if s.setup is setup and s.direction is not None
    ]
    if earlier and (zenith := earlier[0].entry.zenith) is not None:
        hz, zenith = earlier[0].direction or 0.0, face_one_zenith(zenith)
    elif (
        setup
        and point
        and point.position
        and (to := polar_to(setup, point.position, point.height, results))
    ):
        hz, zenith = to.hz, to.zenith
    else:
        return target
    if face == 2:
        hz, zenith = normalise(hz + math.pi), math.tau - zenith
    return replace(target, hz=hz, zenith=zenith)


def backsight_name(setup: SetupResult) -> str | None:
    if setup.is_astronomic:
        return setup.backsights[0]
    return setup.entry.backsight or next(iter(setup.backsights), None)


def backsight_bearing(setup: SetupResult, results: Results) -> float | None:
    if setup.is_astronomic:
        # North has replaced whatever bearing the backsight was thought to have.
        name = backsight_name(setup)
        sights = (s for s in setup.checks if s.entry.target == name and s.bearing is not None)
        return next((sight.bearing for sight in sights), None)
    if setup.entry.orientation == "bearing":
        return setup.entry.bearing
    known = results.position_of(backsight_name(setup))
    return bearing_between(setup.position, known) if setup.position and known else None
