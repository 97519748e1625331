"""A damaged or late answer about anything must not change what a shot means."""

import math

import pytest

from drivers import SilenceError
from tests.drivers.poor_line import PoorLine


@pytest.mark.parametrize("second", range(7))
@pytest.mark.parametrize("first", range(2))
@pytest.mark.parametrize("name", ["geocom", "gsi", "topcon", "sokkia", "nikon"])
def test_two_stalls_running_bring_no_old_angles(name, first, second):
    line = PoorLine(name)
    for lines, degrees in [(first, 10), (second, 20), (math.inf, 30)]:
        line.lines_until_stall = lines
        line.aim(degrees, 10)
        try:
            assert math.degrees(line.station.read_angles().hz) == pytest.approx(degrees, abs=1e-3)
        except SilenceError:
            assert lines < math.inf
