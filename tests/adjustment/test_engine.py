"""Every way to fix a point, with no starting coordinates, and every refusal."""

import math
import random
import subprocess
import sys
from pathlib import Path

import pytest

from fieldlog.adjustment.engine import adjust
from fieldlog.adjustment.errors import (
    AmbiguityError,
    ConvergenceError,
    DangerCircleError,
    DatumError,
    UndeterminedError,
)
from fieldlog.adjustment.network import Network, Node, Observation
from fieldlog.errors import InputError
from fieldlog.geodesy.scale_model import ScaleModel
from tests.adjustment.sites import SECOND, TRUTH, lattice, network, observe

WAYS = {
    "polar": "A B d, A P dh",
    "slope and zenith": "A B d, A P dsz",
    "forward intersection": "A B d, A P d, B A d, B P d",
    "side intersection": "A B d, A P d, P A d, P B d",
    "resection": "P A d, P B d, P C d",
    "free station": "P A dh, P B dh",
    "two directions and one distance": "P A dh, P B d",
    "three arcs": "P A h, P B h, P C h",
    "two back bearings": "P A b, P B b",
    "Hansen's problem": "P A d, P B d, P Q d, Q A d, Q B d, Q P d",
    "traverse with no orientation": "P A dh, P Q dh, Q P d, Q B dh",
    "traverse closing on a spire": "P A dh, P Q dh, Q P d, Q B d",
    "bearing and base": "P A db, P Q dh, Q P d, Q A d",
}


@pytest.mark.parametrize("way", WAYS)
def test_a_point_is_found(way):
    assert adjust(network(WAYS[way])).points["P"].position == pytest.approx(
        TRUTH["P"][:2], abs=1e-6
    )


@pytest.mark.parametrize("letters", ["dh", "d"])
def test_a_network_is_found_from_two_far_corners(letters):
    truth, plan = lattice(12, letters)
    adjusted = adjust(network(plan, ["0/0", "11/11"], truth, random.Random(1)))
    assert max(math.dist(p.position, truth[p.name][:2]) for p in adjusted.points.values()) < 0.1


def test_a_bearing_to_a_mark_with_no_coordinates_orients_the_set():
    adjusted = adjust(network("A C db, A P dh", "A"))
    assert adjusted.points["P"].position == pytest.approx(TRUTH["P"][:2], abs=1e-6)
    assert "C" not in adjusted.points
    assert (adjusted.degrees_of_freedom, len(adjusted.residuals)) == (0, 4)


def test_curvature_refraction_and_scale():
    # (1 − k)·D²/2R is 1.707 m at 5 km.
    nodes = [Node("A", 0, 0, 100, "fixed", "fixed")]
    sights = [
        Observation("bearing", "A", "P", 0, SECOND),
        Observation("horizontal_distance", "A", "P", 5000, 0.01),
        Observation(
            "zenith", "A", "P", math.pi / 2, SECOND, instrument_height=1.5, target_height=2
        ),
    ]
    point = adjust(Network(nodes, sights, 0.13, ScaleModel(scale_factor=0.9996))).points["P"]
    assert (point.north, point.height) == pytest.approx((4998, 101.207), abs=0.001)


def test_heights_with_no_benchmark_stay_unknown():
    nodes = [Node(name, *TRUTH[name][:2], None, "fixed", "fixed") for name in "AB"]
    point = adjust(Network(nodes, observe("P A dsz, P B dsz"))).points["P"]
    assert point.position == pytest.approx(TRUTH["P"][:2], abs=1e-6)
    assert point.height is None


def test_heights_are_solved_with_no_positions():
    nodes = [Node("A", height=100, height_role="fixed")]
    point = adjust(Network(nodes, observe("P A dsz, P Q dsz"))).points["Q"]
    assert (point.position, point.height) == (None, pytest.approx(108))


def test_an_unknown_instrument_height_keeps_the_differences_between_targets():
    sound = network("P A dhz, P B dh, P Q dhz")
    sights = [o._replace(instrument_height=None, setup=7) for o in sound.observations]
    adjusted = adjust(Network(sound.nodes, sights))
    assert (adjusted.points["P"].height, adjusted.points["Q"].height) == (None, pytest.approx(108))


@pytest.mark.parametrize(
    ("plan", "fixed", "error", "words"),
    [
        ("P A d, P B d", "AB", UndeterminedError, "P .* directions to A and B"),
        ("P A h, P B h", "AB", AmbiguityError, "P .* mirror"),
        ("A P dh, A Q dh", "A", DatumError, "P and Q .* turn"),
        ("A P db, A Q d, P A d, P Q d", "A", DatumError, "P and Q .* scale"),
        ("A B d, A P dh, Q R dh", "AB", DatumError, "Q and R .* known position"),
        ("A P l, Q R l", "A", DatumError, "Q and R .* known height"),
    ],
)
@pytest.mark.parametrize("with_starts", [False, True])
def test_refusals_name_the_points(plan, fixed, error, words, with_starts):
    given = network(plan, fixed)
    if with_starts and error is not AmbiguityError:
        names = {name for o in given.observations for name in o.names} - set(fixed)
        given = Network(
            [*given.nodes, *(Node(n, *TRUTH[n]) for n in sorted(names))], given.observations
        )
    with pytest.raises(error, match=words):
        adjust(given)


def _on_circle(off):
    turns = {"A": 0.3, "B": 1.4, "C": 2.6, "P": 4.5}
    radii = dict.fromkeys("ABC", 300) | {"P": 300 + off}
    return {n: (radii[n] * math.sin(t), radii[n] * math.cos(t), 0) for n, t in turns.items()}


@pytest.mark.parametrize("off", [0, 0.02, -0.5])
@pytest.mark.parametrize("with_start", [False, True])
def test_the_danger_circle(off, with_start):
    truth = _on_circle(off)
    for seed in range(5):
        given = network("P A d, P B d, P C d", "ABC", truth, random.Random(seed))
        nodes = [*given.nodes, Node("P", *truth["P"]) if with_start else Node("P")]
        with pytest.raises(DangerCircleError, match=r"P .* danger circle through A, B and C"):
            adjust(Network(nodes, given.observations))


def test_near_the_danger_circle_is_a_warning_and_a_distance_cures_it():
    near = adjust(network("P A d, P B d, P C d", "ABC", _on_circle(25)))
    assert "near the danger circle" in near.warnings[0]
    cured = adjust(network("P A dh, P B d, P C d", "ABC", _on_circle(0)))
    assert cured.points["P"].position == pytest.approx(_on_circle(0)["P"][:2], abs=1e-4)


def test_partial_lists_what_it_leaves_out():
    adjusted = adjust(network("P A dh, P B dh, P Q d"), partial=True)
    assert adjusted.points["P"].position == pytest.approx(TRUTH["P"][:2])
    assert "Q" not in adjusted.points
    assert "a direction from P" in adjusted.undetermined["Q"]


def test_arcs_that_do_not_meet_are_refused():
    nodes = [*network("A B d", "AB").nodes, Node("P", 1200, 1060)]
    sights = [Observation("horizontal_distance", "P", name, 150, 0.002) for name in "AB"]
    with pytest.raises((ConvergenceError, UndeterminedError), match="P cannot"):
        adjust(Network(nodes, sights))


@pytest.mark.parametrize("change", [{"sigma": 0}, {"value": math.nan}, {"target": "A"}])
def test_an_impossible_observation_is_refused(change):
    with pytest.raises(InputError, match="from A"):
        adjust(Network([], [observe("A B h")[0]._replace(**change)]))


def test_a_resection_loads_no_scipy_and_the_types_no_numpy():
    script = """if True:
        import sys, fieldlog.adjustment.diagnostics.words
        assert "numpy" not in sys.modules
        from fieldlog.adjustment.engine import adjust
        from tests.adjustment.sites import network
        adjust(network("P A dhz, P B dhz, P C dhz"))
        assert "scipy" not in sys.modules and "pyproj" not in sys.modules
    """
    root = Path(__file__).parents[2]
    assert subprocess.run([sys.executable, "-c", script], cwd=root).returncode == 0


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("start", [(0, 0), (500_041.5, 5_000_248), (500_900, 5_000_900)])
def test_a_poor_start_changes_neither_a_point_nor_its_sigmas(start):
    truth = {
        "A": (500_406, 5_000_293, 26),
        "B": (500_041, 5_000_248, 24),
        "P": (500_133, 5_000_018, 0),
    }
    sound = network("B A d, P A h, B P dhz", "AB", truth)
    sights = [o._replace(centring=0.003) for o in sound.observations]
    poor, good = (
        adjust(Network([*sound.nodes, Node("P", *place, 0)], sights)).points["P"]
        for place in (start, truth["P"][:2])
    )
    assert (poor.east, poor.north, poor.height) == pytest.approx(truth["P"], abs=1e-4)
    assert (*poor.ellipse, poor.sigma_height) == pytest.approx(
        (*good.ellipse, good.sigma_height), rel=0.001
    )
