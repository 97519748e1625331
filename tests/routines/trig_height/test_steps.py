"""Trigonometric heights through the real driver, against the simulator's truth."""

import pytest
from msgspec.structs import replace

from fieldlog.demo.working import POLE, work_task, work_through
from fieldlog.journal.entries import Control, TrigHeight
from fieldlog.routines.adjust.steps import adjust_job
from fieldlog.routines.sequence.steps import SightSequence
from fieldlog.routines.trig_height.compute import height_difference
from simulators import Position
from tests.helpers import set_up_demo


@pytest.mark.parametrize("method", ["one-way", "reciprocal", "middle"])
def test_heights_over_a_long_sight_and_the_refraction_that_they_measure(demo, method):
    field, far = demo.field, Position(7_459_300.0, 4_963_000.0, 160.0)
    demo.crew.truth |= {"FAR": far}
    field.append(
        replace(field.results.settings, refraction=0.13 if method == "middle" else 0.6), POLE
    )
    if method == "one-way":
        field.append(Control(name="FAR", height=160.0))
    heighting = TrigHeight(method=method, start="ST1", end="FAR")
    sequence = SightSequence.start(field, heighting)
    work_through(demo, sequence)
    rise = height_difference(sequence.task, heighting, field.results)
    assert field.results.points["FAR"].height == pytest.approx(160.0, abs=0.025)
    assert rise.k is None if method == "middle" else rise.k == pytest.approx(0.13, abs=0.12)


def test_a_height_from_the_middle_leaves_nothing_undetermined_in_the_adjustment(demo):
    set_up_demo(demo)
    work_task(demo, TrigHeight(method="middle", start="ST1", end="H3"))
    adjusted = adjust_job(demo.field.results).adjusted
    assert adjusted.undetermined == {}
    assert adjusted.points["H3"].height == pytest.approx(demo.crew.truth["H3"].height, abs=0.005)
