import pytest

from fieldlog.job.job import Job
from fieldlog.journal.entries import Correction
from fieldlog.reduction import readings as means
from fieldlog.reports.replay import Replay, choose_session
from fieldlog.reports.verification import verify
from tests.helpers import tamper

A_SHOT = "json_extract(body, '$.target') = '2'"


def differences(path):
    with Job.read(path) as job:
        return {(found.target, found.quantity) for found in verify(job).differences}


def test_a_day_verifies_and_the_file_is_not_written(worked):
    before = worked.read_bytes()
    with Job.read(worked) as job:
        found = verify(job)
    assert found.readings > 30 and found.differences == []
    assert worked.read_bytes() == before


def test_verify_fails_on_a_reading_that_its_bytes_do_not_give(worked):
    tamper(
        worked,
        f"UPDATE journal SET body = json_set(body, '$.slope_distance', 25.0) WHERE {A_SHOT}",
    )
    assert {("2", "slope_distance"), ("2", "east")} <= differences(worked)


def test_verify_fails_on_lost_bytes(worked):
    tamper(worked, f"UPDATE journal SET wire = NULL WHERE {A_SHOT}")
    assert differences(worked) == {("2", "reading")}


def test_verify_fails_when_the_arithmetic_changes(worked, monkeypatch):
    monkeypatch.setattr(means, "corrected_distance", lambda sight, distance: distance)
    assert ("2", "east") in differences(worked)


def test_stepping_back_shows_a_point_as_it_was_before_its_correction(worked):
    with Job.read(worked) as job:
        replay = Replay(job, choose_session(job, None))
        steps = replay.session.steps
        at = next(index for index, step in enumerate(steps) if isinstance(step.entry, Correction))
        replay.seek(at)
        corrected = replay.results.points["15"].height
        replay.seek(at - 1)
        assert replay.results.points["15"].height - corrected == pytest.approx(0.35)
        replay.seek(0)
        assert replay.results.points == {}
