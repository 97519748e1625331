"""A height difference, in metres, from zenith angles, and the refraction that they measure."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from fieldlog.geodesy.heights import EARTH_RADIUS, REFRACTION_SIGMA
from fieldlog.journal.entries import TrigHeight
from fieldlog.reduction.ground_distance import ground_distance_to
from fieldlog.reduction.mean_sights import MeanSight, mean_sight
from fieldlog.reduction.results import Results, TaskResult
from fieldlog.routines.trig_height.steps import required_sights


class Leg(NamedTuple):
    """`rise` is to the target's mark: from the station's, or from a middle setup's axis."""

    station: str | None
    target: str
    distance: float
    rise: float
    sigma: float


@dataclass(frozen=True)
class HeightDifference:
    """`known` is the rise between heights that came from elsewhere."""

    legs: list[Leg]
    rise: float
    sigma: float
    known: float | None
    k: float | None
    k_sigma: float | None


def height_difference(
    task: TaskResult, entry: TrigHeight, results: Results
) -> HeightDifference | None:
    wanted = dict.fromkeys((sight.station, sight.target) for sight in required_sights(entry))
    legs = [leg for station, target in wanted if (leg := _leg(task, station, target, results))]
    if len(legs) < len(wanted):
        return None
    first, last, k = legs[0], legs[-1], results.settings.refraction
    per_k = first.distance**2 / (2 * EARTH_RADIUS)
    known = _known_rise(task, entry, results)
    if entry.method == "reciprocal":
        sigma = math.hypot(first.sigma, last.sigma) / 2
        excess = (first.rise + last.rise) / 2
        rise = (first.rise - last.rise) / 2
        return HeightDifference(legs, rise, sigma, known, k + excess / per_k, sigma / per_k)
    if entry.method == "middle":
        unbalanced = REFRACTION_SIGMA * (last.distance**2 / (2 * EARTH_RADIUS) - per_k)
        sigma = math.hypot(first.sigma, last.sigma, unbalanced)
        return HeightDifference(legs, last.rise - first.rise, sigma, known, None, None)
    sigma = math.hypot(first.sigma, REFRACTION_SIGMA * per_k)
    if known is None:
        return HeightDifference(legs, first.rise, sigma, None, None, None)
    measured_k = k + (first.rise - known) / per_k
    return HeightDifference(legs, first.rise, sigma, known, measured_k, first.sigma / per_k)


def _mean(task: TaskResult, station: str | None, target: str) -> MeanSight | None:
    """Of the last setup, since a task that was taken up again has another instrument height."""
    there = [sight for sight in task.sights if station in (None, sight.station)]
    sights = [s for s in there if s.entry.target == target and s.setup is there[-1].setup]
    return mean_sight(sights) if sights else None


def _leg(task: TaskResult, station: str | None, target: str, results: Results) -> Leg | None:
    if not ((mean := _mean(task, station, target)) and (setup := mean.sights[0].setup)):
        return None
    distance = mean.distance or ground_distance_to(setup, target, results)
    rise, height = mean.rise_to_mark(distance), setup.entry.instrument_height if station else 0.0
    if distance is None or rise is None or height is None:
        return None
    precision = results.settings.precision
    pointing = precision.zenith * distance / math.sqrt(len(mean.sights))
    return Leg(
        station, target, distance, height + rise, math.hypot(pointing, 2 * precision.centring)
    )


def _known_rise(task: TaskResult, entry: TrigHeight, results: Results) -> float | None:
    start, end = (_known_height(name, task, results) for name in (entry.start, entry.end))
    return None if start is None or end is None else end - start


def _known_height(name: str, task: TaskResult, results: Results) -> float | None:
    """One that owes nothing to this task."""
    point = results.points.get(name)
    if not (point and (source := point.height_from)):
        return None
    own = [task.number, *(s.number for s in task.sights), *(s.number for s in task.setups)]
    is_adjusted_with_it = source.method == "adjusted" and source.entry >= task.number
    return None if source.entry in own or is_adjusted_with_it else point.height
