"""The mean of readings in two faces, in radians or metres. Each face counts equally.

That cancels the collimation and index errors, however often either face was read.
"""

import math
from collections.abc import Callable, Sequence
from statistics import fmean
from typing import NamedTuple

from fieldlog.geodesy.angles import signed
from fieldlog.reduction.results import SightResult


class FaceMean(NamedTuple):
    """`share` is its sigma over one pointing's. `face` is 1 or -1, or 0 for both faces."""

    value: float
    share: float
    face: int
    half_difference: float | None
    sights: tuple[int, ...]


def mean_of_faces(
    sights: Sequence[SightResult],
    value_of: Callable[[SightResult], float | None],
    *,
    angle: bool = False,
) -> FaceMean | None:
    read = {sight: value for sight in sights if (value := value_of(sight)) is not None}
    if not read:
        return None
    first, faces = next(iter(read.values())), dict[int, list[float]]()
    for sight, value in read.items():
        offset = signed(value - first) if angle else value - first
        faces.setdefault(-1 if sight.is_face_two else 1, []).append(offset)
    return _combined(first, faces, tuple(sight.number for sight in read))


def _combined(first: float, faces: dict[int, list[float]], sights: tuple[int, ...]) -> FaceMean:
    means = {face: fmean(offsets) for face, offsets in faces.items()}
    share = math.sqrt(sum(1 / len(offsets) for offsets in faces.values())) / len(faces)
    half_difference = (means[1] - means[-1]) / 2 if len(faces) == 2 else None
    return FaceMean(first + fmean(means.values()), share, sum(faces), half_difference, sights)
