"""Build a base network's error-free angles (radians) from its planned points and lines."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations

from fieldlog.adjustment.network import Network, Node, Observation
from fieldlog.adjustment.preanalysis.results import check_base_sigma
from fieldlog.errors import InputError
from fieldlog.geodesy.polar import Position, bearing_between, distance_between, turn_angle

_HELD_SIGMA_RAD = 1e-12  # A bearing that only orients the figure.
_SAME_PLACE_M = 0.001


def design_network(
    points: Mapping[str, Position],
    base: tuple[str, str],
    lines: Sequence[tuple[str, str]] | None,
    angle_sigma: float,
    base_sigma: float,
) -> Network:
    """Every angle between the lines that meet at each point. The base is always a line.

    The base's first point and its bearing are held; with a `base_sigma` of 0 its length is too.
    """
    if not 0 < angle_sigma < math.inf:
        raise InputError("An angle's standard deviation must be above zero.", "Correct it.")
    check_base_sigma(base_sigma)
    lines = [base, *(combinations(points, 2) if lines is None else lines)]
    observations = list(_angles(points, lines, angle_sigma))
    if base_sigma:
        ends = points[base[0]], points[base[1]]
        observations += [
            Observation("horizontal_distance", *base, distance_between(*ends), base_sigma),
            Observation("bearing", *base, bearing_between(*ends), _HELD_SIGMA_RAD),
        ]
    fixed = base[:1] if base_sigma else base
    nodes = [
        Node(name, point.east, point.north, None, "fixed" if name in fixed else "free", "unused")
        for name, point in points.items()
    ]
    return Network(nodes, observations)


def _check_line(points: Mapping[str, Position], one: str, other: str) -> None:
    for name in (one, other):
        if name not in points:
            raise InputError(f"{name} is not a point of the design.", "Check the name, or add it.")
    if distance_between(points[one], points[other]) < _SAME_PLACE_M:
        raise InputError(f"The line from {one} to {other} has no length.", "Check its two ends.")


def _angles(
    points: Mapping[str, Position], lines: Sequence[tuple[str, str]], sigma: float
) -> Iterator[Observation]:
    """Each is named from left to right, so that it is at most a half turn."""
    sighted: dict[str, set[str]] = {name: set() for name in points}
    for one, other in lines:
        _check_line(points, one, other)
        sighted[one].add(other)
        sighted[other].add(one)
    for station, targets in sighted.items():
        for left, right in combinations([name for name in points if name in targets], 2):
            turn = turn_angle(points[station], points[left], points[right])
            if turn > math.pi:
                left, right, turn = right, left, math.tau - turn
            yield Observation("angle", station, right, turn, sigma, backsight=left)
