"""Schreiber's problem: the sharing of a fixed number of sets that gives the least variance.

A minimum, a measured distance or a centring error each spoil his linear programme, but the
variance stays convex in the sets. So Newton's method with a barrier finds the optimum in all cases.
"""

import math

import numpy as np

from fieldlog.adjustment.preanalysis.variance import Response, VarianceModel
from fieldlog.adjustment.solver.arrays import Floats

_GAPS = 10.0 ** -np.arange(1, 10)  # Each bounds the share of the variance still to be gained.
_MOST_STEPS = 30
_CRUMBS = (1e-3, 1e-5, 1e-7)  # Of the mean share: what the barrier may leave on a useless angle.
_TRACE = 1e-8  # A weight that keeps the equations regular where an angle has no sets.
_MOST_EXCHANGES = 200


def best_sets(model: VarianceModel, total: float, minimum: float) -> Floats:
    """Of several optima this is the central one, so a symmetric figure is shared symmetrically."""
    count = len(model.angles)
    spare: Floats = np.full(count, total / count - minimum)
    if spare[0] <= 1e-9 * minimum:
        return np.full(count, total / count)
    for gap in _GAPS:
        spare = _centred(model, spare, minimum, gap)
    sigma = math.sqrt(model.response(model.weights(minimum + spare)).variance)
    for crumb in _CRUMBS:
        swept = np.where(spare > crumb * spare.mean(), spare, 0.0)
        sets: Floats = minimum + swept * spare.sum() / swept.sum()
        if model.sharing(sets).sigma <= sigma * (1 + 1e-7):
            return sets
    return minimum + spare


def _centred(model: VarianceModel, spare: Floats, minimum: float, gap: float) -> Floats:
    """The least of variance − barrier·Σ log(spare), with the sum of `spare` kept."""
    current = model.response(model.weights(minimum + spare))
    barrier = gap * current.variance / len(spare)
    for _ in range(_MOST_STEPS):
        step, promise = _newton(model, current, spare, minimum, barrier)
        if promise < 1e-3 * barrier * len(spare):
            break
        reach = 0.99 / max(-step.min(), 0.99)
        for halvings in range(20):
            change = step * reach / 2**halvings
            trial = model.response(model.weights(minimum + spare * (1 + change)))
            if trial.variance - barrier * np.log1p(change).sum() < current.variance:
                spare, current = spare * (1 + change), trial
                break
        else:
            break
    return spare


def _newton(
    model: VarianceModel, current: Response, spare: Floats, minimum: float, barrier: float
) -> tuple[Floats, float]:
    """The step, as a share of each spare, and the fall that its slope promises."""
    damping = 1 / (1 + model.floor * (minimum + spare))
    rate = model.gain * damping**2 * spare
    fall = current.leverage**2 * rate
    scaled = current.root * (current.leverage * rate)
    hessian = 2 * (scaled.T @ scaled)
    hessian += np.diag(2 * fall * model.floor * damping * spare + barrier)
    downhill, across = np.linalg.solve(hessian, np.column_stack([fall + barrier, spare])).T
    step = downhill - across * (spare @ downhill) / (spare @ across)
    return step, float(step @ hessian @ step)


def whole_sets(model: VarianceModel, best: Floats, total: int, minimum: int) -> Floats:
    """Rounding to the nearest could drop an angle that the side hangs on. So round up, take off
    the sets that are missed least, and then move single sets for as long as that helps.
    """
    sets: Floats = np.maximum(np.ceil(best - 1e-6), minimum)
    while sets.sum() > total:
        current = _response(model, sets)
        loss = current.leverage**2 / _slack(model, sets, current)
        sets[np.where(sets > minimum, loss, np.inf).argmin()] -= 1
    sets[best.argmax()] += total - sets.sum()
    current = _response(model, sets)
    for _ in range(_MOST_EXCHANGES):
        moved = _exchanged(model, sets, minimum, current)
        trial = _response(model, moved)
        if trial.variance >= current.variance * (1 - 1e-9):
            break
        sets, current = moved, trial
    return sets


def _response(model: VarianceModel, sets: Floats) -> Response:
    return model.response(model.weights(sets) + _TRACE)


def _slack(model: VarianceModel, sets: Floats, current: Response) -> Floats:
    """One set fewer adds leverage² / slack to the variance (Sherman and Morrison)."""
    lost = model.weights(np.maximum(sets, 1)) - model.weights(np.maximum(sets, 1) - 1)
    return np.asarray(np.maximum(1 - lost * (current.root**2).sum(axis=0), 1e-14) / lost)


def _exchanged(model: VarianceModel, sets: Floats, minimum: int, current: Response) -> Floats:
    """After the best move of one set to another angle, by the same formula for two rows."""
    givers, moved = np.flatnonzero(sets > minimum), sets.copy()
    if not len(givers):
        return moved
    slack, giving = _slack(model, sets, current)[givers, None], current.leverage[givers, None]
    added = model.weights(sets + 1) - model.weights(sets)
    room, taking = (current.root**2).sum(axis=0) + 1 / added, current.leverage
    link = current.root[:, givers].T @ current.root
    gains = slack * taking**2 + 2 * link * giving * taking - room * giving**2
    gains /= slack * room + link**2
    gains[np.arange(len(givers)), givers] = 0
    giver, taker = divmod(int(gains.argmax()), len(sets))
    moved[givers[giver]] -= 1
    moved[taker] += 1
    return moved
