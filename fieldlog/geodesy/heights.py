"""Reduce slope distances and face-one zenith angles (metres, radians) on a curved earth."""

import math

EARTH_RADIUS = 6_370_000.0
REFRACTION = 0.13
REFRACTION_SIGMA = 0.05  # Over a day k runs from about 0.08 to 0.20.


def curvature_and_refraction(distance: float, k: float = REFRACTION) -> float:
    """How far a level sight passes above the level surface at this distance."""
    return (1 - k) * distance**2 / (2 * EARTH_RADIUS)


def _chord_zenith(distance: float, zenith: float, k: float) -> float:
    """The zenith angle of the straight line, against the vertical at the middle of the sight."""
    return zenith - (1 - k) * distance / (2 * EARTH_RADIUS)


def reduce_slope(slope: float, zenith: float, k: float = REFRACTION) -> tuple[float, float]:
    """The horizontal distance at the sight's mean height, and the rise from axis to target."""
    chord = _chord_zenith(slope * math.sin(zenith), zenith, k)
    return slope * math.sin(chord), slope * math.cos(chord)


def rise_over(distance: float, zenith: float, k: float = REFRACTION) -> float | None:
    """The rise from axis to target at a horizontal distance. None for a plumb sight."""
    chord = _chord_zenith(distance, zenith, k)
    return distance / math.tan(chord) if math.sin(chord) > 1e-3 else None


def zenith_to(distance: float, rise: float, k: float = REFRACTION) -> float:
    """The zenith angle at which a target appears."""
    return math.atan2(distance, rise) + (1 - k) * distance / (2 * EARTH_RADIUS)
