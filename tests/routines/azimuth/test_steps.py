"""Each way of finding north, through the real driver, against the simulator's sky."""

import math
from contextlib import closing

import pytest

from fieldlog.demo.opening import errors_from_truth, open_demo
from fieldlog.demo.working import POLE, find_north, sight, work_through
from fieldlog.field.raw_reading import Target
from fieldlog.field.sun import FilterNeededError
from fieldlog.geodesy.angles import ARCSECOND, signed
from fieldlog.job.corrections.parse import Amendment
from fieldlog.journal.entries import ClockCheck, TieIn, Weather
from fieldlog.reports.verification import verify
from fieldlog.routines.adjust.steps import adjust_job
from fieldlog.routines.azimuth import compute as north
from fieldlog.routines.azimuth.pointings import OPPOSITE_LIMBS
from fieldlog.routines.azimuth.steps import AzimuthObservation
from fieldlog.routines.detail.steps import Survey
from fieldlog.routines.sequence.steps import SightSequence
from tests.helpers import set_up_demo

TO_CP3 = math.atan2(88.752, 64.090)


def start(demo, method, body, station="ST1", height=1.5, limb=OPPOSITE_LIMBS):
    field = demo.field
    field.append(Weather(temperature=14.0, pressure=1002.0), POLE)
    where = north.observer_site(field.results, station, "CP3")
    chosen = {"station": station, "mark": "CP3", "method": method, "body": body, "limb": limb}
    return AzimuthObservation.start(
        field,
        north.meridian_entry(field.results, demo.clock.now(), where, pointings=3, **chosen),
        height,
    )


def miss(routine):
    return abs(signed(routine.task.azimuth.grid_bearing - TO_CP3)) / ARCSECOND


def point(demo, routine):
    demo.field.has_filter = True
    demo.clock.skip(120)
    aim = routine.target(demo.clock.now())
    return routine.record(aim, sight(demo, aim))


@pytest.mark.parametrize(
    ("method", "body", "hours"),
    [
        ("hour-angle", "Sun", 0),
        ("hour-angle", "Polaris", 12),
        ("altitude", "Sun", 0),
        ("equal-altitudes", "Sun", 0),
        ("equal-altitudes", "Dubhe", 11),
        ("alignment", "Polaris", 12),
        ("finder", "Sun", 0),
    ],
)
def test_each_method_finds_the_true_bearing_and_orients_the_survey(demo, method, body, hours):
    demo.clock.skip(hours * 3600)
    routine = start(demo, method, body)
    find_north(demo, routine)
    assert miss(routine) < 8
    routine.orient()
    survey = Survey(demo.field)
    survey.record(survey.target(), sight(demo, survey.target()))
    assert errors_from_truth(demo)["1"] < 0.006
    assert verify(demo.field.job).differences == []


def test_equal_altitudes_survive_a_closed_job_a_new_setup_and_a_late_return(demo):
    routine = start(demo, "equal-altitudes", "Sun")
    for _ in range(5):
        point(demo, routine)
    demo.close()
    with closing(
        open_demo(demo.field.job.path, seed=5, instant=True, start=demo.clock.now())
    ) as later:
        routine = AzimuthObservation.last(later.field)
        routine.set_up(1.43)
        for _ in range(2):
            assert point(later, routine).entry.role == "mark"
        later.clock.skip_to(routine.step().due)
        point(later, routine)  # Two minutes late, for a cloud.
        find_north(later, routine)
        assert miss(routine) < 8


def test_a_clock_correction_amended_later_moves_the_azimuth(demo):
    (check,) = demo.field.append(ClockCheck(correction=10.0, sigma=0.2, how="typed"))
    routine = start(demo, "hour-angle", "Sun")
    find_north(demo, routine)
    assert 100 < miss(routine) < 200
    demo.field.append(*Amendment({"correction": 0.0}, "misheard").of([check], demo.field.results))
    assert miss(routine) < 8


def test_a_rejected_pointing_is_asked_for_again_in_its_face_and_then_the_mark(demo):
    routine = start(demo, "hour-angle", "Sun")
    find_north(demo, routine)
    routine.reject(routine.task.sights[2])
    assert (routine.step().body, routine.step().face) == ("Sun", 1)
    point(demo, routine)
    assert routine.step().body is None


def test_no_pointing_and_no_turn_goes_near_the_sun_without_a_filter(demo):
    set_up_demo(demo)
    routine = start(demo, "hour-angle", "Sun", height=None)
    point(demo, routine)
    with pytest.raises(FilterNeededError):
        routine.target()
    demo.field.confirm_filter()
    sun = routine.target()
    demo.field.has_filter, before = False, demo.crew.world.bearing
    with pytest.raises(FilterNeededError):
        demo.field.turn(Target("101", "stake", hz=sun.hz + 0.05, zenith=sun.zenith))
    assert demo.crew.world.bearing == before


def test_a_compass_by_model_typed_and_calibrated(demo):
    results, now = demo.field.results, demo.clock.now()
    where, five = north.observer_site(results, "ST1"), math.radians(5)
    lines = [("CP5", "CP4", math.atan2(127.324, -7.483) - five)]
    calibrated = north.compass_calibrated(results, "ST1", "CP3", TO_CP3 - five, lines)
    typed = north.compass_as_typed(
        "ST1", "CP3", TO_CP3 - five, five + where.convergence, where.convergence
    )
    for compass in (calibrated, typed):
        routine = AzimuthObservation.start(demo.field, compass, 1.5)
        find_north(demo, routine)
        assert miss(routine) < 0.1
    # Charts give Belgrade between five and six and a half degrees east.
    assert 5 < math.degrees(north.compass_by_model("ST1", "CP3", 0, where, now).declination) < 6.5


def test_a_tie_in_goes_from_a_sun_shot_to_grid_coordinates(demo):
    demo.crew.truth["T1"] = demo.crew.truth["ST1"]
    demo.field.set_pole(POLE)
    tie = SightSequence.start(
        demo.field, TieIn(case="two-bearings", known=("CP3", "BS2"), first="T1", second="T2")
    )
    tie.set_up(1.5)
    routine = start(demo, "hour-angle", "Sun", "T1", None)
    find_north(demo, routine)
    routine.orient()
    assert not tie.step().required.needs_bearing
    work_through(demo, tie)
    assert miss(routine) < 8 and errors_from_truth(demo)["T1"] < 0.008


@pytest.mark.parametrize("orients_by_compass", [True, False])
def test_a_compass_bearing_of_the_same_mark_does_not_spoil_the_suns(demo, orients_by_compass):
    field = demo.field
    rough = north.compass_as_typed("ST1", "CP3", TO_CP3 + math.radians(0.4), 0.0, 0.0)
    compass = AzimuthObservation.start(field, rough, 1.5)
    point(demo, compass)
    if orients_by_compass:
        compass.orient()
    routine = start(demo, "hour-angle", "Sun", height=None)
    find_north(demo, routine)
    routine.orient()
    aim = Target("CP4", "check")
    check = field.store_sight(aim, sight(demo, aim))
    assert abs(check.differences.direction) < 15 * ARCSECOND
    assert routine.is_orienting and not compass.is_orienting
    assert adjust_job(field.results).adjusted.suspects == []
