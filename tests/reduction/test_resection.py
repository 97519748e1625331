"""Stations and points that need least squares, against the simulator's truth."""

import math

import pytest
from msgspec.structs import replace

from fieldlog.geodesy.grid import grid_for
from fieldlog.job.corrections.parse import Amendment
from fieldlog.journal.entries import Control
from fieldlog.reduction.station_checks import judge_station
from simulators import Position
from tests.helpers import TRUTH, Tripod, error_of, give, oriented


def resect(job, names, station="P", truth=TRUTH, **options):
    tripod = Tripod(job, station, truth)
    return tripod, [tripod.sight(name, role="backsight", **options) for name in names]


def verdict(job):
    return judge_station(job.results.state.current_setup, job.results)


@pytest.mark.parametrize(
    ("names", "options"), [("BC", {}), ("BC", {"face": 2}), ("BCD", {"distance": False})]
)
def test_the_least_that_fixes_a_station(job, names, options):
    give(job, *names)
    resect(job, names, **options)[0].sight("Q")
    assert max(error_of(job.results, name) for name in "PQ") < 2e-4
    assert verdict(job).ok is (None if len(names) == 3 else True)


def test_a_wrong_prism_is_named_and_its_correction_moves_the_survey(job):
    give(job, *"ABCDN")
    tripod, _ = resect(job, "ABDN")
    wrong = tripod.sight("C", role="backsight", prism_constant=0.034)
    tripod.sight("Q")
    assert "distance to C is 34 mm long" in verdict(job).text
    assert error_of(job.results, "Q") > 0.002
    job.append_all(Amendment({"prism_constant": 0.0}, "test").of([wrong], job.results))
    assert verdict(job).ok and error_of(job.results, "Q") < 2e-4


def test_the_danger_circle_is_refused_by_name(job):
    turns = {"A": 0.3, "B": 1.5, "C": 2.6, "S": 4.6}
    truth = {n: Position(500 * math.sin(t), 500 * math.cos(t), 10.0) for n, t in turns.items()}
    give(job, *"ABC", truth=truth)
    resect(job, "ABC", "S", truth, distance=False)
    assert job.results.position_of("S") is None
    assert "danger circle" in verdict(job).text


def test_a_benchmark_outranks_the_stations_own_height(job):
    give(job, "B")
    job.append_all(
        [Control(name="A", east=1000.0, north=2000.0, height=77.0), Control(name="N", height=101.2)]
    )
    tripod = oriented(job)
    tripod.sight("P")
    tripod.sight("N", role="benchmark")
    assert error_of(job.results, "P") < 1e-4


def test_a_spire_is_intersected_and_each_new_ray_counts(job):
    give(job, *"ABC")
    oriented(job).sight("Q", distance=False, pole=0.0)
    assert "Q" not in job.results.points
    oriented(job, "C", "A").sight("Q", distance=False, pole=0.0)
    assert error_of(job.results, "Q") < 2e-4
    oriented(job, "B", "C").sight("Q", distance=False, pole=0.0)
    assert len(job.results.points["Q"].position_from.solution.sights) == 6


def test_distances_go_from_the_ground_to_the_grid(job):
    # Transverse Mercator's series, 180 km from the meridian and 2,100 m up.
    scale = 0.9996 * (1 + (180_000 / 0.9996 / 6_379_000) ** 2 / 2) * 6_370_000 / 6_372_100
    truth = {
        n: Position(679_000 + p.east, 5_098_000 + p.north, 2000 + p.height)
        for n, p in TRUTH.items()
    }
    give(job, "A", "B", truth=truth)
    oriented(job, truth=truth, world={"grid_scale": scale}).sight("C")
    assert error_of(job.results, "C", truth=truth) > 0.05
    job.append(replace(job.settings, crs=grid_for("EPSG:32632").wkt))
    assert error_of(job.results, "C", truth=truth) < 0.001
    job.append(replace(job.settings, crs="", scale_factor=scale))
    assert error_of(job.results, "C", truth=truth) < 0.0002
