"""Rounds on readings made from true angles, with chosen errors, reduced as in ISO 17123-3."""

import math

from fieldlog.journal.entries import Progress, Rounds
from tests.by_hand import Book, daily_log, dms, says, typing_readings
from tests.tui.keyboard import sync

# The true direction and zenith angle, and the slope distance.
TARGETS = {
    "B": (dms(20), dms(90), 100),
    "C": (dms(70, 10, 20), dms(30), 80),
    "D": (dms(350), dms(95), None),
}
COLLIMATION, INDEX_ERROR = dms(0, 0, 8), dms(0, 0, -12)


def observe(directions=None, zeniths=None, sets=3):
    """The errors are in seconds, by set and target. The tripod twists by 5" between sets."""
    with Book() as book:
        book.set_up_on_s()
        limit, targets = dms(0, 0, 10), tuple(TARGETS)
        task = book.add(Rounds(station="S", targets=targets, sets=sets, ranged=False, limit=limit))
        for number in range(1, sets + 1):
            for name, (hz, zenith, distance) in TARGETS.items():
                hz += dms(0, 0, 5 * number + (directions or {}).get((number, name), 0))
                zenith += dms(0, 0, (zeniths or {}).get((number, name), 0))
                aside, own = COLLIMATION / math.sin(zenith), {"task": task, "set": number}
                book.sight(name, hz + aside, distance, zenith + INDEX_ERROR, **own)
                turned = (hz + math.pi - aside) % math.tau
                book.sight(name, turned, distance, math.tau - zenith + INDEX_ERROR, **own)
        book.add(Progress(routine="task", state={"task": task}))
    return daily_log()


def test_the_means_the_instruments_errors_and_the_standard_deviations():
    says(
        observe({(1, "C"): 3, (2, "C"): -3}, {(1, "D"): 6, (3, "D"): -6}),
        "B 0°00'00\" 90°00'00\" 100.000 C 50°10'20\" 30°00'00\" 40.000 D 330°00'00\" 95°00'00\"",
        # Two sets have the residuals 1, 2 and 1: √(12 / 4). For zenith angles, √(72 / 6).
        'σ of a set, direction 1.7" σ of a set, zenith 3.5" σ of a mean direction 1.0"',
        'Collimation error +8.0" Index error -12.0"',
        "Good: 3 sets agree.",
    )


def test_a_zenith_angle_may_stray_half_as_far_again_as_a_direction():
    says(observe(zeniths={(3, "D"): -21}), "Good: 3 sets agree.")  # 14" from the mean.


def test_the_set_with_a_bad_zenith_angle_is_named():
    says(
        observe(zeniths={(3, "D"): -27}),
        'Set 3 is out of tolerance: its zenith angle to D is -18" from the mean, limit 15".',
    )


def test_of_two_bad_sets_the_one_that_is_worse_for_its_limit_is_named():
    log = observe({(2, "C"): 36}, {(3, "D"): -27})  # 16" of 10", against 18" of 15".
    says(log, 'Set 2 is out of tolerance: its direction to C is +16" from the mean, limit 10".')


def test_one_set_is_unchecked():
    says(observe(sets=1), "Unchecked: one set has nothing to agree with.")


@sync
async def test_the_set_with_a_bad_direction_is_named_and_is_the_one_repeated():
    # Of 27", a third goes into the mean of the sets, and a third of the rest into the set's own.
    observe({(2, "C"): 27})
    async with typing_readings() as operator:
        await operator.sees("Has the tripod stood still?")
        await operator.press("2")
        await operator.sees('Set 2 is out of tolerance: its direction to C is +12" from the mean')
        await operator.sees("Repeat set 2")
        await operator.press("f2")
        await operator.sees("Set 2: aim at B in face one", "13 of 18")


def test_a_direction_that_is_too_small_is_named_as_well():
    says(observe({(2, "C"): -27}), 'Set 2 is out of tolerance: its direction to C is -12" from')
