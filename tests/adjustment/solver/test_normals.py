"""The sparse inverse against a dense one, and a free network on its datum."""

import random

import numpy as np
import pytest

from fieldlog.adjustment.engine import adjust
from fieldlog.adjustment.network import Network, Node
from tests.adjustment.sites import lattice, observe


@pytest.mark.parametrize("fixed", [("0/0", "13/2"), ()])
def test_the_selected_inverse_agrees_with_a_dense_one(fixed):
    truth, plan = lattice(14, "h")
    role = {name: "fixed" if name in fixed else "free" if fixed else "datum" for name in truth}
    nodes = [Node(name, *truth[name], role[name], "unused") for name in truth]
    sights = observe(plan, truth)
    adjusted = adjust(Network(nodes, sights))

    free = {name: 2 * i for i, name in enumerate(n for n in truth if n not in fixed)}

    def gradient(start, end):
        along = np.subtract(truth[end], truth[start])[:2]
        row = np.zeros(2 * len(free))
        for name, sign in ((start, -1), (end, 1)):
            if name in free:
                row[free[name] : free[name] + 2] = sign * along / np.linalg.norm(along)
        return row

    design = np.array([gradient(o.station, o.target) / o.sigma for o in sights])
    dense = np.linalg.pinv(design.T @ design, 1e-12, hermitian=True)
    for name, i in free.items():
        point, block = adjusted.points[name], dense[i : i + 2, i : i + 2]
        assert (point.sigma_east, point.sigma_north) == pytest.approx(block.diagonal() ** 0.5)
        assert point.ellipse[:2] == pytest.approx(np.linalg.eigvalsh(block)[::-1] ** 0.5)
    redundancies = 1 - ((design @ dense) * design).sum(axis=1)
    assert [r.redundancy for r in adjusted.residuals] == pytest.approx(redundancies)
    assert adjusted.degrees_of_freedom == pytest.approx(redundancies.sum())
    far = gradient("1/12", "12/1")
    assert adjusted.side("1/12", "12/1").sigma_length == pytest.approx((far @ dense @ far) ** 0.5)


@pytest.mark.parametrize(("letters", "defect"), [("l", 1), ("dh", 3), ("d", 4), ("dsz", 4)])
def test_a_free_network_stays_on_its_datum_points(letters, defect):
    truth, plan = lattice(3, letters)
    nodes = [Node(name, *place, "datum", "datum") for name, place in truth.items()]
    adjusted = adjust(Network(nodes, observe(plan, truth, random.Random(2))))
    assert adjusted.datum_defect == defect
    shifts = [
        [
            0 if v is None else v - t
            for v, t in zip((p.east, p.north, p.height), truth[n], strict=True)
        ]
        for n, p in adjusted.points.items()
    ]
    assert np.sum(shifts, axis=0) == pytest.approx([0, 0, 0], abs=1e-9)
