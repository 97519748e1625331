import math

import pytest
from msgspec.structs import replace

from fieldlog.adjustment.engine import adjust
from fieldlog.geodesy.angles import ARCSECOND
from fieldlog.geodesy.grid import grid_for
from fieldlog.journal.entries import Control, Setup, Sight
from fieldlog.reduction.network.whole import whole_network
from fieldlog.reduction.station_checks import judge_station
from simulators import Position
from tests.helpers import TRUTH, Tripod, error_of, give, oriented, warnings_of


def test_a_point_shot_from_a_shot_point_is_at_its_true_place(job):
    give(job, "A", "B")
    oriented(job).sight("N")
    oriented(job, "N", "A").sight("Q", face=2, pole=2.15)
    assert error_of(job.results, "Q") < 1e-4


def test_pairing_faces_cancels_collimation_and_index_error(job):
    give(job, "A", "B")
    tripod = oriented(job, world={"collimation": 40 * ARCSECOND, "index_error": 50 * ARCSECOND})
    tripod.sight("B", face=2, role="backsight")
    tripod.sight("Q")
    tripod.sight("Q")
    assert error_of(job.results, "Q") > 0.03
    tripod.sight("Q", face=2)
    assert error_of(job.results, "Q") < 2e-4


def test_a_name_used_twice_keeps_the_first_and_warns(job):
    give(job, "A", "B")
    tripod = oriented(job)
    tripod.sight("P")
    second = tripod.sight("Q", target="P")
    assert error_of(job.results, "P") < 1e-4
    assert job.results.sights[second.number].use == "unused"
    assert "both named P" in warnings_of(job.results.state.current_setup)[0]


def test_a_later_sight_is_a_check_with_its_differences(job):
    give(job, "A", "B")
    oriented(job).sight("P")
    again = oriented(job, "B", "A").sight("P", target_height=1.75)
    assert error_of(job.results, "P") < 1e-4
    assert job.results.sights[again.number].differences.height == pytest.approx(0.05, abs=1e-4)


def test_given_coordinates_outrank_computed_ones(job):
    give(job, "A", "B")
    shot = oriented(job).sight("P")
    job.append(Control(name="P", east=1030.02, north=2040.0))
    point = job.results.points["P"]
    assert (point.east, point.height) == (1030.02, pytest.approx(98.4, abs=1e-4))
    assert job.results.sights[shot.number].use == "check"


def test_an_unknown_height_is_none_and_never_zero(job):
    give(job, "A", "B")
    oriented(job).sight("P", target_height=None)
    assert job.results.points["P"].height is None


def test_a_station_with_no_height_takes_it_from_its_backsight(job):
    job.append(Control(name="A", east=1000.0, north=2000.0))
    give(job, "B")
    tripod = oriented(job)
    assert error_of(job.results, "A") < 1e-4
    assert job.results.sights[tripod.backsight.number].differences.height is None


def test_a_stated_bearing_orients_on_an_unknown_mark(job):
    give(job, "A")
    oriented(job, orientation="bearing", bearing=math.atan2(100, 150)).sight("P")
    assert max(error_of(job.results, name) for name in "BP") < 1e-4


def test_a_setup_waits_for_a_later_one_to_give_its_station(job):
    give(job, "A", "B")
    oriented(job, "N", "A").sight("Q")
    assert job.results.position_of("Q") is None
    assert "no known position" in job.results.state.current_setup.problem
    oriented(job).sight("N")
    assert error_of(job.results, "Q") < 1e-4


def test_a_misnamed_backsight_is_outvoted(job):
    give(job, "A", "B", "C", "D")
    tripod = Tripod(job, "A", orientation="known-points")
    tripod.sight("N", target="B")
    for name in "CDP":
        tripod.sight(name)
    assert error_of(job.results, "P") < 1e-4
    assert "B disagrees with C" in warnings_of(job.results.state.current_setup)[0]


def test_only_the_difference_from_what_the_instrument_applied_is_added(job):
    give(job, "A", "B")
    corrections = {
        "prism_constant": -0.030,
        "applied_constant": -0.0344,
        "ppm": 30,
        "applied_ppm": 10,
    }
    level = Sight(
        setup=oriented(job).record.id, target="X", hz=0, horizontal_distance=500, **corrections
    )
    number = job.append(level).number
    assert job.results.sights[number].distance == pytest.approx(500.0144, abs=1e-6)


def test_an_angle_alone_gives_the_height_of_a_known_position(job):
    give(job, "A", "B")
    job.append(Control(name="Q", east=TRUTH["Q"].east, north=TRUTH["Q"].north))
    oriented(job).sight("Q", distance=False)
    assert error_of(job.results, "Q") < 1e-4


def test_a_height_given_later_leaves_a_files_station_where_it_is(job):
    job.append(Control(name="A", east=1000.0, north=2000.0, in_order=True))
    give(job, "B")
    oriented(job).sight("P")
    job.append(Control(name="A", height=100.0))
    assert error_of(job.results, "P") < 1e-4


def test_faces_stay_paired_where_a_zenith_angle_is_switched_off(job):
    give(job, "A", "B")
    tripod = oriented(job, world={"collimation": 40 * ARCSECOND})
    tripod.sight("B", face=2, role="backsight")
    for face in (1, 1, 2):
        tripod.sight("Q", face, switched_off=("zenith",))
    true = TRUTH["Q"].east, TRUTH["Q"].north
    assert job.results.position_of("Q") == pytest.approx(true, abs=2e-4)
    assert adjust(whole_network(job.results), partial=True).points["Q"].position == pytest.approx(
        true, abs=2e-4
    )


def test_a_sight_in_face_two_with_no_zenith_angle_is_turned_to_face_one(job):
    give(job, "A")
    setup = job.append(Setup(station="A", orientation="circle"))
    job.append(Sight(setup=setup.id, target="E", hz=1.5 * math.pi, horizontal_distance=10, face=2))
    assert job.results.position_of("E") == pytest.approx((1010, 2000))


def test_a_setup_off_the_grid_is_warned_of(job):
    job.append(replace(job.settings, crs=grid_for("EPSG:32632").wkt))
    for east, is_off in ((500_000, False), (50_000_000, True)):
        truth = {n: Position(east + p.east, 5e6 + p.north, p.height) for n, p in TRUTH.items()}
        give(job, "A", "B", truth=truth)
        oriented(job, truth=truth)
        said = " ".join(warnings_of(job.results.state.current_setup))
        assert ("outside the area" in said) == is_off
    assert "outside the area" in judge_station(job.results.state.current_setup, job.results).text
