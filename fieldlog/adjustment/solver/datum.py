"""Find a free network's datum defect, and the S-transformation onto its datum points."""

from dataclasses import dataclass

import numpy as np

from fieldlog.adjustment.solver.arrays import Floats, Indices
from fieldlog.adjustment.solver.equations import Equations
from fieldlog.adjustment.solver.parameters import Parameters

_NOTHING = 1e-10


@dataclass(frozen=True)
class Datum:
    """`motions` has a column for each way to move, and `gauge` finds them in the datum points.

    Holding the `pinned` unknowns makes the equations regular without straining the network.
    """

    motions: Floats
    gauge: Floats
    pinned: Indices

    def placed(self, shift: Floats) -> Floats:
        return shift - self.motions @ (self.gauge @ shift)

    def invariant(self, gradient: Floats) -> Floats:
        return gradient - gradient @ self.motions @ self.gauge


def find_datum(equations: Equations, values: Floats, design: Floats) -> Datum:
    """With no motions if there is no defect, or if the datum points cannot remove it."""
    parameters = equations.parameters
    count, held = parameters.count, parameters.datum_columns
    none = Datum(np.zeros((count, 0)), np.zeros((0, count)), held[:0])
    if not len(held):
        return none
    trials = _similarities(parameters, values)
    rows = design / np.maximum(np.linalg.norm(design, axis=1, keepdims=True), _NOTHING)
    effects = np.einsum("ij,ijk->ik", rows, np.pad(trials, ((0, 1), (0, 0)))[equations.columns])
    padded = np.pad(effects, ((0, trials.shape[1]), (0, 0)))
    _, sizes, mixes = np.linalg.svd(padded, full_matrices=False)
    motions = trials @ mixes[sizes < _NOTHING].T
    defect = motions.shape[1]
    if not defect or np.linalg.matrix_rank(motions[held], tol=_NOTHING) < defect:
        return none
    gauge = np.zeros((defect, count))
    gauge[:, held] = np.linalg.pinv(motions[held])
    return Datum(motions, gauge, held[_most_independent(motions[held])])


def _similarities(parameters: Parameters, values: Floats) -> Floats:
    """An orthonormal basis of the three shifts, the turn and the change of scale."""
    east, level = parameters.east_columns, parameters.level_columns
    north, current = east + 1, values[parameters.unknown]
    for columns in (east, north, level):
        current[columns] -= current[columns].mean() if len(columns) else 0
    trials = np.zeros((parameters.count, 5))
    trials[east, 0] = trials[north, 1] = trials[level, 2] = 1
    trials[east, 3], trials[north, 3] = current[north], -current[east]
    trials[parameters.orientation_columns, 3] = 1
    if len(east):
        for columns in (east, north, level):
            trials[columns, 4] = current[columns]
    trials /= np.maximum(np.linalg.norm(trials, axis=0), _NOTHING)
    basis, sizes, _ = np.linalg.svd(trials, full_matrices=False)
    return np.asarray(basis[:, sizes > _NOTHING])


def _most_independent(rows: Floats) -> list[int]:
    chosen = []
    for _ in range(rows.shape[1]):
        chosen.append(int(np.argmax(np.linalg.norm(rows, axis=1))))
        pivot = rows[chosen[-1]]
        rows = rows - np.outer(rows @ pivot, pivot) / (pivot @ pivot)
    return chosen
