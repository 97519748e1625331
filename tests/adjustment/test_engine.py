"""Reductions, refusals and poor approximations, through the front door of the adjustment."""

import math
import subprocess
import sys
from pathlib import Path

import pytest

from fieldlog.adjustment.engine import adjust
from fieldlog.adjustment.errors import (
    AmbiguityError,
    ConvergenceError,
    DatumError,
    UndeterminedError,
)
from fieldlog.adjustment.network import Network, Node, Observation
from fieldlog.errors import InputError
from fieldlog.geodesy.scale_model import ScaleModel
from tests.adjustment.sites import SECOND, TRUTH, network, observe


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
