"""Rounds through the real driver, against the simulator's truth."""

import pytest

from fieldlog.demo.working import sight, work_through
from fieldlog.errors import InputError
from fieldlog.geodesy.angles import ARCSECOND
from fieldlog.journal.entries import Rounds
from fieldlog.routines.rounds.compute import summarise_rounds
from fieldlog.routines.sequence.steps import SightSequence
from tests.helpers import set_up_demo

ROUNDS = Rounds(
    station="ST1", targets=("BS2", "CP3", "CP4"), sets=3, ranged=False, limit=10 * ARCSECOND
)


def test_rounds_find_the_instruments_errors_and_the_set_to_repeat(demo):
    world = demo.crew.world
    set_up_demo(demo)
    world.collimation, world.index_error = 25 * ARCSECOND, -40 * ARCSECOND
    sequence = SightSequence.start(demo.field, ROUNDS)
    while step := sequence.step():
        if (step.required.set, step.required.face, step.required.target) == (2, 1, "CP3"):
            world.knock(150 * ARCSECOND)
        elif (step.required.set, step.required.face, step.required.target) == (2, 1, "CP4"):
            world.knock(-150 * ARCSECOND)
        aim = sequence.target(0.0)
        sequence.record(aim, sight(demo, aim))
    assert summarise_rounds(ROUNDS, sequence.task.sights).outlier.set == 2
    sequence.repeat_set(2)
    assert SightSequence.last(demo.field).step().required.set == 2
    work_through(demo, sequence)
    summary = summarise_rounds(ROUNDS, sequence.task.sights)
    assert summary.outlier is None and 0 < summary.direction_sigma < 4 * ARCSECOND
    assert (summary.collimation, summary.index_error) == pytest.approx(
        (25 * ARCSECOND, -40 * ARCSECOND), abs=2 * ARCSECOND
    )
    # BS2 bears 332°12'29" and CP3 54°09'57", by their coordinates.
    assert summary.targets[1].angle / ARCSECOND == pytest.approx(81 * 3600 + 57 * 60 + 28, abs=6)


def test_the_wrong_face_is_refused(demo):
    set_up_demo(demo)
    sequence = SightSequence.start(demo.field, ROUNDS)
    aim = sequence.target(0.0)
    with pytest.raises(InputError, match="not in face one"):
        sequence.record(aim, sight(demo, type(aim)(aim.name, aim.role, face=2)))
