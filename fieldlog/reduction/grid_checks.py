"""Whether a setup is where the job's grid holds. Off it, distances get a wrong scale, or none."""

from functools import lru_cache

from fieldlog.geodesy.grid import Grid
from fieldlog.geodesy.polar import Position


def doubts_near(grid: Grid, position: Position) -> tuple[str, ...]:
    """To the kilometre, so that a site's setups share one answer."""
    return _doubts(grid, Position(round(position.east, -3), round(position.north, -3)))


@lru_cache(maxsize=4096)
def _doubts(grid: Grid, position: Position) -> tuple[str, ...]:
    return tuple(grid.warnings_at(position))
