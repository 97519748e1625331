import pytest

from fieldlog.errors import InputError
from fieldlog.job import corrections, previews
from fieldlog.job.amending import Amendment
from fieldlog.job.entries import Control
from tests.helpers import Tripod, error_of, give, oriented


def amend(job, records, **changes):
    job.append_all(Amendment(changes, "test").of(records, job.results))


def test_a_pole_height_reaches_the_next_setup_and_is_previewed(job):
    give(job, "A", "B")
    wrong = oriented(job).sight("N", pole=2.15, target_height=3.0)
    oriented(job, "N", "A").sight("Q")
    entries = Amendment({"target_height": 2.15}, "not raised").of([wrong], job.results)
    moved = previews.preview(job, entries).moved
    assert {m.name: round(m.shift[2], 4) for m in moved} == {"N": 0.85, "Q": 0.85}
    assert error_of(job.results, "Q") == pytest.approx(0.85, abs=1e-4)
    job.append_all(entries)
    assert error_of(job.results, "Q") < 1e-4


def test_a_prism_constant_goes_to_every_sight_of_a_setup(job):
    give(job, "A", "B")
    tripod = oriented(job)
    tripod.sight("P", prism_constant=-0.03)
    tripod.sight("Q", prism_constant=-0.03)
    assert error_of(job.results, "Q") == pytest.approx(0.03, abs=1e-4)
    amend(job, [tripod.record], prism_constant=0.0)
    assert max(error_of(job.results, name) for name in "PQ") < 1e-4


def test_a_misnamed_backsight(job):
    give(job, "A", "B", "C")
    tripod = Tripod(job, "A", backsight="B")
    tripod.sight("C", target="B", role="backsight")
    tripod.sight("P")
    assert error_of(job.results, "P") > 10
    amend(job, [tripod.record], backsight="C")
    assert error_of(job.results, "P") < 1e-4


def test_an_unoriented_circle_is_oriented_on_a_sight_that_it_has(job):
    give(job, "A", "B")
    tripod = Tripod(job, "A", orientation="circle")
    tripod.sight("P")
    tripod.sight("B")
    amend(job, [tripod.record], backsight="B")
    assert error_of(job.results, "P") < 1e-4


def test_a_control_coordinate(job):
    give(job, "A")
    job.append(Control(name="B", east=1010.0, north=2150.0))
    oriented(job).sight("P")
    amend(job, corrections.control_records(job.results, "B"), east=1100.0)
    assert error_of(job.results, "P") < 1e-4


def test_a_renamed_point_keeps_what_was_built_on_it(job):
    give(job, "A", "B")
    shot = oriented(job).sight("N")
    oriented(job, "N", "A").sight("Q")
    oriented(job, "Q", "N").sight("P")
    amend(job, [shot], name="NAIL")
    assert "N" not in job.results.points
    assert max(error_of(job.results, "NAIL", "N"), error_of(job.results, "P")) < 1e-4


def test_voiding_a_setup_takes_its_points_and_restoring_returns_them(job):
    give(job, "A", "B")
    tripod = oriented(job)
    shot = tripod.sight("P")
    job.append_all(corrections.void(job.results, [tripod.record], "test"))
    assert "P" not in job.results.points
    with pytest.raises(InputError, match="restore that"):
        corrections.restore(job.results, [shot], "test")
    job.append_all(corrections.restore(job.results, [tripod.record], "test"))
    assert error_of(job.results, "P") < 1e-4


def test_a_correction_needs_a_reason_and_a_change(job):
    give(job, "A", "B")
    shot = oriented(job).sight("P")
    with pytest.raises(InputError, match="needs a reason"):
        Amendment({"code": "x"}, " ").of([shot], job.results)
    with pytest.raises(InputError, match="Nothing would change"):
        previews.preview(job, Amendment({"target_height": 1.8}, "same").of([shot], job.results))
