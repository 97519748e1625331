"""The means and standard deviations of rounds, in radians, as ISO 17123-3 forms them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import chain
from statistics import fmean
from typing import Literal

from fieldlog.geodesy.angles import mean_direction, normalise, signed
from fieldlog.geodesy.polar import is_face_two
from fieldlog.journal.entries import Rounds
from fieldlog.reduction.results import SightResult

_ZENITH_SLACK = 1.5  # Refraction makes zenith angles the less steady.


@dataclass(frozen=True)
class _Pair:
    direction: float
    zenith: float
    collimation: float
    index_error: float


@dataclass(frozen=True)
class TargetMean:
    """`angle` is clockwise from the first target."""

    name: str
    angle: float
    zenith: float
    distance: float | None


@dataclass(frozen=True)
class Residual:
    set: int
    target: str
    circle: Literal["direction", "zenith angle"]
    residual: float
    limit: float


@dataclass(frozen=True)
class RoundsSummary:
    """Of the complete sets. The sigmas are of one set's mean of two faces."""

    sets: int
    targets: list[TargetMean]
    collimation: float
    index_error: float
    direction_sigma: float | None
    zenith_sigma: float | None
    outlier: Residual | None


def summarise_rounds(rounds: Rounds, sights: Sequence[SightResult]) -> RoundsSummary | None:
    sets = {n: pairs for n in range(1, rounds.sets + 1) if (pairs := _pairs(rounds, sights, n))}
    if not sets:
        return None
    columns = zip(rounds.targets, zip(*sets.values(), strict=True), strict=True)
    means = [_target_mean(name, pairs, sights) for name, pairs in columns]
    across, upright = _residuals(sets, means, rounds.limit)
    worst = max([*across, *upright], key=lambda one: abs(one.residual) / one.limit)
    pairs = list(chain(*sets.values()))
    return RoundsSummary(
        len(sets),
        means,
        fmean(pair.collimation for pair in pairs),
        fmean(pair.index_error for pair in pairs),
        _sigma(across, (len(sets) - 1) * (len(means) - 1)),
        _sigma(upright, (len(sets) - 1) * len(means)),
        worst if abs(worst.residual) > worst.limit else None,
    )


def _target_mean(name: str, pairs: Sequence[_Pair], sights: Sequence[SightResult]) -> TargetMean:
    distances = [s.distance for s in sights if s.entry.target == name and s.distance is not None]
    angle, zenith = mean_direction([p.direction for p in pairs]), fmean(p.zenith for p in pairs)
    return TargetMean(name, angle, zenith, fmean(distances) if distances else None)


def _residuals(
    sets: dict[int, list[_Pair]], means: list[TargetMean], limit: float
) -> tuple[list[Residual], list[Residual]]:
    """Of the directions, less each set's own turn of the circle, and of the zenith angles."""
    across, upright = [], []
    for number, pairs in sets.items():
        offsets = [signed(p.direction - mean.angle) for p, mean in zip(pairs, means, strict=True)]
        for mean, offset, pair in zip(means, offsets, pairs, strict=True):
            across.append(Residual(number, mean.name, "direction", offset - fmean(offsets), limit))
            off, allowed = pair.zenith - mean.zenith, limit * _ZENITH_SLACK
            upright.append(Residual(number, mean.name, "zenith angle", off, allowed))
    return across, upright


def _pairs(rounds: Rounds, sights: Sequence[SightResult], number: int) -> list[_Pair] | None:
    """The means of the two faces in one complete set, with directions from its first target."""
    read = {
        (sight.target, is_face_two(sight.zenith)): (sight.hz, sight.zenith)
        for sight in (result.entry for result in sights)
        if sight.set == number and sight.hz is not None and sight.zenith is not None
    }
    pairs = []
    for name in rounds.targets:
        if (name, False) not in read or (name, True) not in read:
            return None
        (hz, zenith), (hz_two, zenith_two) = read[name, False], read[name, True]
        half, index = signed(hz - hz_two - math.pi) / 2, (zenith + zenith_two - math.tau) / 2
        pairs.append(_Pair(hz - half, zenith - index, half * math.sin(zenith), index))
    return [replace(p, direction=normalise(p.direction - pairs[0].direction)) for p in pairs]


def _sigma(residuals: Sequence[Residual], freedom: int) -> float | None:
    return math.sqrt(sum(one.residual**2 for one in residuals) / freedom) if freedom else None
