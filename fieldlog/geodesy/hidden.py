"""Points that cannot hold a prism, from a sight on one nearby."""

import math

from fieldlog.errors import InputError
from fieldlog.geodesy.path_elements import offset_point
from fieldlog.geodesy.polar import (
    Position,
    bearing_between,
    distance_between,
    face_one_zenith,
    polar_point,
)

_LEAST = 0.001
# Any steeper, and a millimetre of distance is worth 6 cm of height.
_STEEPEST = math.radians(1)


def distance_offset(station: Position, prism: Position, beyond: float, right: float) -> Position:
    """Taped from the prism, as seen from the instrument. Negative is nearer, or to the left."""
    _require_apart(distance_between(station, prism))
    return offset_point(prism, bearing_between(station, prism), beyond, right)


def angle_offset(station: Position, prism: Position, bearing: float) -> Position:
    """As far off as a prism held beside it, on the bearing sighted to the point itself."""
    _require_apart(distance := distance_between(station, prism))
    return polar_point(station, bearing, distance)


def remote_height(
    horizontal_distance: float, prism_zenith: float, zenith: float, target_height: float
) -> float:
    """Above the foot of a pole that stands plumb below. Curvature cancels between the sights."""
    _require_apart(horizontal_distance)
    to_prism, to_point = face_one_zenith(prism_zenith), face_one_zenith(zenith)
    if not all(_STEEPEST < angle < math.pi - _STEEPEST for angle in (to_prism, to_point)):
        raise InputError("The sight is too steep to give a height.", "Set up farther away.")
    return target_height + horizontal_distance * (1 / math.tan(to_point) - 1 / math.tan(to_prism))


def _require_apart(distance: float) -> None:
    if distance < _LEAST:
        raise InputError("The prism is at the station.", "Measure to it beside the hidden point.")
