"""From raw readings to one direction, distance and height difference for each target."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from statistics import fmean

from msgspec.structs import replace

from fieldlog.geodesy.angles import mean_direction, normalise, signed
from fieldlog.geodesy.heights import reduce_slope, rise_over
from fieldlog.geodesy.polar import face_one_zenith, to_face_one
from fieldlog.journal.entries import Sight
from fieldlog.reduction.results import SightResult

# Beyond these, two sights cannot be of one target: no collimation or index error is so large.
SAME_POINT_TOLERANCE_M = 0.10
_GROSS_ANGLE = 0.002


def corrected_distance(sight: Sight, distance: float) -> float:
    """With the prism constant and ppm in force in place of those that the instrument applied."""
    if sight.is_taped:
        return distance
    distance += sight.prism_constant - sight.applied_constant
    return distance * (1 + (sight.ppm - sight.applied_ppm) * 1e-6)


def without_switched_off(sight: Sight, k: float) -> Sight:
    if "zenith" in sight.switched_off and sight.zenith is not None:
        level, slope = sight.horizontal_distance, sight.slope_distance
        if slope is not None:
            level, _ = reduce_slope(slope, face_one_zenith(sight.zenith), k)
        hz = None if sight.hz is None else to_face_one(sight.hz, sight.zenith)
        sight = replace(
            sight, hz=hz, zenith=None, face=None, slope_distance=None, horizontal_distance=level
        )
    if "distance" in sight.switched_off:
        sight = replace(sight, slope_distance=None, horizontal_distance=None)
    return replace(sight, hz=None, bearing=None) if "direction" in sight.switched_off else sight


def reduce_reading(result: SightResult, k: float) -> None:
    """Fill in what follows from the reading alone, with this coefficient of refraction."""
    if result.entry.switched_off:
        result.entry = without_switched_off(result.entry, k)
    sight, result.refraction = result.entry, k
    if sight.hz is not None:
        result.direction = to_face_one(sight.hz, sight.zenith)
        if sight.face == 2 and sight.zenith is None:
            result.direction = normalise(sight.hz + math.pi)
    result.distance, result.rise = distance_and_rise(sight, k)


def distance_and_rise(sight: Sight, k: float) -> tuple[float | None, float | None]:
    zenith = sight.zenith and face_one_zenith(sight.zenith)
    if sight.slope_distance is not None and zenith is not None:
        return reduce_slope(corrected_distance(sight, sight.slope_distance), zenith, k)
    if sight.horizontal_distance is None:
        return None, None
    distance = corrected_distance(sight, sight.horizontal_distance)
    return distance, None if zenith is None else rise_over(distance, zenith, k)


def rise_to_mark(result: SightResult, distance: float | None) -> float | None:
    """From the instrument's axis to the mark. `distance` serves a sight that measured none."""
    sight, rise = result.entry, result.rise
    if rise is None and distance is not None and sight.zenith is not None:
        rise = rise_over(distance, face_one_zenith(sight.zenith), result.refraction)
    return None if rise is None or sight.target_height is None else rise - sight.target_height


@dataclass(slots=True)
class MeanSight:
    """A setup's sights on one name that agree with the first, and their means."""

    name: str
    sights: list[SightResult]
    strays: list[SightResult]
    direction: float | None
    distance: float | None
    bearing: float | None

    def rise_to_mark(self, known_distance: float | None) -> float | None:
        distance = known_distance if self.distance is None else self.distance
        return _mean_of_faces(self.sights, lambda sight: rise_to_mark(sight, distance), fmean)


def mean_sight(sights: Sequence[SightResult]) -> MeanSight:
    first = sights[0]
    name = first.entry.target
    if len(sights) == 1:
        return MeanSight(name, [first], [], first.direction, first.distance, first.entry.bearing)
    kept, strays, ranged = [first], [], first
    for sight in sights[1:]:
        if disagree(ranged, sight):
            strays.append(sight)
            continue
        kept.append(sight)
        if ranged.distance is None and sight.distance is not None:
            ranged = sight
    return MeanSight(
        name,
        kept,
        strays,
        _mean_of_faces(kept, lambda sight: sight.direction, mean_direction),
        _mean_of_faces(kept, lambda sight: sight.distance, fmean),
        _mean_of_faces(kept, lambda sight: sight.entry.bearing, mean_direction),
    )


def disagree(first: SightResult, other: SightResult) -> bool:
    """Whether two sights from one setup are too far apart to be of the same target."""
    distance = first.distance or other.distance
    allowed = SAME_POINT_TOLERANCE_M + _GROSS_ANGLE * (distance or 0)
    if first.direction is not None and other.direction is not None:
        turned = abs(signed(other.direction - first.direction))
        if turned > (allowed / distance if distance else _GROSS_ANGLE):
            return True
    if first.distance is not None and other.distance is not None:
        if abs(other.distance - first.distance) > SAME_POINT_TOLERANCE_M:
            return True
    rises = rise_to_mark(first, distance), rise_to_mark(other, distance)
    return rises[0] is not None and rises[1] is not None and abs(rises[1] - rises[0]) > allowed


def spread(target: MeanSight) -> float:
    """The farthest apart that two meaned sights in one face put the target."""
    widest = 0.0
    for face_two in (False, True):
        places = [
            (sight.distance, signed(sight.direction - target.direction) * sight.distance, rise)
            for sight in target.sights
            if sight.is_face_two == face_two
            and sight.distance is not None
            and sight.direction is not None
            and target.direction is not None
            for rise in [rise_to_mark(sight, None)]
        ]
        ranges = [[v for v in values if v is not None] for values in zip(*places, strict=True)]
        widest = max(widest, math.hypot(*(max(r) - min(r) for r in ranges if r)))
    return widest


def _mean_of_faces(
    sights: Sequence[SightResult],
    value_of: Callable[[SightResult], float | None],
    mean: Callable[[Sequence[float]], float],
) -> float | None:
    """Each face counts equally, however often it was read, so that their errors cancel."""
    if len(sights) == 1:
        return value_of(sights[0])
    faces: dict[bool, list[float]] = {}
    for sight in sights:
        if (value := value_of(sight)) is not None:
            faces.setdefault(sight.is_face_two, []).append(value)
    return mean([mean(values) for values in faces.values()]) if faces else None
