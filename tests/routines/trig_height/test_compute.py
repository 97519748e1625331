"""Heights over 1 km of air whose refraction is 0.20, where the job takes it as 0.13.

Each 1 of the coefficient lifts a target by 1000² / (2 x 6,370,000) = 0.0785, so 0.07 is 0.0055.
One pointing of 5" is 0.0242 at 1 km, and with 0.002 for the tapes 0.0243.
"""

import math

import pytest

from fieldlog.journal.entries import Control, Setup, Sight, TrigHeight
from fieldlog.routines.trig_height.compute import height_difference

HEIGHTS = {"A": 100.0, "B": 130.0, "MIDDLE": 110.0}


def observe(job, method, *sights, pointings=1):
    entry = TrigHeight(method=method, start="A", end="B")
    task, setups = job.append(entry).id, {}
    for station, target, distance in sights:
        if station not in setups:
            setups[station] = job.append(Setup(station=station, instrument_height=1.5, task=task))
        rise = HEIGHTS[target] + 2.0 - HEIGHTS[station] - 1.5
        zenith = math.atan2(distance, rise) + (1 - 0.20) * distance / (2 * 6_370_000)
        read = {"hz": 0.0, "zenith": zenith, "horizontal_distance": distance, "target_height": 2.0}
        for _ in range(pointings):
            job.append(Sight(setup=setups[station].id, target=target, task=task, **read))
    return height_difference(job.results.tasks[task], entry, job.results)


def test_one_way_the_rise_holds_the_error_of_refraction_and_allows_for_it(job):
    result = observe(job, "one-way", ("A", "B", 1000), pointings=4)
    assert result.rise == pytest.approx(30.0055, abs=1e-4)
    assert result.sigma == pytest.approx(math.hypot(0.0242 / 2, 0.002, 0.05 * 0.0785), abs=5e-5)
    assert result.k is None


def test_one_way_between_known_heights_measures_the_refraction(job):
    job.append_all(Control(name=name, height=HEIGHTS[name]) for name in "AB")
    result = observe(job, "one-way", ("A", "B", 1000))
    assert (result.known, result.k, result.k_sigma) == pytest.approx(
        (30, 0.20, 0.0243 / 0.0785), abs=1e-3
    )


def test_both_ways_the_refraction_cancels_and_is_measured(job):
    result = observe(job, "reciprocal", ("A", "B", 1000), ("B", "A", 1000))
    assert (result.rise, result.sigma) == pytest.approx((30, 0.0243 / math.sqrt(2)), abs=5e-5)
    assert (result.k, result.k_sigma) == pytest.approx((0.20, 0.0172 / 0.0785), abs=1e-3)


def test_from_the_middle_only_the_unequal_part_of_the_refraction_is_left(job):
    # At 500 m the refraction is a quarter of that at 1 km, and the pointing is half.
    result = observe(job, "middle", ("MIDDLE", "A", 500), ("MIDDLE", "B", 1000))
    assert result.rise == pytest.approx(30 + 0.75 * 0.0055, abs=1e-4)
    assert result.sigma == pytest.approx(
        math.hypot(0.01212, 0.002, 0.02424, 0.002, 0.75 * 0.05 * 0.0785), abs=2e-5
    )
