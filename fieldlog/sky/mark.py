"""Reduce the pointings on the mark to its reading in each face, index error and drift (radians)."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from statistics import fmean

from fieldlog.geodesy.angles import ARCSECOND, mean_direction, normalise, signed
from fieldlog.geodesy.polar import is_face_two
from fieldlog.sky.types import Pointing

LEAST_BLUNDER_RAD = 10 * ARCSECOND


@dataclass(frozen=True)
class Mark:
    """`readings` are by face, and turned to face one."""

    readings: Mapping[int, Sequence[float]]
    altitude: float
    index_error: float | None
    drift: float | None
    resighted: bool

    def reading(self, face: int) -> float:
        return mean_direction(self.readings.get(face) or self.readings[3 - face])

    def disagreement(self, pointing_sigma: float) -> float:
        """How far apart readings in one face are, if neither drift nor pointing explains it."""
        offsets = ([signed(hz - face[0]) for hz in face] for face in self.readings.values())
        spread = max((max(face) - min(face) for face in offsets), default=0.0)
        allowed = abs(self.drift or 0.0) + max(LEAST_BLUNDER_RAD, 6 * pointing_sigma)
        return spread if spread > allowed else 0.0


def read_mark(pointings: Sequence[Pointing]) -> Mark:
    """The pointings are in the order observed, with those on the body among them."""
    on_mark = {i: pointing for i, pointing in enumerate(pointings) if pointing.body is None}
    on_body = [i for i in range(len(pointings)) if i not in on_mark] or [0, len(pointings)]
    by_face = _by_face(on_mark)
    readings = {face: list(own.values()) for face, own in by_face.items()}
    resighted = bool(on_mark) and min(on_mark) < on_body[-1] < max(on_mark)
    return Mark(readings, *_vertical(on_mark.values()), _drift(by_face, on_body[0]), resighted)


def _by_face(on_mark: Mapping[int, Pointing]) -> dict[int, dict[int, float]]:
    """Each face's readings, turned to face one, by their place in the order observed."""
    faces = faces_of(list(on_mark.values()), [pointing.hz for pointing in on_mark.values()])
    readings: dict[int, dict[int, float]] = {}
    for (index, pointing), face in zip(on_mark.items(), faces, strict=True):
        readings.setdefault(face, {})[index] = in_face_one(pointing.hz, face)
    return readings


def _vertical(on_mark: Iterable[Pointing]) -> tuple[float, float | None]:
    """The mark's altitude, and the index error if it was read in both faces."""
    zeniths: dict[bool, list[float]] = {}
    for pointing in on_mark:
        if pointing.zenith is not None:
            zeniths.setdefault(is_face_two(pointing.zenith), []).append(pointing.zenith)
    means = list(map(fmean, zeniths.values()))
    altitude = math.asin(math.cos(means[0])) if means else 0.0
    return altitude, (sum(means) - math.tau) / 2 if len(means) == 2 else None


def faces_of(pointings: Sequence[Pointing], zeros: Sequence[float]) -> list[int]:
    """Each face as stated, or else from `zeros`, which differ by 180° between the faces."""
    stated = [stated_face(pointing) for pointing in pointings]
    known = [in_face_one(zero, face) for zero, face in zip(zeros, stated, strict=True) if face]
    return [
        face or (1 if math.cos(zero - (known or zeros)[0]) >= 0 else 2)
        for zero, face in zip(zeros, stated, strict=True)
    ]


def in_face_one(hz: float, face: int) -> float:
    return normalise(hz + math.pi) if face == 2 else hz


def stated_face(pointing: Pointing) -> int | None:
    if pointing.zenith is not None:
        return 2 if is_face_two(pointing.zenith) else 1
    return pointing.face if pointing.face in (1, 2) else None


def _drift(by_face: Mapping[int, Mapping[int, float]], first_on_body: int) -> float | None:
    """Within each face, since between faces a drift cannot be told from collimation."""
    drifts = []
    for readings in by_face.values():
        opening = [hz for index, hz in readings.items() if index < first_on_body]
        if opening and (last := max(readings)) > first_on_body:
            drifts.append(signed(readings[last] - mean_direction(opening)))
    return fmean(drifts) if drifts else None
