"""From the arrays of a fit to results by name."""

import math
from collections.abc import Hashable, Mapping
from functools import partial
from itertools import compress

import numpy as np

from fieldlog.adjustment.diagnostics import critical_values
from fieldlog.adjustment.diagnostics.control_faults import common_cause
from fieldlog.adjustment.diagnostics.data_snooping import CHECKED, MOST_SUSPECTS, SnoopingResult
from fieldlog.adjustment.diagnostics.geometry import standard_ellipses, weak_geometry
from fieldlog.adjustment.network import Sigmas
from fieldlog.adjustment.results import AdjustedPoint, Adjustment, Ellipse, Estimate, Residual, Side
from fieldlog.adjustment.solver.gauss_newton import Fit
from fieldlog.errors import InputError
from fieldlog.geodesy.angles import normalise


def summarise(fit: Fit, snooping: SnoopingResult, sigmas: Sigmas) -> Adjustment:
    linear, ellipses = fit.linear, standard_ellipses(fit)
    part, parameters = linear.equations.part, linear.equations.parameters
    defect = len(linear.datum.pinned)
    freedom = int(linear.weights.sum()) - parameters.count + defect
    ratio = math.sqrt(linear.weights @ fit.misclosures**2 / freedom) if freedom > 0 else None
    is_scaled = sigmas == "aposteriori" and ratio is not None
    factor = ratio if is_scaled and ratio is not None else 1.0
    by_slot = factor * np.sqrt(np.append(linear.inverse.variances, 0.0))[parameters.column]
    estimates = list(map(Estimate, fit.values.tolist(), by_slot.tolist()))
    to_95 = critical_values.ellipse_factor(freedom if is_scaled else None)
    weak = weak_geometry(fit, ellipses)
    warnings = [*map(str, weak), *part.warnings()]
    if ratio is None and linear.weights.any():
        warnings.append("There is no redundancy: nothing checks these observations.")
    if len(snooping.suspects) >= MOST_SUSPECTS:
        warnings.append(
            f"The search stopped at {len(snooping.suspects)} suspects. So many point to wrong "
            "control, a wrong scale or too fine a precision, more than to blunders."
        )
    return Adjustment(
        points=_points(fit, estimates, ellipses, factor, to_95),
        orientations={
            _key(*key): Estimate(normalise(estimates[slot].value), estimates[slot].sigma)
            for key, slot in parameters.orientation.items()
        },
        axis_heights={
            _key(*level): estimates[slot]
            for level, slot in parameters.level.items()
            if not isinstance(level, str) and part.levels.is_tied(level)
        },
        residuals=_residuals(fit, factor, snooping.limit),
        unknowns=parameters.count - len(part.marks),
        datum_defect=defect,
        degrees_of_freedom=freedom,
        sigma0_ratio=ratio,
        global_test=None if ratio is None else critical_values.global_test(ratio, freedom),
        sigmas="aposteriori" if is_scaled else "apriori",
        w_limit=snooping.limit,
        suspects=snooping.suspects,
        suspects_left_out=not linear.weights.all(),
        cause=common_cause(snooping),
        weak_geometry=weak,
        warnings=warnings,
        undetermined={n: f"{r.about([n])} {r.remedy}" for n, r in part.undetermined().items()},
        side=partial(_side, fit, factor),
    )


def _key(station: str, setup: Hashable) -> Hashable:
    return station if setup is None else setup


def _points(
    fit: Fit,
    estimates: list[Estimate],
    ellipses: Mapping[str, Ellipse],
    factor: float,
    to_95: float,
) -> dict[str, AdjustedPoint]:
    part, parameters = fit.linear.equations.part, fit.linear.equations.parameters
    points, unknown = {}, (None, None)
    for name, node in part.nodes.items():
        slot = None if name in part.marks else parameters.east.get(name)
        east, north = (unknown, unknown) if slot is None else estimates[slot : slot + 2]
        height = estimates[parameters.level[name]] if part.levels.is_tied(name) else unknown
        if slot is None and height is unknown:
            continue
        ellipse = None if slot is None else ellipses.get(name)
        points[name] = AdjustedPoint(
            name,
            east[0],
            north[0],
            height[0],
            east[1],
            north[1],
            height[1],
            ellipse and _enlarged(ellipse, factor),
            ellipse and _enlarged(ellipse, factor * to_95),
            node.position_role,
            node.height_role,
        )
    return points


def _enlarged(ellipse: Ellipse, factor: float) -> Ellipse:
    return Ellipse(ellipse.major * factor, ellipse.minor * factor, ellipse.bearing)


def _residuals(fit: Fit, factor: float, limit: float) -> list[Residual]:
    equations, redundancies = fit.linear.equations, fit.linear.redundancies
    sigmas, checked = equations.sigmas, redundancies > CHECKED
    roots = np.sqrt(np.where(checked, redundancies, 1))
    w, detectable = (-fit.misclosures / roots), (limit + critical_values.POWER) * sigmas / roots
    residuals = map(
        Residual,
        equations.observations[: len(sigmas) - len(equations.part.marks)],
        (-fit.misclosures * sigmas).tolist(),
        sigmas.tolist(),
        (factor * sigmas * np.sqrt(1 - redundancies)).tolist(),
        redundancies.tolist(),
        *(np.where(checked, tested, np.array(None)).tolist() for tested in (w, detectable)),
    )
    return list(compress(residuals, fit.linear.weights.tolist()))


def _side(fit: Fit, factor: float, start: str, end: str) -> Side:
    part, parameters = fit.linear.equations.part, fit.linear.equations.parameters
    for name in (start, end):
        if name not in parameters.east or name in part.marks:
            raise InputError(f"{name} has no position in this adjustment.", "Check the name.")
    slots = [parameters.east[name] + axis for name in (start, end) for axis in (0, 1)]
    east, north = (fit.values[slots[2:]] - fit.values[slots[:2]]).tolist()
    if not (length := math.hypot(east, north)):
        raise InputError(f"{start} and {end} are in one place.", "Name the two ends of a side.")

    def sigma(by_east: float, by_north: float) -> float:
        gradient = np.zeros(parameters.count + 1)
        gradient[parameters.column[slots]] = -by_east, -by_north, by_east, by_north
        return factor * math.sqrt(fit.linear.variance_of(gradient[:-1]))

    bearing = normalise(math.atan2(east, north))
    along, across = sigma(east, north) / length, sigma(north, -east) / length
    return Side(start, end, length, along, bearing, across / length)
