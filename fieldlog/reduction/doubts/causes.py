"""The mistake that a doubt's figures point to, and the correction that would undo it, in metres."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import permutations
from statistics import fmean
from typing import Any, Literal, NamedTuple

from msgspec.structs import replace

from fieldlog.geodesy.prisms import PRISMS
from fieldlog.reduction.doubts import doubts_of
from fieldlog.reduction.doubts.comparisons import mean_differences
from fieldlog.reduction.doubts.doubt import Doubt
from fieldlog.reduction.ground_distance import line_scale
from fieldlog.reduction.legs import rise_between_marks
from fieldlog.reduction.mean_sights import by_target, mean_sight
from fieldlog.reduction.results import Differences, Point, Results, SetupResult, SightResult
from fieldlog.reduction.tolerances import failed_parts

CauseKind = Literal[
    "prism", "scale", "instrument-height", "pole-height", "wrong-target", "wrong-station", "tripod"
]

_ALIKE_M = 0.004  # Differences within this of their mean are the same mistake.
_LARGEST_CONSTANT_M = 0.06
_FITS_M = 0.03  # How near another known point must be to what was measured.
_CONSTANTS_MISTAKEN = {one - other for one, other in permutations(PRISMS.values(), 2)} - {0.0}


@dataclass(frozen=True)
class Cause:
    """`changes` to the `entries` would undo it. They are keyed as an `Amendment` takes them.

    `figure` is the error that all share: metres, or parts per million for a scale.
    """

    kind: CauseKind
    figure: float = 0.0
    entries: tuple[int, ...] = ()
    changes: Mapping[str, Any] = field(default_factory=dict)


class _Evidence(NamedTuple):
    sights: list[SightResult]
    differences: Differences


def cause_of(doubt: Doubt, results: Results) -> Cause | None:
    """None unless the figures single one out."""
    if doubt.kind == "resection":
        return _ranging_cause(results.setups[doubt.entry], results)
    failed = set(failed_parts(doubt.differences or Differences(), results.settings))
    if doubt.kind == "closing-sight":
        return Cause("tripod") if failed == {"direction"} else None
    if doubt.kind not in ("backsight", "leg", "check-shot"):
        return None
    return _of_sights(filter(None, (doubt.entry, doubt.other)), failed, results)


def _of_sights(numbers: Iterable[int], failed: set[str], results: Results) -> Cause | None:
    """A leg has two: the mistake may be at either end."""
    sights = [results.sights[number] for number in numbers]
    setups = [sight.setup for sight in sights if sight.setup]
    common = (_common_cause(setup, failed, results) for setup in setups)
    return next(filter(None, common), None) or _own_cause(sights[0], setups[0], failed, results)


def _common_cause(setup: SetupResult, failed: set[str], results: Results) -> Cause | None:
    if "distance" in failed:
        return _ranging_cause(setup, results)
    errors = [d.height for _, d in _evidence(setup, results) if d.height is not None]
    booked = setup.entry.instrument_height
    if failed != {"height"} or booked is None or len(errors) < 2 or not _are_alike(errors):
        return None
    changes = {"instrument_height": round(booked - fmean(errors), 3)}
    return Cause("instrument-height", fmean(errors), (setup.number,), changes)


def _evidence(setup: SetupResult, results: Results) -> Iterator[_Evidence]:
    """Its differences from each known point, and from the far end of each leg that disagrees."""
    compared = by_target(s for s in setup.sights if s.differences and s.use != "void")
    yield from (_Evidence(group, mean_differences(group)) for group in compared.values())
    for fore, leg in _failed_legs(results):
        if fore.setup is setup and fore.entry.target not in compared:
            yield _Evidence([fore], replace(leg, distance=leg.distance and -leg.distance))


def _failed_legs(results: Results) -> Iterator[tuple[SightResult, Differences]]:
    for doubt in doubts_of(results).raised:
        if doubt.kind == "leg" and doubt.other and doubt.differences:
            yield results.sights[doubt.other], doubt.differences


def _are_alike(values: Sequence[float]) -> bool:
    mean = fmean(values)
    return abs(mean) > 2 * _ALIKE_M and all(abs(value - mean) <= _ALIKE_M for value in values)


def _ranging_cause(setup: SetupResult, results: Results) -> Cause | None:
    evidence = _evidence(setup, results)
    ranged = [(d.distance, d.length) for _, d in evidence if d.distance is not None and d.length]
    if not ranged:
        return None
    if error := _constant_error([error for error, _ in ranged]):
        return _of_all_sights(Cause("prism", error), setup, "prism_constant", decimals=4)
    ppm = _scale_error(ranged)
    return _of_all_sights(Cause("scale", ppm), setup, "ppm", decimals=0) if ppm else None


def _of_all_sights(cause: Cause, setup: SetupResult, field: str, *, decimals: int) -> Cause:
    """One correction serves only if all of the setup's distances were given the same value."""
    booked = {getattr(sight.raw, field) for sight in setup.sights if sight.distance is not None}
    if len(booked) != 1:
        return cause
    changes = {field: round(booked.pop() - cause.figure, decimals)}
    return Cause(cause.kind, cause.figure, (setup.number,), changes)


def _constant_error(errors: Sequence[float]) -> float | None:
    """One distance alone says so only if it is out by the difference between two common prisms."""
    mean = fmean(errors)
    if not _are_alike(errors) or abs(mean) > _LARGEST_CONSTANT_M:
        return None
    nearest = min(_CONSTANTS_MISTAKEN, key=lambda constant: abs(constant - mean))
    if abs(nearest - mean) <= _ALIKE_M / 2:
        return nearest
    return mean if len(errors) > 1 else None


def _scale_error(ranged: Sequence[tuple[float, float]]) -> float | None:
    scale = sum(error * length for error, length in ranged) / sum(length**2 for _, length in ranged)
    fits = all(abs(error - scale * length) <= _ALIKE_M for error, length in ranged)
    return scale * 1e6 if fits and len(ranged) > 1 and 20e-6 < abs(scale) <= 500e-6 else None


def _own_cause(
    sight: SightResult, setup: SetupResult, failed: set[str], results: Results
) -> Cause | None:
    """A mistake in the sights on this one point."""
    own = [s for s in setup.sights if s.entry.target == sight.entry.target and s.use != "void"]
    numbers = tuple(s.number for s in own)
    if failed == {"height"}:
        return _pole_height(own, setup, results)
    if len(targets := _targets_that_fit(sight, setup, results)) == 1:
        return Cause("wrong-target", entries=numbers, changes={"name": targets[0]})
    if len(stations := _stations_that_fit(sight, setup, results)) == 1:
        return Cause("wrong-station", entries=(setup.number,), changes={"name": stations[0]})
    return None


def _pole_height(own: Sequence[SightResult], setup: SetupResult, results: Results) -> Cause | None:
    """Only where the setup's height is borne out by all of its other sights."""
    others = [d.height for sights, d in _evidence(setup, results) if sights[0] not in own]
    known = [height for height in others if height is not None]
    error, pole = mean_differences(own).height, own[0].raw.target_height
    limit = results.settings.tolerances.check_height
    if error is None or pole is None or not known or max(map(abs, known)) > limit:
        return None
    changes = {"target_height": round(pole + error, 3)}
    return Cause("pole-height", error, tuple(sight.number for sight in own), changes)


def _targets_that_fit(sight: SightResult, setup: SetupResult, results: Results) -> list[str]:
    """On a circle that was oriented without this sight, the direction must fit too."""
    station, turned = results.point(sight.station), (sight.differences or Differences()).direction
    place = None if turned is None else sight.position
    return [
        point.name
        for point in _other_points(sight, results)
        if _fits(sight, setup, station, point, results)
        and not doubts_of(results).is_doubtful(point.name)
        if place is None or math.dist(place, point.position or place) <= _FITS_M
    ]


def _stations_that_fit(sight: SightResult, setup: SetupResult, results: Results) -> list[str]:
    target = results.point(sight.entry.target)
    fitting = (
        p.name for p in _other_points(sight, results) if _fits(sight, setup, p, target, results)
    )
    return [name for name in fitting if not doubts_of(results).is_doubtful(name)]


def _other_points(sight: SightResult, results: Results) -> Iterator[Point]:
    return (p for p in results.points.values() if p.name not in (sight.station, sight.entry.target))


def _fits(
    sight: SightResult, setup: SetupResult, start: Point, end: Point, results: Results
) -> bool:
    if not (start.position and end.position and sight.distance):
        return False
    on_grid = math.dist(start.position, end.position)
    if abs(on_grid - sight.distance) > _FITS_M + sight.distance / 500:  # No scale is so far from 1.
        return False
    scale = line_scale(start.position, end.position, [start.height, end.height], results)
    rise = rise_between_marks(setup, mean_sight([sight]), None)
    is_level = (
        rise is None
        or start.height is None
        or end.height is None
        or abs(start.height + rise - end.height) <= _FITS_M
    )
    return is_level and abs(on_grid / scale - sight.distance) <= _FITS_M
