"""Tie-ins through the real driver, against the simulator's truth."""

import shutil
from contextlib import closing
from pathlib import Path

import pytest

from fieldlog.demo import site
from fieldlog.demo.opening import errors_from_truth, open_demo
from fieldlog.demo.working import POLE, sight, work_task, work_through
from fieldlog.errors import InputError
from fieldlog.journal.entries import Control, TieIn
from fieldlog.routines import findings_of
from fieldlog.routines.adjust.steps import accept_adjustment, adjust_job
from fieldlog.routines.detail.steps import Survey
from fieldlog.routines.sequence.steps import SightSequence
from fieldlog.routines.setup import readiness
from tests.helpers import import_text

NEW = site.ground(7_458_125.0, 4_962_095.0)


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
