import shutil
from contextlib import closing
from datetime import timedelta
from pathlib import Path

import pytest
from msgspec.structs import replace

from fieldlog.demo import site
from fieldlog.demo.opening import errors_from_truth, open_demo
from fieldlog.demo.working import POLE, sight, work_task, work_through
from fieldlog.errors import InputError
from fieldlog.geodesy.angles import ARCSECOND
from fieldlog.journal.entries import Control, Rounds, TieIn, TrigHeight, Weather
from fieldlog.routines import findings_of
from fieldlog.routines.adjust.steps import accept_adjustment, adjust_job
from fieldlog.routines.detail.steps import Survey
from fieldlog.routines.rounds.compute import summarise_rounds
from fieldlog.routines.sequence.steps import SightSequence
from fieldlog.routines.setup import readiness
from fieldlog.routines.trig_height.compute import height_difference
from simulators import Position
from tests.helpers import import_text, set_up_demo

NEW = site.ground(7_458_125.0, 4_962_095.0)
ROUNDS = Rounds(
    station="ST1", targets=("BS2", "CP3", "CP4"), sets=3, ranged=False, limit=10 * ARCSECOND
)


@pytest.mark.parametrize(
    ("case", "known"),
    [
        ("forward", ("BS2", "CP3")),
        ("side", ("BS2", "CP3")),
        ("resection", ("BS2", "CP3", "CP4")),
        ("auxiliary", ("CP3", "BS2")),
        ("two-bearings", ("BS2", "CP3")),
        ("one-point", ("CP3",)),
        ("map", ()),
    ],
)
def test_each_tie_in_leaves_the_instrument_ready_on_the_new_point(demo, case, known):
    demo.crew.truth |= {"T1": NEW, "P1": site.ground(7_458_195.0, 4_962_085.0)}
    demo.field.set_pole(POLE)
    auxiliary = "P1" if case in ("auxiliary", "one-point") else None
    tie = TieIn(case=case, known=known, first="T1", second="T2", auxiliary=auxiliary)
    mapped = Control(name="T1", **vars(NEW)) if case == "map" else None
    sequence = SightSequence.start(demo.field, tie, mapped)
    work_through(demo, sequence)
    assert findings_of(sequence.task, demo.field.results).verdict.ok is not False
    assert readiness.to_work(demo.field) is None
    survey = Survey(demo.field)
    survey.record(survey.target(), sight(demo, survey.target()))
    measured = ("T2", "1") if mapped else ("T1", "T2", "1")
    assert max(errors_from_truth(demo)[name] for name in measured) < 0.012
    assert demo.field.results.points["T2"].height is not None


def test_a_poor_cut_is_said(demo):
    demo.crew.truth["T1"] = site.ground(7_458_125.0, 4_962_155.0)
    demo.field.set_pole(POLE)
    assert "poor cut" in work_task(
        demo, TieIn(case="side", known=("BS2", "CP3"), first="T1", second="T2")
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


def test_the_air_is_corrected_once_and_not_with_yesterdays_weather(demo):
    demo.simulator.settings.ppm = 20.0
    set_up_demo(demo)
    demo.field.append(Weather(temperature=35.0, pressure=900.0, ppm=52.0))
    survey, job = Survey(demo.field), demo.field.job
    fresh = survey.record(survey.target(), sight(demo, survey.target())).entry
    tomorrow = job.clock() + timedelta(days=1)
    job.clock = lambda: tomorrow
    stale = survey.record(survey.target(), sight(demo, survey.target())).entry
    assert [(s.ppm, s.applied_ppm) for s in (fresh, stale)] == [(52, 20), (20, 20)]


def test_a_book_that_no_one_setup_can_solve_is_tied_in_on_import(job):
    import_text(job, "name,east,north\nA,0,0\nB,100,0\n")
    book = "station,target,hz\nP,A,0g\nP,B,50g\nP,Q,100g\nQ,P,0g\nQ,A,50g\nQ,B,100g\n"
    import_text(job, book)  # Hansen's problem, on a square.
    assert job.results.position_of("Q") == pytest.approx((100, -100), abs=1e-4)


def test_an_accepted_adjustment_is_no_check_on_a_tie_in_and_a_map_promises_nothing(demo):
    field = demo.field
    field.append(POLE)
    side = SightSequence.start(
        field, TieIn(case="side", known=("BS2", "CP3"), first="T1", second="T2")
    )
    assert work_through(demo, side).startswith("Unchecked")
    demo.crew.truth["M1"] = at = demo.crew.truth["CP5"]
    mapped = Control(name="M1", **vars(at))
    from_map = SightSequence.start(
        field, TieIn(case="map", known=(), first="M1", second="M2"), mapped
    )
    assert "as the map was read" in work_through(demo, from_map)
    with pytest.raises(InputError, match="falls into parts"):
        adjust_job(field.results, free=True)
    accept_adjustment(field, adjust_job(field.results))
    assert findings_of(side.task, field.results).verdict.text.startswith("Unchecked")


def test_a_height_from_the_middle_leaves_nothing_undetermined_in_the_adjustment(demo):
    set_up_demo(demo)
    work_task(demo, TrigHeight(method="middle", start="ST1", end="H3"))
    adjusted = adjust_job(demo.field.results).adjusted
    assert adjusted.undetermined == {}
    assert adjusted.points["H3"].height == pytest.approx(demo.crew.truth["H3"].height, abs=0.005)


def test_a_tie_in_in_the_demo_closes_after_the_job_is_reopened(demo):
    demo.field.append(POLE)
    tie = TieIn(case="forward", known=("BS2", "CP3"), first="T1", second="T2", faces=1)
    sequence = SightSequence.start(demo.field, tie)
    sequence.set_up(1.5)
    for _ in range(2):
        sequence.record(aim := sequence.target(1.8), sight(demo, aim))
    with closing(open_demo(Path(shutil.copy(demo.field.job.path, "again")), instant=True)) as again:
        work_through(again, sequence := SightSequence.last(again.field))
        checks = findings_of(sequence.task, again.field.results).checks
    assert next(check for check in checks if "closes" in check.text).ok
