"""Points with no coordinates are found by each of the classical constructions."""

import math
import random

import pytest

from fieldlog.adjustment.engine import adjust
from tests.adjustment.sites import TRUTH, lattice, network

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
