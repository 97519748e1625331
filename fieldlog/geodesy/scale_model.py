"""Compute the combined scale factor, ground to grid, from a position and a height (metres)."""

import math
from dataclasses import dataclass
from functools import lru_cache

from fieldlog.errors import InputError
from fieldlog.geodesy.grid import Grid
from fieldlog.geodesy.heights import EARTH_RADIUS
from fieldlog.geodesy.polar import Position

# A grid's scale is interpolated over squares of this side, which costs under 0.01 ppm.
_SQUARE_M = 1000.0


@dataclass(frozen=True)
class ScaleModel:
    """A grid, or else a stated `scale_factor` that covers everything, or neither.

    `geoid_height` is the geoid above the ellipsoid. `site_height` serves where a height is unknown.
    """

    grid: Grid | None = None
    scale_factor: float | None = None
    geoid_height: float = 0.0
    site_height: float = 0.0

    def scale(self, position: Position | None, height: float | None) -> float:
        """Grid distance over ground distance. With no position, only the height counts."""
        if self.grid is None:
            return self.scale_factor or 1.0
        above = (self.site_height if height is None else height) + self.geoid_height
        to_ellipsoid = EARTH_RADIUS / (EARTH_RADIUS + above)
        return to_ellipsoid * (1.0 if position is None else _grid_scale(self.grid, position))

    @property
    def description(self) -> str:
        if self.grid is not None:
            return f"reduced to the ellipsoid and to {self.grid.name}"
        if self.scale_factor:
            return f"multiplied by a scale factor of {self.scale_factor:.8f}"
        return "as on the ground (scale 1)"


def _grid_scale(grid: Grid, position: Position) -> float:
    column, right = divmod(position.east / _SQUARE_M, 1)
    row, up = divmod(position.north / _SQUARE_M, 1)
    south_west, south_east, north_west, north_east = _corners(grid, column, row)
    south = south_west + right * (south_east - south_west)
    north = north_west + right * (north_east - north_west)
    return south + up * (north - south)


@lru_cache(maxsize=65_536)
def _corners(grid: Grid, column: float, row: float) -> tuple[float, ...]:
    """Off the grid the scale is 1: `Grid.warnings_at` says so, and a job must still open."""
    places = (
        Position((column + i) * _SQUARE_M, (row + j) * _SQUARE_M) for j in (0, 1) for i in (0, 1)
    )
    try:
        scales = tuple(map(grid.scale, places))
    except InputError:
        return (1.0,) * 4
    return scales if all(0 < scale < math.inf for scale in scales) else (1.0,) * 4
