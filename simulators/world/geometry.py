"""Lines of sight over a round earth, from the triangle they make with its centre."""

import math
from dataclasses import dataclass, replace

_EARTH_RADIUS = 6_370_000.0
_REFRACTION = 0.13


@dataclass(frozen=True)
class Position:
    east: float
    north: float
    height: float


@dataclass(frozen=True)
class Direction:
    """A true bearing, and a zenith angle between 0 and π."""

    bearing: float
    zenith: float

    def angle_to(self, other: "Direction") -> float:
        return 2 * math.asin(min(1.0, math.dist(self._unit_vector(), other._unit_vector()) / 2))

    def _unit_vector(self) -> tuple[float, float, float]:
        level = math.sin(self.zenith)
        return level * math.sin(self.bearing), level * math.cos(self.bearing), math.cos(self.zenith)


def sight(eye: Position, target: Position, grid_scale: float) -> tuple[Direction, float]:
    """Where the target appears from the eye, and how far away it is."""
    east, north = target.east - eye.east, target.north - eye.north
    arc = math.hypot(east, north) / grid_scale
    at_centre = arc / (_EARTH_RADIUS + (eye.height + target.height) / 2)
    target_radius = _EARTH_RADIUS + target.height
    along = target_radius * math.sin(at_centre)
    # r₂·cos θ − r₁, arranged so that two earth radii are not subtracted.
    up = target.height - eye.height - 2 * target_radius * math.sin(at_centre / 2) ** 2
    # The ray is an arc of radius R/k, so it leaves the chord by half the angle that it spans.
    lift = along / (_EARTH_RADIUS / _REFRACTION) / 2
    direction = Direction(math.atan2(east, north) % math.tau, math.atan2(along, up) - lift)
    return direction, math.hypot(along, up)


def point_along(
    eye: Position, direction: Direction, distance: float, grid_scale: float
) -> Position:
    """The position that appears in `direction`, about `distance` away."""
    reach = distance * math.sin(direction.zenith) * grid_scale
    over_flat_earth = Position(
        eye.east + reach * math.sin(direction.bearing),
        eye.north + reach * math.cos(direction.bearing),
        eye.height + distance * math.cos(direction.zenith),
    )
    too_low = sight(eye, over_flat_earth, grid_scale)[0].zenith - direction.zenith
    return replace(over_flat_earth, height=over_flat_earth.height + too_low * distance)
