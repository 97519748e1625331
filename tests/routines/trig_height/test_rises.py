"""Trigonometric heights on zenith angles made from a true rise and a true refraction.

The far point is 12 m above the near one. The air has k = 0.25, while the job assumes 0.13.
At 3 km, D² / 2R is 0.7063 m, and 5" in two faces is 0.0514 m.
"""

import math

from fieldlog.job.job import Job
from fieldlog.journal.entries import AdjustmentAccepted, Progress, TrigHeight
from fieldlog.routines.trig_height.report import useful_refraction
from tests.by_hand import JOB, Book, daily_log, says, typing_readings
from tests.tui.keyboard import sync


def sight(book, task, target, distance, above_axis, *, ranged=False, booked_pole=1.8):
    drop = (1 - 0.25) * distance**2 / (2 * 6_371_000)
    zenith = math.atan2(distance, above_axis + 1.8 - drop)
    slope = distance / math.sin(zenith) if ranged else None
    for hz, read in ((1, zenith), (1 + math.pi, math.tau - zenith)):
        book.sight(target, hz, slope, read, task=task, target_height=booked_pole)


def observe(method, distance=3000, far_height=None, booked_pole=1.8):
    with Book() as book:
        book.points(NEAR=(0, 0, 100), FAR=(0, distance, far_height))
        task = book.add(TrigHeight(method=method, start="NEAR", end="FAR", ranged=False))
        book.set_up("NEAR", 1.5, task=task)
        sight(book, task, "FAR", distance, 12 - 1.5, booked_pole=booked_pole)
        if method == "reciprocal":
            book.set_up("FAR", 1.6, task=task)
            sight(book, task, "NEAR", distance, -12 - 1.6)
        book.add(Progress(routine="task", state={"task": task}))
    return daily_log()


def test_there_and_back_cancels_the_refraction_and_measures_it():
    says(
        observe("reciprocal"),
        "Rise +12.000 ± 0.036 NEAR H 100.000 FAR H 112.000",
        "k, measured 0.25 ± 0.05",
        "Good: there and back agree",
    )


def test_there_and_back_shows_a_wrong_pole_height():
    says(
        observe("reciprocal", 100, booked_pole=1.7),
        "There and back differ by 0.100 m. A wrong pole or instrument height?",
        "k, measured sight too short",
    )


def test_a_pole_booked_too_tall_shows_as_well():
    says(observe("reciprocal", 100, booked_pole=1.85), "There and back differ by 0.050 m.")


def test_there_and_back_may_differ_by_their_own_noise_on_a_short_sight():
    # Each way has σ 2.6 mm at 100 m, so 10 mm between them is under four σ of their sum.
    says(observe("reciprocal", 100, booked_pole=1.79), "Good: there and back agree")


@sync
async def test_a_well_measured_k_is_offered_to_the_job():
    observe("reciprocal")
    async with typing_readings() as operator:
        await operator.sees("Use this k")
        await operator.press("f2")
        await operator.sees("The job now uses k = 0.25,")


def test_one_way_is_spoilt_by_refraction_over_2_km():
    # (0.25 − 0.13) × 0.7063 too high, and k is uncertain by 0.05, which is 0.0353 m.
    says(observe("one-way"), "Rise +12.085 ± 0.062", "Over 2 km, refraction spoils a one-way")


def test_a_short_sight_one_way_is_only_unchecked():
    log = observe("one-way", 100)
    says(log, "Rise +12.000 ± 0.003", "Unchecked: a wrong pole height would not show.")
    assert "Needs attention" not in log


def test_one_way_to_a_known_height_measures_the_refraction():
    log = observe("one-way", far_height=112)
    says(log, "k, measured 0.25 ± 0.07", "It is +0.085 from the known rise, limit 0.187.")
    assert "the result of entry" not in log


def test_a_known_rise_that_disagrees_needs_attention():
    log = observe("one-way", 100, far_height=112.02)
    says(log, "It is -0.020 from the known rise, limit 0.015.", "Needs attention: 2 doubts")


def test_from_the_middle_unequal_sights_leave_some_refraction():
    with Book() as book:
        book.points(NEAR=(None, None, 100))
        task = book.add(TrigHeight(method="middle", start="NEAR", end="FAR"))
        book.set_up(None, None, task=task)
        sight(book, task, "NEAR", 1000, -5, ranged=True)
        sight(book, task, "FAR", 2000, 7, ranged=True)
    # D² / 2R differs by 0.2354: 0.12 of that is left, and 0.05 of it joins 0.0173 and 0.0343.
    says(daily_log(), "Rise +12.028 ± 0.040")


def test_there_and_back_may_measure_a_k_within_one_and_four_sigma_of_the_jobs():
    # That is 0.13 ± 1.21. A metre of pole height changes k by 0.5 / 0.7063.
    says(observe("reciprocal", booked_pole=0.4), "k, measured 1.24", "Good: there and back agree")


def test_a_k_that_no_air_has_is_not_offered():
    says(observe("reciprocal", booked_pole=9.3), "k, measured -5.06")
    with Job.read(JOB) as job:
        (task,) = job.results.tasks.values()
        assert useful_refraction(task, job.results) is None


def one_leg(book, method):
    book.points(NEAR=(0, 0, 100), B=(100, 0, None))
    task = book.add(TrigHeight(method=method, start="NEAR", end="FAR"))
    book.set_up("NEAR", 1.5, backsight="B", task=task)
    book.sight("B", 2, role="backsight")
    sight(book, task, "FAR", 100, 12 - 1.5, ranged=True)


def test_there_and_back_gives_no_rise_until_the_sight_back_is_taken():
    with Book() as book:
        one_leg(book, "reciprocal")
    log = daily_log()
    says(log, "Height from NEAR to FAR, there and back")
    assert "Rise" not in log


def test_a_height_that_was_adjusted_from_the_sight_itself_is_no_check_on_it():
    with Book() as book:
        one_leg(book, "one-way")
        book.add(AdjustmentAccepted())
    says(daily_log(), "Rise +12.000", "Unchecked: a wrong pole height would not show.")
