"""Level lines through the real drivers, against the simulator's truth."""

from contextlib import closing

import pytest

from fieldlog.demo import site
from fieldlog.demo.opening import errors_from_truth, open_demo
from fieldlog.demo.working import POLE, level_to, read_staff, sight
from fieldlog.errors import InputError
from fieldlog.field.staff import typed_staff
from fieldlog.geodesy.angles import ARCSECOND
from fieldlog.geodesy.units import Units
from fieldlog.job.corrections.parse import Amendment
from fieldlog.journal.entries import LevelLimits, LevelLine
from fieldlog.reduction import reduce
from fieldlog.reduction.levelling.checks import arithmetic_check, judge_line, two_peg
from fieldlog.reports.verification import verify
from fieldlog.routines.detail.steps import Survey
from fieldlog.routines.levelling.steps import Levelling
from fieldlog.routines.setup.steps import Backsight, set_up
from tests.helpers import set_up_demo


@pytest.fixture
def level(demo):
    demo.connect("gsi-level")
    return demo


def start(demo, at="ST1", **line):
    return Levelling.start(demo.field, LevelLine(start=at, **line))


def height_error(demo, name):
    return abs(demo.field.results.points[name].height - demo.crew.truth[name].height)


@pytest.mark.parametrize(
    ("instrument", "procedure"),
    [
        ("gsi-level", "BF"),
        ("gsi-level", "aBFFB"),
        ("manual-level", "BFFB"),
        ("geocom", "aBF"),
        ("manual", "BF"),
    ],
)
def test_a_loop_closes_and_gives_the_job_its_named_points(demo, instrument, procedure):
    demo.connect(instrument)
    demo.field.set_pole(POLE)
    routine = start(demo, procedure=procedure)
    level_to(demo, routine, 2, "BM7")
    level_to(demo, routine, 3, "ST1")
    assert judge_line(routine.line, Units()).ok and arithmetic_check(routine.line, Units()).ok
    assert "BM7" not in demo.field.results.points
    routine.link_and_accept([], accept=True)
    assert height_error(demo, "BM7") < 0.0015 and "TP1" not in demo.field.results.points
    assert verify(demo.field.job).differences == []


def test_the_alternating_order_and_resuming_at_the_same_staff(level):
    routine, roles = start(level, procedure="aBFFB"), ""
    for _ in range(8):
        aim = Levelling.last(level.field).target()
        roles += read_staff(level, routine, aim).entry.role[0]
    assert roles == "bffbfbbf"


def test_accepted_heights_reach_other_routines_and_follow_an_amended_reading(demo):
    set_up_demo(demo)
    survey = Survey(demo.field)
    demo.crew.pole_slip = 0.1
    survey.record(survey.target(), sight(demo, survey.target()))
    demo.crew.pole_slip = 0.0
    set_up(demo.field, "1", 1.5, POLE, "ST1")
    for routine in (Backsight(demo.field), survey):
        routine.record(routine.target(), sight(demo, routine.target()))
    assert height_error(demo, "2") > 0.09
    demo.connect("gsi-level")
    line = start(demo)
    level_to(demo, line, 1, "1")
    line.link_and_accept([], accept=True)
    assert errors_from_truth(demo)["2"] < 0.008
    fore, before = line.line.staffs[-1], demo.field.results.points["2"].height
    demo.field.append(
        *Amendment({"reading": fore.entry.reading + 0.25}, "misread").of(
            [fore.record], demo.field.results
        )
    )
    assert demo.field.results.points["2"].height == pytest.approx(before - 0.25)


def test_a_double_run_is_meaned(level):
    there = start(level)
    level_to(level, there, 1, "BM7")
    back = Levelling.start(level.field, there.return_run())
    level_to(level, back, 1, "ST1")
    wrong = back.line.staffs[0]
    level.field.append(
        *Amendment({"reading": wrong.entry.reading + 0.02}, "test").of(
            [wrong.record], level.field.results
        )
    )
    assert back.line.misclosure == pytest.approx(0.02, abs=0.001)
    with pytest.raises(InputError, match="Out of tolerance"):
        back.link_and_accept([], accept=True)
    back.link_and_accept([], accept=True, accepting="test")
    assert 0.005 < height_error(level, "BM7") < 0.015


def test_an_assumed_start_and_a_line_that_hangs_on_it(level):
    level.crew.truth["X"] = site.CONTROL["ST1"]
    first = start(level, "X", start_height=100.0)
    level_to(level, first, 1, "Y")
    first.link_and_accept([], accept=True)
    second = start(level, "Y")
    level_to(level, second, 1, "Z")
    second.link_and_accept([], accept=True)
    rise = level.crew.truth["Z"].height - level.crew.truth["X"].height
    assert reduce(level.field.job.records).points["Z"].height == pytest.approx(
        100 + rise, abs=0.001
    )


def test_a_limit_warns_before_the_instrument_is_moved(level):
    routine = start(level, limits=LevelLimits(longest_sight=20.0))
    for _ in range(2):
        read_staff(level, routine, routine.target())
    with pytest.raises(InputError, match=r"a sight of 2.*Repeat the setup"):
        read_staff(level, routine, routine.target())
    routine.repeat_setup()
    assert (routine.fault(), routine.target().setup, routine.target().role) == (None, 1, "back")


def test_an_inverted_staff_and_a_height_set_out(level):
    routine = start(level)
    with pytest.raises(InputError, match="no backsight"):
        routine.intermediate_target("ROOF")
    read_staff(level, routine, routine.target())
    roof = read_staff(level, routine, routine.intermediate_target("ROOF", inverted=True))
    assert roof.entry.reading < 0 and roof.height == pytest.approx(
        level.crew.truth["ROOF"].height, abs=0.001
    )
    for _ in range(3):
        peg = read_staff(level, routine, routine.intermediate_target("PEG", design_height=115.9))
    assert peg.entry.reading == pytest.approx(routine.wanted_reading(115.9), abs=0.001)
    level_to(level, routine, 1)
    routine.link_and_accept([], accept=True)
    assert level.field.results.points["PEG"].height == pytest.approx(115.9, abs=0.001)


def test_the_two_peg_test_finds_the_tilt(level):
    level.crew.world.level_tilt = -60 * ARCSECOND
    routine = start(level, "A", is_two_peg=True)
    level_to(level, routine, 2)
    assert two_peg(routine.line).tilt == pytest.approx(-60 * ARCSECOND, abs=3 * ARCSECOND)
    assert routine.is_finished and "Adjust the level" in judge_line(routine.line, Units()).text


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        (("15.23",), "off a staff"),
        (("1.5", "1.3", "1.7"), "out of order"),
        (("1.5", "1.71", "1.3"), "half intervals"),
        (("1.5", "1.7"), "missing"),
    ],
)
def test_a_reading_that_cannot_be_right_is_refused(typed, message):
    with pytest.raises(InputError, match=message):
        typed_staff(Units(), LevelLimits(), *typed)


def test_three_wires_give_their_mean_and_the_stadia_distance():
    read = typed_staff(Units(), LevelLimits(), "1.500", "1.712", "1.291")
    assert (read.reading, read.distance) == pytest.approx((1.501, 42.1))


def test_a_setup_cannot_be_finished_with_another_kind_of_instrument(level):
    routine = start(level)
    read_staff(level, routine, routine.target())
    level.connect("geocom")
    level.field.set_pole(POLE)
    with pytest.raises(InputError, match="another kind of instrument"):
        read_staff(level, routine, routine.target())


def test_a_line_closes_after_the_demo_is_opened_again(level):
    routine = start(level)
    level_to(level, routine, 2)
    read_staff(level, routine, routine.target())
    level.close()
    with closing(open_demo(level.field.job.path, instant=True)) as again:
        routine = Levelling.last(again.field)
        level_to(again, routine, 3, "ST1")
        assert again.instrument == "gsi-level"
        assert judge_line(routine.line, Units()).ok
