"""The routines, through the real driver, against the simulator's truth."""

import math

import pytest
from msgspec.structs import replace

from drivers import InstrumentError
from fieldlog.demo import site
from fieldlog.demo.opening import errors_from_truth
from fieldlog.demo.working import POLE, sight
from fieldlog.errors import InputError
from fieldlog.journal.entries import Traffic
from fieldlog.routines.detail.steps import Survey
from fieldlog.routines.setup import readiness
from fieldlog.routines.setup.steps import Backsight, set_up
from fieldlog.routines.stakeout.steps import Stakeout
from tests.helpers import set_up_demo


def measure(demo, routine, **options):
    aim = routine.target(**options)
    return routine.record(aim, sight(demo, aim))


def test_a_wrong_pole_height_blocks_work_until_it_is_mended(demo):
    set_up(demo.field, "ST1", 1.562, POLE, "BS2")
    demo.crew.pole_slip = 0.2
    backsight = Backsight(demo.field)
    check = measure(demo, backsight)
    assert "high" in check.verdict.text and "pole" in check.hint
    assert readiness.to_work(demo.field).step == "check"
    backsight.correct_heights(1.562, replace(POLE, height=2.0))
    assert readiness.to_work(demo.field) is None


def test_a_knocked_tripod_fails_the_recheck_and_names_the_sights_in_doubt(demo):
    set_up_demo(demo)
    before = measure(demo, Survey(demo.field))
    demo.crew.world.knock(math.radians(0.05))
    backsight = Backsight(demo.field)
    check = measure(demo, backsight, angles_only=True)
    assert check.blocks and [s.number for s in check.since] == [before.number]
    assert errors_from_truth(demo)["1"] < 0.006
    backsight.accept("last shot of the day")
    assert readiness.to_work(demo.field) is None


def test_the_prism_constant_is_right_whatever_the_instrument_is_set_to(demo):
    set_up_demo(demo)
    demo.simulator.settings.prism_constant = -0.0113
    measure(demo, Survey(demo.field))
    assert errors_from_truth(demo)["1"] < 0.006


def test_a_backsight_that_is_not_known_asks_for_a_bearing(demo):
    with pytest.raises(InputError, match="type its bearing"):
        set_up(demo.field, "ST1", 1.5, POLE, "spire")
    set_up(demo.field, "ST1", 1.5, POLE, "spire", math.radians(40))
    assert measure(demo, Backsight(demo.field), angles_only=True).verdict.ok is None
    measure(demo, Survey(demo.field))
    assert errors_from_truth(demo)["1"] < 0.006


def test_names_count_up_past_those_in_use_and_a_void_frees_its_name(demo):
    set_up_demo(demo)
    survey = Survey(demo.field)
    survey.describe("100", "kerb", "cracked")
    first, second = measure(demo, survey), measure(demo, survey)
    assert [(s.entry.target, s.entry.code, s.entry.note) for s in (first, second)] == [
        ("100", "kerb", "cracked"),
        ("107", "kerb", ""),
    ]
    assert (survey.toggle_last().use, survey.name) == ("void", "107")
    assert (survey.toggle_last().use, survey.name) == ("new", "108")
    assert (Survey(demo.field).name, Survey(demo.field).code) == ("108", "kerb")


def test_a_repeated_name_is_caught_then_checked_or_replaced(demo):
    set_up_demo(demo)
    survey = Survey(demo.field)
    first = measure(demo, survey)
    with pytest.raises(InputError, match="in the job already"):
        survey.describe("CP3", "")
    survey.describe("CP3", "", repeat="again")
    assert measure(demo, survey).use == "check"
    survey.describe("1", "", repeat="replace")
    assert measure(demo, survey).use == "new"
    assert (demo.field.results.sights[first.number].use, survey.name) == ("void", "2")


@pytest.mark.parametrize("fault", ["no-prism", "zero-distance", "cable-pulled"])
def test_a_fault_leaves_the_routine_where_it_was_and_its_bytes_in_the_job(demo, fault):
    set_up_demo(demo)
    survey = Survey(demo.field)
    demo.simulator.inject(fault)
    with pytest.raises(InstrumentError):
        demo.field.take(survey.target())
    assert measure(demo, survey).entry.target == "1"
    failed = next(r for r in demo.field.job.records if isinstance(r.entry, Traffic))
    assert failed.entry.fault and demo.field.job.evidence(failed).wire


def test_the_motor_turns_to_the_design_point_and_the_peg_ends_on_it(demo):
    set_up_demo(demo)
    stakeout, (design, _) = Stakeout(demo.field, ["103"]), site.DESIGN["103"]
    demo.field.turn(stakeout.target())
    assert demo.crew.world.bearing == pytest.approx(math.atan2(32, 40), abs=1e-4)
    assert not measure(demo, stakeout).verdict.ok
    with pytest.raises(InputError, match="Out of tolerance"):
        stakeout.store()
    assert any(measure(demo, stakeout).verdict.ok for _ in range(8))
    peg, pole = stakeout.store(), demo.crew.pole_at
    assert math.hypot(pole.east - design.east, pole.north - design.north) < 0.015
    assert peg.height == pytest.approx(pole.height - design.height, abs=0.003)
    assert stakeout.is_finished and "103-stk" in demo.field.results.points


def test_a_list_goes_on_where_it_stopped_and_a_breach_is_recorded(demo):
    set_up_demo(demo)
    stakeout = Stakeout(demo.field, ["101", "102", "103"])
    stakeout.skip()
    told = measure(demo, stakeout).move
    again = Stakeout(demo.field)
    assert (again.name, again.skipped, again.guidance().move) == ("102", ["101"], told)
    peg = again.store(accepting="rock")
    assert demo.field.results.overrides[peg.record.id].entry.reason == "rock"
