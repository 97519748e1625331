"""The means and standard deviations of rounds, as ISO 17123-3 forms them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean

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
class Outlier:
    set: int
    target: str
    circle: str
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
    outlier: Outlier | None


def summarise_rounds(rounds: Rounds, sights: Sequence[SightResult]) -> RoundsSummary | None:
    sets = {n: pairs for n in range(1, rounds.sets + 1) if (pairs := _pairs(rounds, sights, n))}
    if not sets:
        return None
    count, columns = len(sets), range(len(rounds.targets))
    angles = {
        n: [normalise(p.direction - pairs[0].direction) for p in pairs] for n, pairs in sets.items()
    }
    means = [mean_direction([row[at] for row in angles.values()]) for at in columns]
    zeniths = [fmean(pairs[at].zenith for pairs in sets.values()) for at in columns]
    across, upright = list[Outlier](), list[Outlier]()
    for number, pairs in sets.items():
        offsets = [signed(angle - mean) for angle, mean in zip(angles[number], means, strict=True)]
        for name, offset, pair, zenith in zip(rounds.targets, offsets, pairs, zeniths, strict=True):
            across.append(Outlier(number, name, "direction", offset - fmean(offsets), rounds.limit))
            upright.append(
                Outlier(
                    number, name, "zenith angle", pair.zenith - zenith, rounds.limit * _ZENITH_SLACK
                )
            )
    worst = max([*across, *upright], key=lambda found: abs(found.residual) / found.limit)
    return RoundsSummary(
        count,
        [
            TargetMean(name, angle, zenith, _mean_distance(sights, name))
            for name, angle, zenith in zip(rounds.targets, means, zeniths, strict=True)
        ],
        fmean(pair.collimation for pairs in sets.values() for pair in pairs),
        fmean(pair.index_error for pairs in sets.values() for pair in pairs),
        _sigma(across, (count - 1) * (len(columns) - 1)),
        _sigma(upright, (count - 1) * len(columns)),
        worst if abs(worst.residual) > worst.limit else None,
    )


def _pairs(rounds: Rounds, sights: Sequence[SightResult], number: int) -> list[_Pair] | None:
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
    return pairs


def _mean_distance(sights: Sequence[SightResult], name: str) -> float | None:
    distances = [s.distance for s in sights if s.entry.target == name and s.distance is not None]
    return fmean(distances) if distances else None


def _sigma(residuals: Sequence[Outlier], freedom: int) -> float | None:
    return math.sqrt(sum(found.residual**2 for found in residuals) / freedom) if freedom else None
