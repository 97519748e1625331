"""The size and the side of a blunder, as the operator is told them."""

import pytest

from fieldlog.adjustment.diagnostics.words import suspect_in_words
from fieldlog.adjustment.engine import adjust
from fieldlog.geodesy.units import Units
from tests.adjustment.sites import SECOND, network, spoiled

# From P to C is 100 east and 240 north: 260 m, where 1" is 1.26 mm.
SIGHTS = "P A dhzl, P B dhzl, P C dhzl, P D dhzl"


@pytest.mark.parametrize(
    ("kind", "error", "words"),
    [
        ("direction", -40 * SECOND, '40" too small, 50 mm at the target: poor pointing'),
        ("direction", -200 * SECOND, '200" too small, 0.252 m at the target: a wrong mark'),
        ("zenith", 40 * SECOND, "50 mm too low"),
        ("horizontal_distance", -0.034, "34 mm short: a wrong prism constant"),
        ("height_difference", 0.020, "20 mm too high"),
        ("height_difference", -0.020, "20 mm too low"),
    ],
)
def test_a_blunder_is_told_as_observed_less_true(kind, error, words):
    (suspect,) = adjust(spoiled(network(SIGHTS), kind, "C", error)).suspects
    assert words in suspect_in_words(suspect, Units())
