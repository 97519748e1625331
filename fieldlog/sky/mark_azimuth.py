"""The mark's azimuth from a set of pointings, by any of the observed methods."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from fieldlog.errors import FieldlogError, InputError
from fieldlog.geodesy.angles import mean_direction, normalise, signed
from fieldlog.sky.altitude_check import misfit_warnings, refuse_contradictions
from fieldlog.sky.body_azimuth import by_altitude, by_hour_angle
from fieldlog.sky.budget import error_budget
from fieldlog.sky.equal_altitudes import by_pairs
from fieldlog.sky.finder import by_finder
from fieldlog.sky.mark import Mark, faces_of, read_mark
from fieldlog.sky.polaris_alioth import JUDGING_SIGMA, polaris_alioth_warnings, retimed
from fieldlog.sky.shots import Ray, Shot, take_shots
from fieldlog.sky.types import METHODS, Conditions, Pointing, Solution
from fieldlog.sky.warnings import face_warnings, mark_warnings, ray_warnings, shot_warnings

# The rays that give one value of the azimuth: a single one, or a pair at equal altitudes.
_Value = tuple[Ray, ...]

_BY_ALTITUDE = ("altitude", "equal-altitudes")
_ROUGH_WATCH = 300.0  # Seconds.


def solve(method: str, pointings: Sequence[Pointing], conditions: Conditions) -> Solution:
    """Pointings are in the order observed. An incomplete or contradictory set is no exception."""
    mark = read_mark(pointings)
    try:
        solution = _solve(method, pointings, mark, _on_plumb_line(conditions))
    except FieldlogError as error:
        solution = Solution(refusal=str(error))
    return replace(solution, index_error=mark.index_error, mark_drift=mark.drift)


def _on_plumb_line(conditions: Conditions) -> Conditions:
    """With the astronomic longitude. Without it an hour angle would take in Laplace twice."""
    site = conditions.site
    longitude = site.longitude + (conditions.eta or 0.0) / math.cos(site.latitude)
    return replace(conditions, site=replace(site, longitude=longitude))


def _solve(
    method: str, pointings: Sequence[Pointing], mark: Mark, conditions: Conditions
) -> Solution:
    if method not in METHODS:
        raise InputError(f"'{method}' is not a method.", f"Choose from {', '.join(METHODS)}.")
    shots = take_shots(pointings, conditions, mark.index_error)
    warnings = [conditions.earth.warning] if conditions.earth.warning else []
    if method == "alignment" and shots:
        conditions = replace(conditions, clock_sigma=JUDGING_SIGMA)
        booked, shots = shots[0].time, retimed(shots, conditions)
        warnings += polaris_alioth_warnings(booked, shots[0].time, conditions)
    values = _values(method, shots, conditions)
    if lacks := tuple(_lacks(method, mark, shots, values)):
        return Solution(lacks=lacks, warnings=tuple(warnings))
    used = [ray.shot for value in values for ray in value]
    if spare := sum(pointing.body is not None for pointing in pointings) - len(used):
        wanted = "time, zenith angle or partner" if method == "equal-altitudes" else "time"
        wanted += " or zenith angle" if method == "altitude" else ""
        warnings.append(f"Pointings left out for want of a {wanted}: {spare}.")
    warnings += face_warnings(pointings, mark, used)
    if method == "hour-angle":
        warnings += misfit_warnings(shots, conditions)
    warnings += [warning for shot in used for warning in shot_warnings(method, shot, conditions)]
    solution = _mean(values, mark, conditions)
    warnings += [*solution.warnings, *mark_warnings(mark, conditions)]
    return replace(solution, warnings=tuple(dict.fromkeys(warnings)))


def _values(method: str, shots: Sequence[Shot], conditions: Conditions) -> list[_Value]:
    if method == "finder":
        # The circles follow the pole here, not the body.
        pointings = [shot.pointing for shot in shots]
        faces = faces_of(pointings, [pointing.hz for pointing in pointings])
        shots = [replace(s, altitude=None, face=f) for s, f in zip(shots, faces, strict=True)]
    refuse_contradictions(shots, conditions, _ROUGH_WATCH if method in _BY_ALTITUDE else 0.0)
    if method == "equal-altitudes":
        return by_pairs(shots, conditions)
    if method == "altitude":
        return [(by_altitude(shot, conditions),) for shot in shots if shot.altitude is not None]
    reduce = by_finder if method == "finder" else by_hour_angle
    return [(reduce(shot, conditions),) for shot in shots]


def _lacks(
    method: str, mark: Mark, shots: Sequence[Shot], values: Sequence[_Value]
) -> Iterator[str]:
    if not mark.readings:
        yield "a pointing on the mark"
    if values:
        return
    if method == "equal-altitudes" and any(shot.altitude is not None for shot in shots):
        yield "a return to the same altitude on the other side of the meridian"
    else:
        body = "Polaris" if method == "alignment" else "the Sun or a star"
        zenith = " and zenith angle" if method in _BY_ALTITUDE else ""
        yield f"a pointing on {body}, with its time{zenith}"


def _mean(values: Sequence[_Value], mark: Mark, conditions: Conditions) -> Solution:
    """Each face, or each order of faces in a pair, counts equally."""
    found = [(tuple(ray.shot.face for ray in v), _azimuth(v, mark), v) for v in values]
    counts = Counter(faces for faces, _, _ in found)
    means = {key: mean_direction([a for faces, a, _ in found if faces == key]) for key in counts}
    weights = [1 / (len(counts) * counts[faces]) for faces, _, _ in found]
    offsets = [signed(one - means[faces]) for faces, one, _ in found]
    freedom = len(found) - len(counts)
    scatter = math.hypot(*offsets) / math.sqrt(freedom) * math.hypot(*weights) if freedom else 0.0
    rays = [(w / len(v), ray) for w, v in zip(weights, values, strict=True) for ray in v]
    residuals = {
        ray.shot.pointing.tag: offset
        for offset, value in zip(offsets, values, strict=True)
        for ray in value
    }
    azimuth, eta = mean_direction(list(means.values())), conditions.eta
    laplace = None if eta is None else eta * math.tan(conditions.site.latitude)
    budget = error_budget(rays, mark, azimuth, scatter, conditions)
    return Solution(
        azimuth=azimuth,
        geodetic_azimuth=None if laplace is None else normalise(azimuth - laplace),
        sigma=math.hypot(*budget.values()),
        budget=budget,
        azimuths={ray.shot.pointing.tag: one for _, one, value in found for ray in value},
        residuals=residuals,
        warnings=tuple(ray_warnings(rays, residuals, list(means.values()))),
    )


def _azimuth(value: _Value, mark: Mark) -> float:
    return mean_direction(
        [ray.azimuth + mark.reading(ray.shot.face) - ray.reading for ray in value]
    )
