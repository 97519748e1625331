"""Compute the azimuth and grid bearing (radians) from a station toward a far place on the globe."""

import math
from dataclasses import dataclass, replace

from fieldlog.errors import InputError
from fieldlog.geodesy.angles import normalise, signed
from fieldlog.geodesy.grid import Grid
from fieldlog.geodesy.polar import Position

_SAME_PLACE_M = 1.0
# Within about 70 km of the antipode the shortest way swings wildly from place to place.
_NEAR_ANTIPODE_M = 100_000.0


@dataclass(frozen=True)
class Direction:
    """Without a grid the station has no place on the globe, and its north is taken as true."""

    azimuth: float
    convergence: float = 0.0
    latitude: float | None = None
    longitude: float | None = None
    distance: float | None = None

    @property
    def grid_bearing(self) -> float:
        return normalise(self.azimuth - self.convergence)

    def turn_from(self, backsight_bearing: float) -> float:
        """The clockwise angle from a backsight with this grid bearing."""
        return normalise(self.grid_bearing - backsight_bearing)


def toward_azimuth(grid: Grid | None, position: Position, azimuth: float) -> Direction:
    if grid is None:
        return Direction(normalise(azimuth))
    latitude, longitude = grid.to_geographic(position)
    return Direction(normalise(azimuth), grid.convergence(position), latitude, longitude)


def toward_place(grid: Grid, position: Position, lat: float, lon: float) -> Direction:
    """Along the geodesic on the grid's own ellipsoid."""
    station = grid.to_geographic(position)
    azimuth, distance = grid.geodesic(station, (lat, lon))
    if distance < _SAME_PLACE_M:
        raise InputError(
            "That place is the station itself, so there is no direction to it.",
            "Give the latitude and longitude of the far place.",
        )
    if grid.geodesic(station, (-lat, signed(lon + math.pi)))[1] < _NEAR_ANTIPODE_M:
        raise InputError(
            "That place is almost opposite on the globe, and every direction leads near it.",
            "Check its latitude and longitude, or give an azimuth.",
        )
    return replace(toward_azimuth(grid, position, azimuth), distance=distance)
