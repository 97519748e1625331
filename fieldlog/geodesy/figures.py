"""Compute the corners of a building grid or a rhombus, and a boundary's area (metres, radians)."""

import math
from collections.abc import Sequence
from itertools import accumulate, combinations, pairwise

from fieldlog.errors import InputError
from fieldlog.geodesy.centreline import MOST_CHAINAGES
from fieldlog.geodesy.centreline_elements import along_and_across, offset_point
from fieldlog.geodesy.polar import Position, bearing_between, distance_between

_LEAST_M = 0.0005
_Side = tuple[Position, Position]


def building_grid(
    origin: Position, bearing: float, along: Sequence[float], across: Sequence[float]
) -> dict[str, Position]:
    """A1 is the origin. Numbers run along the bearing, letters to its right (left if negative)."""
    for bays in (along, across):
        if not (all(bay > _LEAST_M for bay in bays) or all(bay < -_LEAST_M for bay in bays)):
            raise InputError(
                "A spacing is zero, or runs against the others.",
                "Give each from the grid line before, all with the same sign.",
            )
    if (len(along) + 1) * (len(across) + 1) > MOST_CHAINAGES:
        raise InputError(f"That makes more than {MOST_CHAINAGES:,} pegs.", "Give fewer bays.")
    return {
        f"{_letters(row)}{number}": offset_point(origin, bearing, ahead, right)
        for row, right in enumerate(accumulate(across, initial=0.0))
        for number, ahead in enumerate(accumulate(along, initial=0.0), 1)
    }


def rhombus(
    centre: Position, bearing: float, long_diagonal: float, short_diagonal: float
) -> tuple[Position, Position, Position, Position]:
    """The front, right, back and left corners, with the long diagonal on the bearing."""
    if min(long_diagonal, short_diagonal) < _LEAST_M:
        raise InputError("A diagonal is not above zero.", "Give both, from corner to corner.")
    if short_diagonal > long_diagonal:
        raise InputError("The short diagonal is longer than the long one.", "Swap them.")
    return (
        offset_point(centre, bearing, long_diagonal / 2, 0),
        offset_point(centre, bearing, 0, short_diagonal / 2),
        offset_point(centre, bearing, -long_diagonal / 2, 0),
        offset_point(centre, bearing, 0, -short_diagonal / 2),
    )


def area_and_perimeter(points: Sequence[Position]) -> tuple[float, float]:
    """Of the boundary through the points in order. The first may be repeated at the end."""
    # Reduced to the first point: products of full grid coordinates would lose the small digits.
    local = [Position(p.east - points[0].east, p.north - points[0].north) for p in points]
    corners = [a for a, b in pairwise(local + local[:1]) if distance_between(a, b) >= _LEAST_M]
    if len(corners) < 3:
        raise InputError("An area needs three different points.", "Give more of the boundary.")
    sides = list(pairwise(corners + corners[:1]))
    _require_simple(sides)
    area = abs(math.fsum(a.east * b.north - b.east * a.north for a, b in sides)) / 2
    perimeter = math.fsum(distance_between(a, b) for a, b in sides)
    if area < _LEAST_M * perimeter / 4:
        raise InputError("The points are in line, and enclose nothing.", "Add a point off it.")
    return area, perimeter


def _require_simple(sides: Sequence[_Side]) -> None:
    for (i, first), (j, second) in combinations(enumerate(sides), 2):
        if 1 < j - i < len(sides) - 1 and _meet(first, second):
            raise InputError(
                "The boundary crosses or touches itself.", "Give the points in order around it."
            )


def _meet(first: _Side, second: _Side) -> bool:
    bearing, length = bearing_between(*first), distance_between(*first)
    (start, before), (end, after) = (along_and_across(first[0], bearing, p) for p in second)
    if min(before, after) > _LEAST_M or max(before, after) < -_LEAST_M:
        return False
    if max(abs(before), abs(after)) > _LEAST_M:
        start = end = start + (end - start) * min(max(before / (before - after), 0), 1)
    return min(start, end) <= length + _LEAST_M and max(start, end) >= -_LEAST_M


def _letters(index: int) -> str:
    """A to Z, then AA."""
    return (_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)
