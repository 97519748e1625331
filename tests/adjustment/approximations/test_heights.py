"""Heights are solved only as far as they are tied to a benchmark."""

import pytest

from fieldlog.adjustment.engine import adjust
from fieldlog.adjustment.network import Network, Node
from tests.adjustment.sites import TRUTH, network, observe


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
