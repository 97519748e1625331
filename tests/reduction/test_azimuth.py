"""A mark's bearing from a compass, and which check of the clock counts."""

import math
from datetime import timedelta

import pytest

from fieldlog.journal.entries import ClockCheck, Compass
from fieldlog.reduction.azimuth import clock_near
from tests.helpers import MORNING


def test_a_compass_gives_the_azimuth_by_the_declination_and_the_grid_by_the_convergence(job):
    degrees = {"magnetic": 358, "declination": 5, "convergence": 1.25, "sigma": 0.4}
    angles = {name: math.radians(value) for name, value in degrees.items()}
    task = job.append(Compass(station="S", mark="M", source="typed", **angles))
    result = job.results.tasks[task.id].azimuth
    assert math.degrees(result.solution.azimuth) == pytest.approx(3)
    assert math.degrees(result.grid_bearing) == pytest.approx(1.75)


@pytest.mark.parametrize(("hour", "correction"), [(2, 1.5), (7, -0.8), (33, -0.8), (35, None)])
def test_the_nearest_clock_check_counts_before_or_after_and_for_a_day(job, hour, correction):
    for checked, seconds in ((0, 1.5), (10, -0.8)):
        job.clock = lambda checked=checked: MORNING + timedelta(hours=checked)
        job.append(ClockCheck(correction=seconds, sigma=0.2, how="radio"))
    check = clock_near(MORNING + timedelta(hours=hour), job.results)
    assert (check and check.correction) == correction
