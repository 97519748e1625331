"""Trigonometric heights, and the coefficient of refraction that they measure."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from fieldlog.geodesy.heights import EARTH_RADIUS, REFRACTION_SIGMA
from fieldlog.journal.entries import TrigHeight
from fieldlog.reduction.ground_distance import ground_distance_to
from fieldlog.reduction.mean_sights import mean_sight
from fieldlog.reduction.results import Results, TaskResult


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
    task: TaskResult, heighting: TrigHeight, results: Results
) -> HeightDifference | None:
    start, end = heighting.start, heighting.end
    wanted: list[tuple[str | None, str]] = [(start, end)]
    if heighting.method != "one-way":
        wanted = (
            [(start, end), (end, start)]
            if heighting.method == "reciprocal"
            else [(None, start), (None, end)]
        )
    legs = [leg for station, target in wanted if (leg := _leg(task, station, target, results))]
    if len(legs) < len(wanted):
        return None
    first, last, k = legs[0], legs[-1], results.settings.refraction
    per_k = first.distance**2 / (2 * EARTH_RADIUS)
    known = _known_rise(task, heighting, results)
    if heighting.method == "reciprocal":
        sigma = math.hypot(first.sigma, last.sigma) / 2
        excess = (first.rise + last.rise) / 2
        return HeightDifference(
            legs, (first.rise - last.rise) / 2, sigma, known, k + excess / per_k, sigma / per_k
        )
    if heighting.method == "middle":
        unbalanced = REFRACTION_SIGMA * (last.distance**2 / (2 * EARTH_RADIUS) - per_k)
        sigma = math.hypot(first.sigma, last.sigma, unbalanced)
        return HeightDifference(legs, last.rise - first.rise, sigma, known, None, None)
    sigma = math.hypot(first.sigma, REFRACTION_SIGMA * per_k)
    if known is None:
        return HeightDifference(legs, first.rise, sigma, None, None, None)
    return HeightDifference(
        legs, first.rise, sigma, known, k + (first.rise - known) / per_k, first.sigma / per_k
    )


def _leg(task: TaskResult, station: str | None, target: str, results: Results) -> Leg | None:
    there = [s for s in task.sights if station in (None, s.station)]
    # A task that was taken up again has sights from another height of the instrument.
    setup = there[-1].setup if there else None
    sights = [s for s in there if s.entry.target == target and s.setup is setup]
    if not sights or setup is None:
        return None
    mean = mean_sight(sights)
    distance = mean.distance or ground_distance_to(setup, target, results)
    rise, height = mean.rise_to_mark(distance), setup.entry.instrument_height if station else 0.0
    if distance is None or rise is None or height is None:
        return None
    precision = results.settings.precision
    pointing = precision.zenith * distance / math.sqrt(len(mean.sights))
    return Leg(
        station, target, distance, height + rise, math.hypot(pointing, 2 * precision.centring)
    )


def _known_rise(task: TaskResult, heighting: TrigHeight, results: Results) -> float | None:
    own = {
        task.number,
        *(part.number for part in task.sights),
        *(part.number for part in task.setups),
    }
    heights = [
        point.height
        for name in (heighting.start, heighting.end)
        if (point := results.points.get(name)) and point.height is not None
        if point.height_from and point.height_from.entry not in own
        if point.height_from.method != "adjusted" or point.height_from.entry < task.number
    ]
    return heights[1] - heights[0] if len(heights) == 2 else None
