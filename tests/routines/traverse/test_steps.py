"""Traverses and the whole job's adjustment, against the simulator's truth."""

import math
from pathlib import Path

import pytest

from fieldlog.demo import site
from fieldlog.demo.opening import errors_from_truth
from fieldlog.demo.working import POLE, sight, work_task, work_through
from fieldlog.errors import InputError
from fieldlog.geodesy.angles import ARCSECOND
from fieldlog.job import corrections
from fieldlog.journal.entries import Correction, Rounds, Traverse
from fieldlog.reduction.traverse import close_traverse
from fieldlog.reduction.traverse_checks import CLASSES
from fieldlog.routines import findings_of
from fieldlog.routines.detail.steps import Survey
from fieldlog.routines.sequence.steps import SightSequence
from fieldlog.routines.traverse import steps as traverse
from tests.helpers import run_json

LINKED = [("T4",), ("CP3", "CP4")]


def run(demo, onward, route=("BS2", "ST1", "T3"), name="TR1", sets=1):
    demo.crew.truth |= site.TRAVERSE
    demo.field.set_pole(POLE)
    sequence = SightSequence.start(demo.field, Traverse(name=name, route=route, sets=sets))
    for names in onward:
        work_through(demo, sequence)
        survey = Survey(demo.field)
        survey.record(survey.target(), sight(demo, survey.target()))
        traverse.go_on(demo.field, sequence.task, *names)
    work_through(demo, sequence)
    return sequence


def spoil(demo, station, target, field, by):
    for result in demo.field.results.live_sights():
        if (result.station, result.raw.target) == (station, target):
            changes = {field: getattr(result.raw, field) + by}
            demo.field.append(
                Correction(subjects=(result.record.id,), changes=changes, reason="test")
            )


def verdict(demo, sequence):
    return findings_of(sequence.task, demo.field.results).verdict


@pytest.mark.parametrize("method", ["compass-rule", "least-squares"])
@pytest.mark.parametrize(
    "onward", [LINKED, [("T4",), ("CP3",)], [("T4",), ("ST1", "BS2")], [("T4",), ("ST1", "T3")]]
)
def test_a_traverse_closes_and_its_side_shots_follow(demo, onward, method):
    sequence = run(demo, onward)
    assert verdict(demo, sequence).ok
    before = demo.field.results.points["2"]
    traverse.accept_traverse(demo.field, sequence.task, method)
    assert demo.field.results.points["T4"].source.method == "adjusted"
    assert demo.field.results.points["2"] != before
    assert max(errors_from_truth(demo).values()) < 0.009


def test_one_gross_error_is_pointed_to(demo):
    sequence = run(demo, LINKED)
    spoil(demo, "T3", "T4", "hz", 600 * ARCSECOND)
    assert "the angle at T3" in verdict(demo, sequence).text
    with pytest.raises(InputError, match="Angular misclosure"):
        traverse.accept_traverse(demo.field, sequence.task, "compass-rule")
    spoil(demo, "T3", "T4", "hz", -600 * ARCSECOND)
    for ends in (("T3", "T4"), ("T4", "T3")):
        spoil(demo, *ends, "slope_distance", 0.5)
    assert "distance from T3 to T4" in verdict(demo, sequence).text


def test_a_lower_traverse_follows_a_correction_to_the_one_that_it_is_tied_to(demo):
    traverse.accept_traverse(demo.field, run(demo, LINKED).task, "compass-rule")
    lower = run(demo, [("T4", "CP3")], ("ST1", "T3", "U1"), "TR2", sets=0)
    traverse.accept_traverse(demo.field, lower.task, "compass-rule")
    before = demo.field.results.points["U1"].height
    moved = [
        r for name in ("ST1", "CP3") for r in corrections.control_records(demo.field.results, name)
    ]
    for record in moved:
        demo.field.append(
            *corrections.correct([record], {"height": record.entry.height + 1}, "new datum")
        )
    assert demo.field.results.points["U1"].height == pytest.approx(before + 1, abs=1e-4)


def test_an_open_traverse_is_said_to_be_unchecked(demo):
    sequence = run(demo, [("T4",)])
    traverse.leave_open(demo.field, sequence.task)
    assert verdict(demo, sequence).ok is None
    assert close_traverse(sequence.task, sequence.task.entry, demo.field.results).positions[
        -1
    ] == pytest.approx((7_458_225, 4_962_095), abs=0.008)


def test_a_compass_traverse_takes_its_correction_from_both_ends():
    Path("known.csv").write_text(
        "name,east,north\nA,0,-500\nB,0,0\nC,100,100\nD,600,100\n", encoding="utf-8"
    )
    # The needle is 4° out at the start and 6° at the end: 5° on the way.
    book = "station,target,hz,horizontal_distance\nB,A,176°,\nB,1,355°,100\n1,C,85°,100\nC,D,84°,\n"
    Path("book.csv").write_text(book, encoding="utf-8")
    found = run_json("calc traverse book.csv --control known.csv --route A,B,1,C,D --compass")
    assert (found["angular_misclosure"], found["linear_misclosure"]) == pytest.approx(
        (-7200, 0), abs=1e-6
    )


def test_a_side_shot_becomes_a_station_and_closes_nothing(demo):
    sequence = run(demo, [("1",)])
    assert demo.field.results.points["1"].source.method == "polar"
    assert sequence.task.entry.ending == "running"


def test_later_sights_from_its_last_setup_leave_a_closure_alone(demo):
    sequence, field = run(demo, LINKED), demo.field
    before = close_traverse(sequence.task, sequence.task.entry, field.results).angular
    rounds = Rounds(station="CP3", targets=("T4", "CP4"), sets=1, ranged=True, limit=1e-4)
    work_task(demo, rounds)
    assert close_traverse(sequence.task, sequence.task.entry, field.results).angular == before


def test_a_compass_traverse_closes_and_shows_iron_at_the_next_station(demo):
    demo.connect("manual")
    demo.crew.truth |= site.TRAVERSE
    demo.field.set_pole(POLE)
    route, limits = ("BS2", "ST1", "T3"), CLASSES["compass"]
    compass = Traverse(name="C1", route=route, sets=0, is_compass=True, limits=limits)
    sequence = SightSequence.start(demo.field, compass)
    for names in LINKED:
        work_through(demo, sequence)
        traverse.go_on(demo.field, sequence.task, *names)
    work_through(demo, sequence)
    assert verdict(demo, sequence).ok
    spoil(demo, "T3", "ST1", "hz", math.radians(4))
    assert "From ST1 to T3, the bearings there and back differ" in verdict(demo, sequence).text
