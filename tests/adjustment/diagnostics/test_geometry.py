"""The danger circle, and weak geometry near it."""

import math
import random

import pytest

from fieldlog.adjustment.engine import adjust
from fieldlog.adjustment.errors import (
    DangerCircleError,
)
from fieldlog.adjustment.network import Network, Node
from fieldlog.reduction.results import LocalAdjustment
from tests.adjustment.sites import TRUTH, network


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


def test_weak_geometry_names_its_station_and_its_circle():
    (weak,) = adjust(network("P A d, P B d, P C d", "ABC", _on_circle(25))).weak_geometry
    assert (weak.points, weak.danger_circle) == (("P",), ("A", "B", "C"))


def test_a_name_in_another_warning_is_not_taken_for_weak_geometry():
    truth = TRUTH | {"Weakley": (1500.0, 1600.0, 100.0)}
    adjusted = adjust(network("A Weakley db, A P dh", "A", truth))
    assert any("Weakley" in warning for warning in adjusted.warnings)
    assert LocalAdjustment((), adjusted).weaknesses == []
