"""One direction, distance and rise for a target, in radians and metres, from a setup's sights."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from fieldlog.geodesy.angles import normalise, signed
from fieldlog.reduction.faces import mean_of_faces
from fieldlog.reduction.readings import rise_to_mark
from fieldlog.reduction.results import SightResult
from fieldlog.reduction.tolerances import SAME_POINT_TOLERANCE_M

# Beyond these, two sights cannot be of one target: no collimation or index error is so large.
_GROSS_ANGLE_RAD = 0.002


@dataclass(slots=True)
class MeanSight:
    """The sights on one name that agree with the first, and their means."""

    name: str
    sights: list[SightResult]
    strays: list[SightResult]
    direction: float | None
    distance: float | None
    bearing: float | None

    def rise_to_mark(self, known_distance: float | None) -> float | None:
        distance = known_distance if self.distance is None else self.distance
        mean = mean_of_faces(self.sights, lambda sight: rise_to_mark(sight, distance))
        return mean.value if mean else None


def by_target(sights: Iterable[SightResult]) -> dict[str, list[SightResult]]:
    groups: dict[str, list[SightResult]] = {}
    for sight in sights:
        groups.setdefault(sight.entry.target, []).append(sight)
    return groups


def setups_sighting(sights: Iterable[SightResult]) -> Counter[str]:
    """From how many setups each target was sighted."""
    return Counter(name for name, _ in {(sight.entry.target, sight.setup) for sight in sights})


def mean_sight(sights: Sequence[SightResult]) -> MeanSight:
    first = sights[0]
    name = first.entry.target
    if len(sights) == 1:
        return MeanSight(name, [first], [], first.direction, first.distance, first.entry.bearing)
    kept, strays = _without_strays(sights)
    direction = mean_of_faces(kept, lambda sight: sight.direction, angle=True)
    distance = mean_of_faces(kept, lambda sight: sight.distance)
    bearing = mean_of_faces(kept, lambda sight: sight.entry.bearing, angle=True)
    return MeanSight(
        name,
        kept,
        strays,
        normalise(direction.value) if direction else None,
        distance.value if distance else None,
        normalise(bearing.value) if bearing else None,
    )


def _without_strays(sights: Sequence[SightResult]) -> tuple[list[SightResult], list[SightResult]]:
    """Each is compared with the first, or with the first that was kept and has a distance."""
    kept, strays, reference = [sights[0]], [], sights[0]
    for sight in sights[1:]:
        if _are_of_two_targets(reference, sight):
            strays.append(sight)
            continue
        kept.append(sight)
        if reference.distance is None and sight.distance is not None:
            reference = sight
    return kept, strays


def _are_of_two_targets(one: SightResult, other: SightResult) -> bool:
    distance = one.distance or other.distance
    allowed = SAME_POINT_TOLERANCE_M + _GROSS_ANGLE_RAD * (distance or 0)
    turned = abs(signed(_difference(one.direction, other.direction)))
    raised = _difference(rise_to_mark(one, distance), rise_to_mark(other, distance))
    return (
        turned > (allowed / distance if distance else _GROSS_ANGLE_RAD)
        or abs(_difference(one.distance, other.distance)) > SAME_POINT_TOLERANCE_M
        or abs(raised) > allowed
    )


def _difference(one: float | None, other: float | None) -> float:
    return 0.0 if one is None or other is None else other - one


def spread(mean: MeanSight) -> float:
    """The farthest apart that two meaned sights in one face put the target."""
    faces: dict[bool, list[tuple[float, float, float | None]]] = {}
    for sight in mean.sights:
        if sight.distance is not None and sight.direction is not None:
            across = signed(_difference(mean.direction, sight.direction)) * sight.distance
            place = sight.distance, across, rise_to_mark(sight, None)
            faces.setdefault(sight.is_face_two, []).append(place)
    spreads = (math.hypot(*map(_range, zip(*places, strict=True))) for places in faces.values())
    return max(spreads, default=0.0)


def _range(values: Iterable[float | None]) -> float:
    known = [value for value in values if value is not None]
    return max(known) - min(known) if known else 0.0
