"""The pointings on the mark: its reading in each face, the index error, and any drift."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from statistics import fmean

from fieldlog.geodesy.angles import ARCSECOND, mean_direction, normalise, signed
from fieldlog.geodesy.polar import is_face_two
from fieldlog.sky.types import Pointing

LEAST_BLUNDER = 10 * ARCSECOND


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
        allowed = abs(self.drift or 0.0) + max(LEAST_BLUNDER, 6 * pointing_sigma)
        return spread if spread > allowed else 0.0


def read_mark(pointings: Sequence[Pointing]) -> Mark:
    """The pointings are in the order observed, with those on the body among them."""
    order = [i for i, pointing in enumerate(pointings) if pointing.body is None]
    on_body = [i for i, pointing in enumerate(pointings) if pointing.body is not None]
    first, last = (on_body[0], on_body[-1]) if on_body else (0, len(pointings))
    marks = [pointings[i] for i in order]
    readings: dict[int, dict[int, float]] = {}
    zeniths: dict[bool, list[float]] = {}
    for i, mark, face in zip(order, marks, faces_of(marks, [m.hz for m in marks]), strict=True):
        readings.setdefault(face, {})[i] = in_face_one(mark.hz, face)
        if mark.zenith is not None:
            zeniths.setdefault(is_face_two(mark.zenith), []).append(mark.zenith)
    means = [fmean(values) for values in zeniths.values()]
    drifts = [d for one in readings.values() if (d := _drift(one, first)) is not None]
    return Mark(
        readings={face: list(one.values()) for face, one in readings.items()},
        altitude=math.asin(math.cos(means[0])) if means else 0.0,
        index_error=(sum(means) - math.tau) / 2 if len(means) == 2 else None,
        drift=fmean(drifts) if drifts else None,
        resighted=bool(order) and order[0] < last < order[-1],
    )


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


def _drift(readings: Mapping[int, float], first_on_body: int) -> float | None:
    """Within one face, since between faces a drift cannot be told from collimation."""
    opening = [hz for i, hz in readings.items() if i < first_on_body]
    later = [hz for i, hz in readings.items() if i > first_on_body]
    return signed(later[-1] - mean_direction(opening)) if opening and later else None
