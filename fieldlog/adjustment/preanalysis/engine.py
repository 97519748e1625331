"""Planning before measuring: what a design will give, and where its pointings are best spent."""

import math
from dataclasses import replace

import numpy as np

from fieldlog.adjustment.diagnostics.data_snooping import CHECKED
from fieldlog.adjustment.engine import solve
from fieldlog.adjustment.errors import DatumError, Deficiency, UndeterminedError, listed, refusal
from fieldlog.adjustment.network import Network
from fieldlog.adjustment.preanalysis.results import Preanalysis, Sharing
from fieldlog.adjustment.preanalysis.schreiber import best_sets, whole_sets
from fieldlog.adjustment.preanalysis.variance import VarianceModel, variance_model
from fieldlog.adjustment.results import Side
from fieldlog.adjustment.solvable_part import SolvablePart
from fieldlog.adjustment.solver.arrays import Floats
from fieldlog.adjustment.solver.equations import Equations
from fieldlog.adjustment.solver.gauss_newton import Fit
from fieldlog.adjustment.summary import summarise
from fieldlog.adjustment.validation import all_nodes, in_one_place, same_coordinates
from fieldlog.errors import InputError

# The sharing works on dense matrices, and its time grows with the cube of these.
_MOST_ANGLES = _MOST_UNKNOWNS = 1000
_MOST_POINTINGS = 1_000_000


def preanalyse(
    network: Network, start: str, end: str, *, pointings: int | None = None, minimum: float = 0
) -> Preanalysis:
    """The design's angles and directions together count as `pointings` sets, or else as one each.

    `minimum` is in those sets. All other observations keep their own weights.
    """
    if copies := in_one_place(all_nodes(network), network.observations):
        raise same_coordinates(copies)  # A design's readings could not place them instead.
    part = SolvablePart(network)
    _check_ends(part, start, end, {})
    fit, snooping = solve(_errorless(part), partial=True)
    linear, equations = fit.linear, fit.linear.equations
    _check_ends(equations.part, start, end, part.undetermined())
    designed = summarise(fit, snooping, "apriori")
    side = designed.side(start, end)
    gradient = _length_gradient(fit, side)
    rows = np.flatnonzero(
        [o.kind in ("angle", "direction") and o.sigma > 0 for o in equations.observations]
    )
    angles = tuple(equations.observations[row] for row in rows)
    _check_effort(len(angles), pointings, minimum)
    total, weights = pointings or len(angles), [o.sigma**-2 for o in angles]
    set_sigma = math.sqrt(total / sum(weights)) if angles else None
    given = Sharing(
        tuple(weight * (set_sigma or 0) ** 2 for weight in weights),
        side.sigma_length,
        designed.degrees_of_freedom,
        unchecked=int((linear.redundancies[rows] <= CHECKED).sum()),
    )
    warnings, optimal, whole = list(designed.warnings), None, None
    if designed.undetermined:
        warnings.append(f"Left out, as the design does not fix: {listed(designed.undetermined)}.")
    if len(angles) > _MOST_ANGLES or len(gradient) > _MOST_UNKNOWNS:
        warnings.append(
            f"The pointings are shared only up to {_MOST_ANGLES:,} angles and "
            f"{_MOST_UNKNOWNS:,} unknowns. Plan the part that carries the side."
        )
    elif set_sigma:
        model = variance_model(linear, rows, gradient, set_sigma)
        best = best_sets(model, total, minimum)
        optimal = model.sharing(best)
        whole = _in_whole_sets(model, best, pointings, minimum, side) if pointings else None
    return Preanalysis(
        side=side,
        points=designed.points,
        angles=angles,
        pointings=pointings,
        minimum=minimum,
        set_sigma=set_sigma,
        given=given,
        optimal=optimal,
        whole=whole,
        warnings=warnings,
    )


def _errorless(part: SolvablePart) -> Network:
    """Each observation as the approximate coordinates give it. Readings only find missing ones."""
    equations = Equations(part)
    errors = equations.linearise(equations.start)[1] * equations.sigmas
    observations = [
        o._replace(value=o.value - error)
        for o, error in zip(equations.observations, errors.tolist(), strict=True)
    ]
    nodes = dict(part.nodes)
    for name in part.places.keys() - part.marks.keys():
        place = part.places[name]
        nodes[name] = replace(nodes[name], east=place.imag, north=place.real)
    real = observations[: len(observations) - len(part.marks)]
    return replace(part.network, nodes=list(nodes.values()), observations=real)


def _check_ends(part: SolvablePart, start: str, end: str, earlier: dict[str, Deficiency]) -> None:
    ends = start, end
    for name in ends:
        if name not in part.nodes:
            raise InputError(f"{name} is not a point of the design.", "Check the name.")
    if start == end:
        raise InputError(f"The side names {start} twice.", "Name its two ends.")
    if all(part.nodes[name].position_role == "fixed" for name in ends):
        raise InputError(
            f"{start} and {end} are both fixed, so no measurement can improve that side.",
            "Name a side with a new point.",
        )
    if lost := [name for name in ends if name not in part.places or name in part.marks]:
        reasons = part.lost | part.undetermined() | earlier
        if all(name in reasons for name in lost):
            raise refusal(reasons)
        raise UndeterminedError(
            f"The design gives no position for {listed(lost)}.", "Add sights that fix it.", lost
        )


def _length_gradient(fit: Fit, side: Side) -> Floats:
    parameters, ends = fit.linear.equations.parameters, (side.start, side.end)
    slots = [parameters.east[name] + axis for name in ends for axis in (0, 1)]
    east, north = math.sin(side.bearing), math.cos(side.bearing)
    gradient = np.zeros(parameters.count + 1)
    gradient[parameters.column[slots]] = -east, -north, east, north
    if np.abs(gradient[:-1] @ fit.linear.datum.motions).max(initial=0) > 1e-7:
        raise DatumError(
            f"The length from {side.start} to {side.end} cannot be determined: the scale is open.",
            "Add a measured base, or hold two points fixed.",
            ends,
        )
    return gradient[:-1]


def _check_effort(count: int, pointings: int | None, minimum: float) -> None:
    if pointings is not None and not 1 <= pointings <= _MOST_POINTINGS:
        raise InputError(f"The pointings must be from 1 to {_MOST_POINTINGS:,}.", "Correct them.")
    if not 0 <= minimum < math.inf:
        raise InputError("The minimum must be zero or more.", "Correct it.")
    if pointings is None and minimum > 1:
        raise InputError(
            f"A minimum of {minimum:g} is more than the one set that each angle counts as.",
            "Give the number of pointings too.",
        )
    if pointings is not None and (needed := math.ceil(minimum) * count) > pointings:
        raise InputError(
            f"A minimum of {math.ceil(minimum):,} on each of {count:,} angles takes {needed:,} "
            f"pointings, and there are {pointings:,}.",
            "Lower the minimum, or allow more pointings.",
        )


def _in_whole_sets(
    model: VarianceModel, best: Floats, pointings: int, minimum: float, side: Side
) -> Sharing:
    whole = model.sharing(whole_sets(model, best, pointings, math.ceil(minimum)))
    if math.isinf(whole.sigma):
        raise UndeterminedError(
            f"Too few pointings: no sharing of {pointings:,} was found that gives the side "
            f"from {side.start} to {side.end}.",
            f"Allow more: {np.count_nonzero(best):,} are enough.",
            (side.start, side.end),
        )
    return whole
