"""What an acceptance covers, and what it must leave alone."""

import math

import pytest

from fieldlog.journal.entries import (
    AdjustmentAccepted,
    Compass,
    Control,
    Oriented,
    Traverse,
    TraverseAccepted,
)
from fieldlog.reduction import reduce
from fieldlog.routines.adjust.steps import adjust_job
from tests.helpers import TRUTH, Tripod, error_of, give, import_text, oriented, warnings_of
from tests.job.levels import Line


def test_a_line_that_failed_is_left_out_of_the_adjustment_until_it_is_accepted(job):
    give(job, "A", "B")
    oriented(job).sight("N")
    oriented(job, "N", "A").sight("Q")
    line = Line(job, "A", "N", "B", error=0.012, name="L1")
    adjusted = adjust_job(job.results).adjusted
    assert adjusted.points["N"].height == pytest.approx(101.2, abs=1e-4)
    assert any("Level line L1" in warning for warning in adjusted.warnings)
    job.append(AdjustmentAccepted())
    assert error_of(job.results, "Q") < 1e-4
    line.accept()
    adjusted = adjust_job(job.results).adjusted
    assert adjusted.points["N"].height > 101.202
    assert not any("L1" in warning for warning in adjusted.warnings)


def test_readings_after_an_accepted_adjustment_are_no_part_of_it(job):
    give(job, "A", "B")
    oriented(job).sight("N")
    oriented(job, "N", "A").sight("Q")
    line = Line(job, "A", "TP1")
    job.append(AdjustmentAccepted())
    line.go_to("N", error=0.05)
    assert error_of(reduce(job.records), "Q") < 1e-4


def test_a_line_that_goes_on_after_its_acceptance_needs_another(job):
    give(job, "A", "B")
    oriented(job).sight("N")
    line = Line(job, "A", "N").accept()
    line.go_to("B", error=0.05)
    assert error_of(job.results, "N") < 1e-4
    assert job.results.level_runs[line.record.id].accepted is None
    line.accept()
    assert job.results.height_of("N") == pytest.approx(101.225)


def test_a_later_point_does_not_take_the_height_of_an_accepted_turning_point(job):
    give(job, "A", "B")
    Line(job, "A", "TP1", "TP2", "N", "B").link("N").accept()
    oriented(job).sight("Q", target="TP1")
    job.append(Control(name="TP2", east=0.0, north=0.0, height=55.0))
    assert error_of(job.results, "TP1", "Q") < 1e-4
    assert job.results.height_of("N") == pytest.approx(101.2)


def test_a_shot_far_from_the_height_of_its_name_is_warned_of(job):
    give(job, "A", "B")
    Line(job, "A", "N").link("N").accept()
    oriented(job).sight("Q", target="N")
    assert "2.800 m above" in warnings_of(job.results.state.current_setup)[0]


def test_a_start_height_gives_way_once_a_benchmark_is_reached(job):
    give(job, "A", "B")
    Line(job, "N", "P", start_height=101.21).link("N").link("P").accept()
    oriented(job).sight("C")
    job.append(AdjustmentAccepted())
    Line(job, "A", "P").accept()
    assert [job.results.height_of(name) for name in "NP"] == pytest.approx([101.2, 98.4])


@pytest.mark.parametrize("times", [1, 2])
def test_a_resected_circle_keeps_its_orientation_once_its_station_is_adjusted(job, times):
    give(job, *"ABC")
    tripod = Tripod(job, "P", orientation="circle")
    for name in "ABCQ":
        tripod.sight(name)
    for _ in range(times):
        job.append(AdjustmentAccepted())
    assert error_of(job.results, "Q") < 2e-4


BOOK = """station,target,hz,horizontal_distance
S,T,0 00 00,100
S,K,90 00 00,30
T,S,0 00 00,100
T,L,90 00 00,40
"""


def test_an_adjusted_survey_on_an_assumed_origin_stays_whole_and_moves_to_its_control(job):
    import_text(job, BOOK)
    job.append(AdjustmentAccepted())
    points = job.results.points
    places = [points[name].position for name in "STKL"]
    assert places == [pytest.approx(at, abs=1e-6) for at in [(0, 0), (0, 100), (30, 0), (-40, 100)]]
    assert all(point.source.assumed for point in points.values())
    import_text(job, "name,east,north\nS,500,500\nT,600,500\n", "control.csv")
    assert job.results.position_of("K") == pytest.approx((500, 470))


def north_found(job, tripod):
    """A true bearing for the mark B, as the sky gives it."""
    station = TRUTH[tripod.record.entry.station]
    true = math.atan2(TRUTH["B"].east - station.east, TRUTH["B"].north - station.north)
    found = {"magnetic": true, "declination": 0.0, "sigma": 1e-5, "source": "test"}
    task = job.append(Compass(station=tripod.record.entry.station, mark="B", **found))
    tripod.sight("B", distance=False, role="mark", task=task.id)
    job.append(Oriented(task=task.id))


@pytest.mark.parametrize(
    "how", [{"orientation": "bearing", "bearing": 0.0}, {"orientation": "circle"}]
)
def test_north_from_the_sky_replaces_a_provisional_bearing_everywhere(job, how):
    give(job, "A")
    tripod = Tripod(job, "A", backsight="B", **how)
    tripod.sight("B", role="backsight", distance=False)
    north_found(job, tripod)
    tripod.sight("N")
    tripod.sight("C", distance=False, pole=0.0)
    second = oriented(job, "N", "A")
    second.sight("C", distance=False, pole=0.0)
    second.sight("Q")
    assert max(error_of(job.results, name) for name in "NCQ") < 2e-4
    job.append(AdjustmentAccepted())
    assert max(error_of(job.results, name) for name in "NCQ") < 2e-4


def test_a_traverse_starts_from_north_by_the_sky_and_not_the_provisional_bearing(job):
    give(job, "A")
    tripod = oriented(job, orientation="bearing", bearing=0.0)
    north_found(job, tripod)
    tripod.sight("N")
    oriented(job, "N", "A").sight("Q")
    task = job.append(Traverse(name="T", route=tuple("BANQ"), ending="open", is_observed=False))
    job.append(TraverseAccepted(traverse=task.id, method="compass-rule"))
    assert error_of(job.results, "Q") < 2e-4


def test_a_line_through_a_point_that_the_line_before_it_gave_is_adjusted_with_it(job):
    give(job, *"ABCD")
    Line(job, "A", "N", "P", "B").link("N").link("P").accept()
    Line(job, "C", "N", "D", error=0.06).accept()
    # N is one setup from A, C and D, and two from B. Only the way from D is wrong, by +0.060.
    expected = TRUTH["N"].height + 0.060 / (1 + 1 + 1 + 1 / 2)
    assert job.results.height_of("N") == pytest.approx(expected, abs=1e-5)
    assert reduce(job.records).height_of("N") == pytest.approx(expected, abs=1e-5)
