"""Compute the variance of one side (square metres) from the sets spent on each angle."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fieldlog.adjustment.diagnostics.critical_values import LEAST_REDUNDANCY
from fieldlog.adjustment.preanalysis.results import Sharing
from fieldlog.adjustment.solver.arrays import Flags, Floats, Indices
from fieldlog.adjustment.solver.gauss_newton import LinearModel

_NOTHING = 1e-11
_OUTSIDE = 1e-7


class Response(NamedTuple):
    """With Q the covariance: fᵀQf; aᵢQf for each angle; and R, where RᵀR = AQAᵀ."""

    variance: float
    leverage: Floats
    root: Floats


@dataclass(frozen=True)
class VarianceModel:
    """In unknowns that give the design a unit normal matrix, so that rounding stays small.

    `kept` is the normal matrix of the `kept_count` rows whose weights do not change. Against its
    designed weight, an angle of n sets has gain·n / (1 + floor·n): centring does not average out.
    """

    angles: Floats
    kept: Floats
    kept_count: int
    gradient: Floats
    gain: Floats
    floor: Floats

    def weights(self, sets: Floats) -> Floats:
        return self.gain * sets / (1 + self.floor * sets)

    def response(self, weights: Floats) -> Response:
        """All `weights` must be above zero."""
        whitening = np.linalg.inv(np.linalg.cholesky(self._normals(weights)))
        root, gradient = whitening @ self.angles.T, whitening @ self.gradient
        return Response(float(gradient @ gradient), gradient @ root, root)

    def sharing(self, sets: Floats) -> Sharing:
        """Angles with no sets may leave points loose; the sigma is infinite if the side is."""
        weights = self.weights(sets)
        sizes, axes = np.linalg.eigh(self._normals(weights))
        firm: Flags = sizes > _NOTHING * max(sizes.max(), 1.0)
        parts = self.gradient @ axes
        is_loose = np.linalg.norm(parts[~firm]) > _OUTSIDE * np.linalg.norm(parts)
        sigma = math.inf if is_loose else math.sqrt(parts[firm] ** 2 @ (1 / sizes[firm]))
        redundancies = 1 - weights * ((self.angles @ axes[:, firm]) ** 2 @ (1 / sizes[firm]))
        return Sharing(
            tuple(sets.tolist()),
            sigma,
            redundancy=int((sets > 0).sum() + self.kept_count - firm.sum()),
            unchecked=int(((sets > 0) & (redundancies <= LEAST_REDUNDANCY)).sum()),
        )

    def _normals(self, weights: Floats) -> Floats:
        return self.kept + (self.angles.T * weights) @ self.angles


def variance_model(
    linear: LinearModel, rows: Indices, gradient: Floats, set_sigma: float
) -> VarianceModel:
    """`rows` share the effort. A setup's orientation stays unknown, as in the adjustment."""
    equations, pinned = linear.equations, linear.datum.pinned
    count = len(linear.design)
    design = np.zeros((count + len(pinned), len(gradient) + 1))
    np.add.at(design, (np.arange(count)[:, None], equations.columns), linear.design)
    # Pinning a free network changes nothing that its observations determine.
    design[count + np.arange(len(pinned)), pinned] = np.abs(design).max()
    basis, triangle = np.linalg.qr(design[:, :-1])
    kept = np.delete(basis, rows, axis=0)
    pointing = np.array([equations.observations[row].sigma for row in rows])
    whole = equations.sigmas[rows]
    return VarianceModel(
        angles=basis[rows],
        kept=kept.T @ kept,
        kept_count=len(kept),
        gradient=np.asarray(np.linalg.solve(triangle.T, gradient), dtype=np.float64),
        gain=(whole / set_sigma) ** 2,
        floor=np.maximum(whole**2 - pointing**2, 0) / set_sigma**2,
    )
