"""A setup's orientation and the height of its axis, from its sights on what is known."""

import math
from collections.abc import Callable, Sequence
from statistics import fmean
from typing import NamedTuple

from fieldlog.geodesy.angles import mean_direction, normalise, signed
from fieldlog.geodesy.polar import Position, bearing_between, distance_between
from fieldlog.journal.entries import Precision, Setup, Sight
from fieldlog.reduction.ground_distance import ground_distance_to
from fieldlog.reduction.readings import MeanSight, mean_sight
from fieldlog.reduction.results import Results, SetupResult, SightResult

# Estimates further apart than this many standard deviations are not of the same thing.
_STRAY = 10
_SHORTEST_BACKSIGHT = 0.1


class _Estimate(NamedTuple):
    name: str
    value: float
    sigma: float


def may_place_setup(setup: Setup, sight: Sight) -> bool:
    """Whether this sight counts toward where the instrument is, and which way it faces."""
    if sight.role in ("check", "stake", "mark", "sky", "aid"):
        return False
    return (
        setup.orientation == "known-points"
        or sight.role in ("backsight", "benchmark")
        or sight.target == setup.backsight
    )


def reference_targets(setup: SetupResult, *, benchmarks: bool = False) -> list[MeanSight]:
    groups: dict[str, list[SightResult]] = {}
    for sight in setup.sights:
        if sight.use != "void" and may_place_setup(setup.entry, sight.entry):
            if (sight.entry.role == "benchmark") == benchmarks:
                groups.setdefault(sight.entry.target, []).append(sight)
    return [mean_sight(group) for group in groups.values()]


def orient(setup: SetupResult, targets: Sequence[MeanSight], results: Results) -> None:
    entry = setup.entry
    for target in targets:
        found = next((s.entry.bearing for s in target.sights if s.entry.bearing_sigma), None)
        if found is not None and target.direction is not None:
            setup.orientation = normalise(found - target.direction)
            setup.backsights, setup.is_astronomic = [target.name], True
            return
    if entry.orientation == "circle":
        setup.orientation = 0.0
        return
    readings = {target.name: target.direction for target in targets if target.direction is not None}
    if entry.backsight_reading is not None:
        readings.setdefault(entry.backsight or "", entry.backsight_reading)
    precision = results.settings.precision
    if entry.orientation == "bearing":
        name = entry.backsight or ""
        if entry.bearing is not None and name in readings:
            setup.orientation, setup.backsights = normalise(entry.bearing - readings[name]), [name]
        return
    estimates = [
        _Estimate(target.name, target.bearing - target.direction, precision.direction)
        for target in targets
        if target.bearing is not None and target.direction is not None
    ]
    for name, reading in readings.items():
        estimates += _from_coordinates(name, reading, setup.position, results, precision)
    if not estimates:
        return
    kept = _consensus(estimates, lambda a, b: signed(a - b))
    setup.orientation = mean_direction([e.value for e in kept], [e.sigma**-2 for e in kept])
    setup.backsights = list(dict.fromkeys(estimate.name for estimate in kept))
    setup.station_warnings += [
        f"{stray.name} disagrees with {setup.backsights[0]} by "
        f"{results.settings.units.small_angle(signed(setup.orientation - stray.value))} "
        "and is left out of the orientation. Check both names and their coordinates."
        for stray in estimates
        if stray not in kept
    ]


def _from_coordinates(
    name: str, reading: float, station: Position | None, results: Results, precision: Precision
) -> list[_Estimate]:
    known = results.position_of(name)
    if station is None or known is None:
        return []
    distance = distance_between(station, known)
    if distance < _SHORTEST_BACKSIGHT:
        return []
    # Coordinates are no better than a distance measures them.
    sideways = math.hypot(precision.centring, precision.centring, precision.distance)
    sigma = math.hypot(precision.direction, sideways / distance)
    return [_Estimate(name, bearing_between(station, known) - reading, sigma)]


def find_axis_height(setup: SetupResult, results: Results) -> None:
    """From its benchmarks, or else from those of its backsights that have heights."""
    precision = results.settings.precision
    estimates = []
    for target in reference_targets(setup, benchmarks=True) or reference_targets(setup):
        height, distance = (
            results.height_of(target.name),
            ground_distance_to(setup, target.name, results),
        )
        rise = target.rise_to_mark(distance)
        if height is not None and rise is not None:
            length = target.distance or distance or 0.0
            sigma = math.hypot(precision.zenith * length, 2 * precision.centring, 0.001)
            estimates.append(_Estimate(target.name, height - rise, sigma))
    if not estimates:
        return
    kept = _consensus(estimates, lambda a, b: a - b)
    setup.axis_height = fmean([e.value for e in kept], [e.sigma**-2 for e in kept])
    setup.height_marks = [estimate.name for estimate in kept]
    setup.station_warnings += [
        f"The height of {stray.name} disagrees with {kept[0].name} by "
        f"{results.settings.units.with_unit(abs(setup.axis_height - stray.value))} "
        "and is left out of the station's height. Check both pole heights."
        for stray in estimates
        if stray not in kept
    ]


def _consensus(
    estimates: Sequence[_Estimate], difference: Callable[[float, float], float]
) -> list[_Estimate]:
    """The largest group that agrees with one of its members; of equal groups, the earliest."""
    groups = (
        [
            other
            for other in estimates
            if abs(difference(other.value, one.value))
            <= _STRAY * math.hypot(one.sigma, other.sigma)
        ]
        for one in estimates[:20]
    )
    return max(groups, key=len)
