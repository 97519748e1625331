"""One fault in the control makes many suspects, and is named before them."""

import random
from dataclasses import replace

import pytest

from fieldlog.adjustment.engine import adjust
from fieldlog.adjustment.errors import ConvergenceError
from fieldlog.adjustment.network import Network, Node
from fieldlog.adjustment.preanalysis.engine import preanalyse
from fieldlog.errors import InputError
from tests.adjustment.sites import TRUTH, network, observe, spoiled

BRACED = ", ".join(f"{station} {target} dhz" for station in "PQR" for target in "ABCD")


def with_node(sound, name, **changes):
    nodes = [replace(node, **changes) if node.name == name else node for node in sound.nodes]
    return replace(sound, nodes=nodes)


@pytest.mark.parametrize("robust", [False, True])
@pytest.mark.parametrize("off", [0.08, 3, 90])
def test_wrong_coordinates_of_control_are_named(off, robust):
    wrong = with_node(network(BRACED, rng=random.Random(1)), "C", east=1250 + off)
    cause = adjust(wrong, robust=robust).cause
    assert cause.startswith("No checked sight from or to C fits its coordinates")


def test_a_wrong_benchmark_is_named():
    cause = adjust(with_node(network(BRACED), "B", height=112.5)).cause
    assert cause.startswith("No checked sight from or to B fits its height")


def test_blunders_are_not_laid_on_control_that_another_sight_confirms():
    sights = [
        o._replace(value=o.value + 0.1)
        if o.kind == "horizontal_distance" and o.target == "C" and o.station != "R"
        else o
        for o in observe(BRACED)
    ]
    adjusted = adjust(Network(network(BRACED).nodes, sights))
    assert (len(adjusted.suspects), adjusted.cause) == (2, None)


def test_a_lone_benchmark_is_never_blamed():
    loops = network("A P l, P Q l, Q A l, A R l, R B l, B A l", "A")
    for target in "QB":
        loops = spoiled(loops, "height_difference", target, 0.1)
    adjusted = adjust(loops)
    assert (len(adjusted.suspects), adjusted.cause) == (2, None)


def test_a_circle_that_was_not_oriented_is_named():
    sound = network("A B bh, A C bh, A D bh, A P bh")
    turned = [
        o._replace(value=o.value + 0.7) if o.kind == "bearing" else o for o in sound.observations
    ]
    cause = adjust(Network(sound.nodes, turned)).cause
    assert "bearings from A are all out by one angle" in cause


def test_control_that_repeats_one_place_is_named():
    sound = network("A B dh, A P dh, B A dh, B P dh, B C dh, C B dh, C P dh", "ABC")
    copied = [Node(name, *TRUTH["A"], "fixed", "fixed") for name in "ABC"]
    words = "A, B and C have the same coordinates"
    assert words in adjust(replace(sound, nodes=copied), partial=True).cause
    free = [replace(node, position_role="datum") for node in copied]
    with pytest.raises(InputError, match=words):
        adjust(replace(sound, nodes=free))


def test_two_names_for_one_mark_are_no_fault():
    truth = TRUTH | {"E": TRUTH["A"]}
    assert adjust(network("P A dh, P E dh, P B dh", "ABE", truth)).cause is None


def test_placeholders_for_approximate_coordinates_are_not_used():
    truth = {name: (east + 5e5, north + 5e6, up) for name, (east, north, up) in TRUTH.items()}
    sound = network("A B d, A P dh, P A d, P Q dh, Q P d, Q R dh", "AB", truth)
    zeros = replace(sound, nodes=[*sound.nodes, *(Node(name, 0, 0) for name in "PQR")])
    assert adjust(zeros).points["R"].position == pytest.approx(truth["R"][:2], abs=1e-4)
    with pytest.raises(InputError, match="P, Q and R have the same coordinates"):
        preanalyse(zeros, "P", "Q")


def test_a_network_that_will_not_settle_names_the_control_at_fault():
    sound = network("A P bh, A C bh, B P bh, C P bh, B C bh", "ABC")
    with pytest.raises(ConvergenceError, match="from or to A fits its coordinates"):
        adjust(with_node(sound, "A", east=250, north=250))
