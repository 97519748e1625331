"""One setup's sights as weighted observations, with faces paired and repeats meaned."""

import math
from collections.abc import Callable, Iterator, Sequence
from statistics import median
from typing import NamedTuple

from fieldlog.adjustment.network import TURNS, Kind, Observation
from fieldlog.geodesy.angles import normalise, signed
from fieldlog.geodesy.heights import REFRACTION_SIGMA
from fieldlog.geodesy.polar import face_one_zenith
from fieldlog.journal.entries import Precision, Settings, Setup
from fieldlog.reduction.readings import MeanSight, corrected_distance
from fieldlog.reduction.results import SetupResult, SightResult

_STEEP = math.radians(30)  # Above this, a horizontal distance holds too much of the zenith's error.
_PLUMB = 0.002  # Radians from the vertical, within which a sight has no direction.
_Value = Callable[[SightResult], float | None]


def station_name(setup: SetupResult) -> str:
    return setup.entry.station or f"setup {setup.number}"


class _Mean(NamedTuple):
    """`share` is its sigma over one pointing's; `face` is 1 or -1, or 0 for both faces."""

    value: float
    share: float
    face: int
    half_difference: float | None
    tag: tuple[int, ...]


def _mean(sights: Sequence[SightResult], value_of: _Value, *, angle: bool = False) -> _Mean | None:
    """Each face counts equally, however often it was read."""
    read = [(sight, value) for sight in sights if (value := value_of(sight)) is not None]
    if not read:
        return None
    first, faces = read[0][1], dict[int, list[float]]()
    for sight, value in read:
        face = -1 if sight.is_face_two else 1
        faces.setdefault(face, []).append(signed(value - first) if angle else value - first)
    means = {face: sum(offsets) / len(offsets) for face, offsets in faces.items()}
    return _Mean(
        first + sum(means.values()) / len(means),
        math.sqrt(sum(1 / len(offsets) for offsets in faces.values())) / len(faces),
        sum(faces),
        (means[1] - means[-1]) / 2 if len(faces) == 2 else None,
        tuple(sight.number for sight, _ in read),
    )


def _without_face_error(means: list[_Mean | None], sigma: float) -> list[_Mean | None]:
    """Collimation or index error, where the pairs show one, comes off the unpaired sights too."""
    halves = [m.half_difference for m in means if m and m.half_difference is not None]
    if not halves or abs(error := median(halves)) < 2 * sigma / math.sqrt(2 * len(halves)):
        return means
    return [mean and mean._replace(value=mean.value - mean.face * error) for mean in means]


def _zenith(result: SightResult) -> float | None:
    zenith = result.entry.zenith
    return None if zenith is None else face_one_zenith(zenith)


def _slope(result: SightResult) -> float | None:
    slope = result.entry.slope_distance
    return None if slope is None else corrected_distance(result.entry, slope)


def observations_at(
    setup: SetupResult, targets: Sequence[MeanSight], settings: Settings
) -> Iterator[Observation]:
    entry, precision = setup.entry, settings.precision
    # The pole may have been raised between two sights, and then their zenith angles differ.
    poles = [_on_first_pole(target.sights) for target in targets]
    directions = [_mean(t.sights, lambda s: s.direction, angle=True) for t in targets]
    directions = _without_face_error(directions, precision.direction)
    zeniths = _without_face_error([_mean(sights, _zenith) for sights in poles], precision.zenith)
    blank = Observation("direction", station_name(setup), "", 0.0, 0.0, setup.number)
    blank = blank._replace(centring=math.sqrt(2) * precision.centring)
    read = {t.name: mean.value for t, mean in zip(targets, directions, strict=True) if mean}
    if entry.backsight_reading is not None and (entry.backsight or "") not in read:
        read[entry.backsight or ""] = reading = entry.backsight_reading
        if entry.backsight and entry.backsight != entry.station and _stated(setup, read) is None:
            yield blank._replace(target=entry.backsight, value=reading, sigma=precision.direction)
    orientation = _stated(setup, read)
    for target, sights, direction, zenith in zip(targets, poles, directions, zeniths, strict=True):
        base = blank._replace(target=target.name)
        if zenith and math.sin(zenith.value) < _PLUMB:
            yield from _plumb(base, entry, sights, precision)
            continue
        yield from _observed_bearings(base, target, precision)
        if direction and orientation is None:
            yield _filled(base, "direction", direction, precision.direction)
        elif direction and orientation is not None:
            if entry.orientation == "bearing" and target.name == entry.backsight:
                if target.distance is None:
                    continue  # It only set the circle, and need have no position.
            turned = direction._replace(value=direction.value + orientation)
            yield _filled(base, "bearing", turned, precision.direction)
        yield from _ranged(base, entry, target, sights, zenith, precision)


def _observed_bearings(
    base: Observation, target: MeanSight, precision: Precision
) -> Iterator[Observation]:
    """Each finding of north is one result with its own sigma, however often the mark was
    sighted."""
    findings: dict[str | None, list[SightResult]] = {}
    for result in target.sights:
        findings.setdefault(result.entry.task if result.entry.bearing_sigma else None, []).append(
            result
        )
    for sights in findings.values():
        if bearing := _mean(sights, lambda s: s.entry.bearing, angle=True):
            observed = _filled(base, "bearing", bearing, precision.direction)
            yield observed._replace(sigma=sights[0].entry.bearing_sigma or observed.sigma)


def _stated(setup: SetupResult, readings: dict[str, float]) -> float | None:
    """The orientation, if the operator gave it and north has not been found since."""
    entry = setup.entry
    if setup.is_astronomic:
        return None
    if entry.orientation == "circle":
        # A station that had to be resected cannot have had its circle oriented.
        return None if setup.solution and setup.solution.adjustment else 0.0
    reading = readings.get(entry.backsight or "")
    if entry.orientation != "bearing" or entry.bearing is None or reading is None:
        return None
    return entry.bearing - reading


def _on_first_pole(sights: list[SightResult]) -> list[SightResult]:
    heights = (s.entry.target_height for s in sights if s.entry.zenith is not None)
    first = next((height for height in heights if height is not None), None)
    return [s for s in sights if s.entry.target_height == first]


def _filled(base: Observation, kind: Kind, mean: _Mean, sigma: float) -> Observation:
    value = normalise(mean.value) if kind in TURNS else mean.value
    return base._replace(kind=kind, value=value, sigma=sigma * mean.share, tag=mean.tag)


def _ranged(
    base: Observation,
    entry: Setup,
    target: MeanSight,
    sights: list[SightResult],
    zenith: _Mean | None,
    precision: Precision,
) -> Iterator[Observation]:
    """A horizontal distance where it will do, so that a wrong pole height spoils only a zenith."""
    pole = sights[0].entry.target_height if sights else None
    raised = base._replace(instrument_height=entry.instrument_height, target_height=pole or 0.0)
    slope, distance = _mean(sights, _slope), _mean(target.sights, lambda s: s.distance)
    tilt = abs(math.cos(zenith.value)) if zenith else 0.0
    if slope and pole is not None and (tilt > math.sin(_STEEP) or distance is None):
        yield _distance(raised, "slope_distance", slope, precision)
    elif distance:
        level = _distance(base, "horizontal_distance", distance, precision)
        yield level._replace(sigma=math.hypot(level.sigma, level.value * tilt * precision.zenith))
    if zenith and pole is not None:
        # Two heights are read off tapes, which is coarser than centring.
        raised = raised._replace(centring=2 * precision.centring, refraction_sigma=REFRACTION_SIGMA)
        yield _filled(raised, "zenith", zenith, precision.zenith)


def _distance(base: Observation, kind: Kind, mean: _Mean, precision: Precision) -> Observation:
    """Repeating a distance does not lessen the errors that a maker's figure stands for."""
    sigma = precision.distance + precision.distance_ppm * 1e-6 * mean.value
    return _filled(base, kind, mean._replace(share=1.0), sigma)


def _plumb(
    base: Observation, entry: Setup, sights: list[SightResult], precision: Precision
) -> Iterator[Observation]:
    rise, pole = _mean(sights, lambda s: s.rise), sights[0].entry.target_height
    if rise and pole is not None:
        raised = base._replace(instrument_height=entry.instrument_height, target_height=pole)
        yield _filled(raised, "height_difference", rise._replace(share=1.0), precision.distance)
