"""Planted blunders are found, sized and worded."""

import math
import random

import pytest

from fieldlog.adjustment.diagnostics.words import suspect_in_words
from fieldlog.adjustment.engine import adjust
from fieldlog.adjustment.network import Network
from fieldlog.geodesy.units import Units
from tests.adjustment.sites import SECOND, TRUTH, lattice, network, observe, spoiled

FREE_STATION = "P A dhz, P B dhz, P C dhz, P D dhz"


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


def test_a_gross_blunder_in_one_of_four_distances_has_no_rival():
    """Two distances fix the point, so the three that agree check one another without it."""
    sound = network("A P h, B P h, C P h, D P h")
    sights = [o._replace(value=o.value + 30) if o.station == "B" else o for o in sound.observations]
    (suspect,) = adjust(Network(sound.nodes, sights)).suspects
    assert (suspect.observation.station, len(suspect.rivals)) == ("B", 0)
