"""Standard deviations and tests, against formulas, a dense inverse and simulation."""

import math
import random

import numpy as np
import pytest
from scipy import stats

from fieldlog.adjustment.diagnostics import critical_values
from fieldlog.adjustment.diagnostics.words import suspect_in_words
from fieldlog.adjustment.engine import adjust
from fieldlog.adjustment.network import Network, Node
from fieldlog.geodesy.units import Units
from tests.adjustment.sites import SECOND, TRUTH, lattice, network, observe, spoiled

FREE_STATION = "P A dhz, P B dhz, P C dhz, P D dhz"


def test_a_polar_point_has_the_textbook_ellipse():
    adjusted = adjust(network("A B d, A C dh", "AB"))
    length, bearing = math.hypot(250, 420), math.atan2(250, 420)
    across = length * 3 * SECOND * math.sqrt(2)
    assert adjusted.points["C"].ellipse == pytest.approx((across, 0.002, bearing + math.pi / 2))
    side = adjusted.side("A", "C")
    assert (side.sigma_length, side.sigma_bearing) == pytest.approx((0.002, across / length))
    assert (adjusted.sigma0_ratio, adjusted.residuals[0].w) == (None, None)
    assert "no redundancy" in adjusted.warnings[-1]


def test_a_level_loop_shares_its_misclosure():
    adjusted = adjust(spoiled(network("A P l, P Q l, Q A l", "A"), "height_difference", "A", 0.003))
    assert adjusted.points["P"].height == pytest.approx(102.999)
    assert adjusted.points["P"].sigma_height == pytest.approx(0.001 * math.sqrt(2 / 3))
    assert adjusted.sigma0_ratio == pytest.approx(math.sqrt(3))
    for r in adjusted.residuals:
        assert (r.residual, r.redundancy, r.w) == pytest.approx((-0.001, 1 / 3, -math.sqrt(3)))
        assert r.detectable == pytest.approx(4.13 * 0.001 * math.sqrt(3), rel=1e-3)


@pytest.mark.parametrize("sigmas", ["apriori", "aposteriori"])
def test_95_percent_ellipses_hold_the_truth_95_percent_of_the_time(sigmas):
    rng, trials, held = random.Random(5), 800, 0
    for _ in range(trials):
        point = adjust(network("P A dh, P B d, P C d, P D d", rng=rng), sigmas).points["P"]
        major, minor, bearing = point.ellipse95
        east, north = point.east - TRUTH["P"][0], point.north - TRUTH["P"][1]
        along = east * math.sin(bearing) + north * math.cos(bearing)
        across = east * math.cos(bearing) - north * math.sin(bearing)
        held += math.hypot(along / major, across / minor) <= 1
    assert held / trials == pytest.approx(0.95, abs=0.02)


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


@pytest.mark.parametrize("freedom", [1, 2, 14, 500, 80_000])
def test_limits_agree_with_scipy(freedom):
    expected = np.sqrt(stats.chi2.ppf([0.025, 0.975], freedom) / freedom)
    assert critical_values.global_test(1, freedom)[:2] == pytest.approx(expected, rel=1e-5)
    assert critical_values.ellipse_factor(freedom) ** 2 == pytest.approx(
        2 * stats.f.ppf(0.95, 2, freedom)
    )


@pytest.mark.parametrize(
    ("kind", "error", "words"),
    [
        ("horizontal_distance", 0.034, "The distance to C is 34 mm long: a wrong prism constant?"),
        ("horizontal_distance", -3, "3.000 m short: a wrong mark"),
        ("horizontal_distance", 1000, "1000.000 m long"),
        ("zenith", -0.001, "0.260 m too high: a wrong pole height"),
        ("direction", 60 * SECOND, '60" too large'),
        ("direction", 1.0, "a wrong point name"),
        ("direction", math.pi, "other face"),
    ],
)
def test_a_blunder_is_found_sized_and_left_out(kind, error, words):
    adjusted = adjust(spoiled(network(FREE_STATION), kind, "C", error), robust=True)
    (suspect,) = adjusted.suspects
    assert (suspect.observation.kind, suspect.observation.target) == (kind, "C")
    assert words in suspect_in_words(suspect, Units())
    point = adjusted.points["P"]
    assert (point.east, point.north, point.height) == pytest.approx(TRUTH["P"], abs=1e-5)


@pytest.mark.parametrize("off", [3, 300])
def test_a_wrong_mark_is_told_as_one(off):
    moved = TRUTH | {"C": (1250 + 0.6 * off, 1420 - 0.8 * off, 95)}
    sights = observe("P A dh, P B dh, P C dh, P D dh", moved)
    suspects = adjust(Network(network(FREE_STATION).nodes, sights)).suspects
    assert [suspect.observation.target for suspect in suspects] == ["C", "C"]
    assert f"falls {off}.000 m from it: a wrong mark" in suspect_in_words(suspects[0], Units())


def test_a_blunder_that_cannot_be_pinned_down_names_its_rivals():
    loop = spoiled(network("A P l, P Q l, Q A l", "A"), "height_difference", "Q", 0.1)
    (suspect,) = adjust(loop).suspects
    assert len(suspect.rivals) == 2
    assert "rule out" in suspect_in_words(suspect, Units())


def test_a_large_network_has_only_the_suspects_that_were_planted():
    truth, plan = lattice(25)
    sound = network(plan, ["0/0", "24/24", "0/24"], truth, random.Random(3))
    assert adjust(sound).suspects == []
    sights, planted = list(sound.observations), {1001: 0.04, 4001: -0.03, 5000: 60 * SECOND}
    for row, error in planted.items():
        sights[row] = sights[row]._replace(value=sights[row].value + error)
    found = {s.observation: s.error for s in adjust(Network(sound.nodes, sights)).suspects}
    assert found == pytest.approx({sights[row]: e for row, e in planted.items()}, rel=0.25)
