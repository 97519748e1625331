"""Where one routine works on what another has left."""

import math
from dataclasses import replace

import pytest

from fieldlog.demo import site
from fieldlog.demo.opening import errors_from_truth
from fieldlog.demo.working import (
    POLE,
    check_backsight,
    find_north,
    level_to,
    read_staff,
    sight,
    stake_all,
    work_task,
    work_through,
)
from fieldlog.errors import InputError
from fieldlog.geodesy.angles import ARCSECOND, signed
from fieldlog.job.corrections.build import records_behind
from fieldlog.job.corrections.parse import Amendment
from fieldlog.journal.entries import (
    DesignPoint,
    LevelLine,
    ReferenceLine,
    Rounds,
    Traverse,
    TrigHeight,
)
from fieldlog.reports.verification import verify
from fieldlog.routines.adjust.steps import accept_adjustment, adjust_job
from fieldlog.routines.azimuth.compute import compass_as_typed
from fieldlog.routines.azimuth.steps import AzimuthObservation
from fieldlog.routines.detail.steps import Survey
from fieldlog.routines.levelling.steps import Levelling
from fieldlog.routines.reference_line.steps import store_design
from fieldlog.routines.sequence.steps import SightSequence
from fieldlog.routines.setup.steps import Backsight, set_up
from fieldlog.routines.stakeout.steps import Stakeout
from fieldlog.routines.traverse.steps import accept_traverse, go_on
from fieldlog.routines.trig_height.compute import height_difference
from tests.helpers import warnings_of
from tests.routines.wanderer import Wanderer


def stand(demo, station="ST1", backsight="BS2"):
    set_up(demo.field, station, 1.5, POLE, backsight)
    check_backsight(demo)


def shoot(demo, name, repeat="again", **how):
    survey = Survey(demo.field)
    survey.describe(name, "", repeat=repeat)
    aim = survey.target(**how)
    return survey.record(aim, sight(demo, aim))


def design_peg(demo, *, has_heights=True):
    """Halfway from 105 to 106. The peg itself is 6 mm east of that, and 40 mm high."""
    line = ReferenceLine(name="drain", shape="line", points=("105", "106"), has_heights=has_heights)
    a, b = (site.DESIGN[name][0] for name in line.points)
    store_design(
        demo.field,
        line,
        [DesignPoint("P", math.hypot(a.east - b.east, a.north - b.north) / 2, 0.0)],
    )
    east, north, height = ((value + vars(b)[axis]) / 2 for axis, value in vars(a).items())
    demo.crew.truth["P"] = replace(a, east=east + 0.006, north=north, height=height + 0.04)
    return pytest.approx((east, north, height if has_heights else None), abs=1e-6)


def place_of(demo, name):
    point = demo.field.results.points[name]
    return point.east, point.north, point.height


def level_loop(demo, *aside):
    demo.field.set_pole(POLE)
    routine = Levelling.start(demo.field, LevelLine(start="ST1"))
    read_staff(demo, routine, routine.target())
    for name in aside:
        read_staff(demo, routine, routine.intermediate_target(name))
    level_to(demo, routine, 2, "ST1")
    return routine


def accept_levels(routine):
    routine.link_and_accept([], accept=True, accepting="it is rough work")


def adjust(demo):
    accept_adjustment(demo.field, adjust_job(demo.field.results))


@pytest.mark.parametrize("seed", [*range(6), 125, 135])
def test_routines_in_any_order_keep_to_the_truth(tmp_path, seed):
    wanderer = Wanderer(tmp_path / "job.fieldlog", seed)
    try:
        for _ in range(16):
            wanderer.step()
            assert list(wanderer.faults()) == [], wanderer.done
        assert verify(wanderer.field.job).differences == []
    finally:
        wanderer.demo.close()


def test_an_adjustment_does_not_move_a_design(demo):
    design = design_peg(demo)
    for station in ("ST1", "CP4"):
        stand(demo, station)
        shoot(demo, "P")
    adjust(demo)
    assert place_of(demo, "P") == design


def test_nor_does_a_traverse_through_its_peg(demo):
    design = design_peg(demo)
    sequence = SightSequence.start(demo.field, Traverse(name="T", route=("BS2", "ST1", "T3")))
    for name in ("P", "CP4"):
        work_through(demo, sequence)
        go_on(demo.field, sequence.task, name)
    work_through(demo, sequence)
    accept_traverse(demo.field, sequence.task, "compass-rule")
    assert place_of(demo, "P") == design


def test_nor_does_a_level_line(demo):
    design = design_peg(demo)
    accept_levels(routine := level_loop(demo, "P"))
    assert place_of(demo, "P") == design
    assert "above the height that the job has. That stays" in warnings_of(routine.line)[0]


def test_a_levelled_height_does_not_let_a_shot_place_a_design(demo):
    stand(demo)
    design = design_peg(demo, has_heights=False)
    shoot(demo, "P")
    accept_levels(level_loop(demo, "P"))
    assert (*place_of(demo, "P")[:2], None) == design


@pytest.mark.parametrize("station", ["CP3-stk", "P"])
def test_a_station_on_a_peg_keeps_its_footing_in_an_adjustment(demo, station):
    """Without it, only a rough compass bearing says which way the work there lies."""
    design_peg(demo)
    del demo.crew.truth["P"]
    stand(demo)
    stake_all(demo, ["CP3"])
    stand(demo, station, "CP5")
    rough = demo.crew.bearing_to("Q") + math.radians(0.4)
    find_north(
        demo, AzimuthObservation.start(demo.field, compass_as_typed(station, "Q", rough, 0, 0))
    )
    shoot(demo, "Q")
    stand(demo, "Q", station)
    adjust(demo)
    assert demo.field.results.points["Q"].source.method == "adjusted"
    assert errors_from_truth(demo)["Q"] < 0.02


def test_a_staff_on_a_design_point_does_not_bend_the_line(demo):
    floor = site.DESIGN["101"][0]
    demo.crew.truth["101"] = replace(floor, height=floor.height - 0.3)
    accept_levels(routine := level_loop(demo, "101", "N"))
    assert errors_from_truth(demo)["N"] < 0.005
    assert "below the height that the job has" in warnings_of(routine.line)[0]


def test_a_line_says_so_before_it_replaces_the_height_of_another_point(demo):
    routine = level_loop(demo)
    stand(demo)
    shoot(demo, "TP1")
    (warning,) = warnings_of(demo.field.results.level_runs[routine.line.record.id])
    assert "TP1" in warning and "if it is another point, rename it" in warning


def test_shots_count_past_the_names_of_a_line_that_is_not_yet_accepted(demo):
    level_loop(demo, "1", "2")
    stand(demo)
    assert Survey(demo.field).target().name == "3"


@pytest.mark.parametrize("use", ["station", "rounds", "line", "design"])
def test_a_shot_does_not_replace_a_point_that_other_work_is_built_on(demo, use):
    if use == "design":
        design_peg(demo)
    stand(demo)
    shoot(demo, "P")
    assert Survey(demo.field).can_replace("P") == (use != "design")
    if use == "station":
        stand(demo, "P", "ST1")
    elif use == "rounds":
        work_task(demo, Rounds(station="ST1", targets=("BS2", "P"), sets=1, ranged=True, limit=1))
    elif use == "line":
        store_design(demo.field, ReferenceLine(name="wall", shape="line", points=("P", "CP3")))
    stand(demo, "CP4")
    with pytest.raises(InputError, match="built on it"):
        shoot(demo, "P", "replace")


def test_north_outlasts_a_check_on_a_backsight_with_an_assumed_bearing(demo):
    field, crew = demo.field, demo.crew
    crew.truth["far"] = site.CONTROL["BS2"]
    set_up(field, "ST1", 1.5, POLE, "far", 0.0)
    check_backsight(demo)
    compass = AzimuthObservation.start(
        field, compass_as_typed("ST1", "CP3", crew.bearing_to("CP3"), 0, 0)
    )
    find_north(demo, compass)
    compass.orient()
    backsight = Backsight(field)
    aim = backsight.target()
    assert backsight.record(aim, sight(demo, aim)).verdict.ok
    shoot(demo, "N")
    assert errors_from_truth(demo)["N"] < 0.01
    turn = Stakeout(field, ["CP4"]).polar().turn
    assert abs(signed(turn - crew.bearing_to("CP4") + crew.bearing_to("CP3"))) < 30 * ARCSECOND


def test_shots_count_past_the_next_station_of_a_traverse(demo):
    sequence = SightSequence.start(demo.field, Traverse(name="T", route=("BS2", "ST1", "1")))
    sequence.set_up(1.5)
    demo.field.set_pole(POLE)
    aim = sequence.target(POLE.height)
    sequence.record(aim, sight(demo, aim))
    assert Survey(demo.field).target().name == "2"


def test_voiding_a_staff_does_not_bring_back_the_setup_that_was_left_for_it(demo):
    stand(demo)
    routine = Levelling.start(demo.field, LevelLine(start="CP4"))
    read_staff(demo, routine, routine.target())
    routine.void_last()
    with pytest.raises(InputError, match="not set up"):
        shoot(demo, "N")


def test_plain_rays_that_cut_poorly_have_a_warning(demo):
    a, b = site.CONTROL["ST1"], site.CONTROL["CP4"]
    demo.crew.truth["far"] = site.ground(3 * b.east - 2 * a.east + 1, 3 * b.north - 2 * a.north)
    for station in ("ST1", "CP4"):
        stand(demo, station)
        shoot(demo, "far", angles_only=True)
    assert "fix far only within" in warnings_of(demo.field.results.state.current_setup)[0]


def test_a_rise_is_not_mixed_from_two_setups(demo):
    demo.field.set_pole(POLE)
    task = TrigHeight(method="middle", start="ST1", end="CP4")
    sequence = SightSequence.start(demo.field, task)
    sequence.set_up(None)
    aim = sequence.target(POLE.height)
    sequence.record(aim, sight(demo, aim))
    stand(demo)
    work_through(demo, sequence)
    true = site.CONTROL["CP4"].height - site.CONTROL["ST1"].height
    found = height_difference(sequence.task, task, demo.field.results)
    assert found.rise == pytest.approx(true, abs=0.01)


def test_an_intersected_point_is_renamed_with_all_of_its_rays(demo):
    demo.crew.truth["S"] = site.SPIRE
    for station in ("ST1", "CP3"):
        stand(demo, station)
        shoot(demo, "S", angles_only=True)
    results = demo.field.results
    demo.field.append(*Amendment({"name": "spire"}, "x").of(records_behind(results, "S"), results))
    assert place_of(demo, "spire") == pytest.approx(
        tuple(vars(site.SPIRE).values()), abs=0.05, rel=0
    )
