"""Faults that are warned of whichever their sign, and only when they are large enough."""

from dataclasses import replace

import pytest

from fieldlog.geodesy.angles import ARCSECOND
from simulators import World
from tests.sky.observer import SARAJEVO, Observer, miss

MORNING = "2025-06-21T06:30"


@pytest.mark.parametrize(("seconds", "is_large"), [(-200, False), (300, True), (-300, True)])
def test_an_index_error_of_over_four_minutes(seconds, is_large):
    observer = Observer(SARAJEVO, MORNING)
    observer.world = World(0, collimation=0, index_error=seconds * ARCSECOND, angle_noise=0)
    solution = observer.round("Sun").solve()
    assert solution.index_error / ARCSECOND == pytest.approx(seconds, abs=0.1)
    assert ("index error" in " ".join(solution.warnings)) == is_large


@pytest.mark.parametrize(("seconds", "is_large"), [(3, False), (20, True), (-20, True)])
def test_a_watch_that_is_fast_or_slow_shows_in_the_altitudes(seconds, is_large):
    # Due east, the Sun climbs 15" x cos 43.85 = 10.8" a second, so 20 s is 3'36".
    warnings = Observer(SARAJEVO, MORNING, seconds).round("Sun", limb="upper").solve().warnings
    assert ("altitude is 0°03'3" in " ".join(warnings)) == is_large


def test_with_no_zenith_angles_a_long_pause_does_not_pass_for_a_change_of_face():
    observer = Observer(SARAJEVO, MORNING)
    observer.mark()
    observer.point("Sun", (1, 2), pause=4 * 3600)  # The Sun moves on by some 80 degrees.
    observer.pointings = [replace(pointing, zenith=None) for pointing in observer.pointings]
    assert miss(observer.solve()) < 20  # Collimation does not cancel between two altitudes.
