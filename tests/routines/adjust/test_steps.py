"""Adjusting the demo's day, and accepting it."""

import math

import pytest

from fieldlog.demo import site
from fieldlog.errors import InputError
from fieldlog.field.session import FieldSession
from fieldlog.job import corrections
from fieldlog.job.job import Job
from fieldlog.reduction import reduce
from fieldlog.routines import findings_of
from fieldlog.routines.adjust import steps as adjusting
from tests.helpers import run_json


def test_the_job_is_adjusted_a_suspect_switched_off_and_the_acceptance_undone(worked):
    with Job.open(worked) as job:
        field, truth = FieldSession(job), site.TRAVERSE["T3"]
        adjusting.undo_adjustment(field)
        before = job.results.points["T3"]
        wrong = [s for s in job.results.live_sights() if (s.station, s.raw.target) == ("T4", "T3")]
        field.append(
            *corrections.correct([s.record for s in wrong], {"prism_constant": 0.004}, "test")
        )
        suspect = adjusting.adjust_job(job.results).adjusted.suspects[0].observation
        assert (suspect.station, suspect.target, suspect.kind) == (
            "T4",
            "T3",
            "horizontal_distance",
        )
        adjusting.switch_off(field, suspect)
        adjusted = adjusting.adjust_job(job.results)
        assert {o.kind for o in adjusted.network.observations} >= {
            "bearing",
            "height_difference",
            "zenith",
        }
        adjusting.accept_adjustment(field, adjusted)
        assert math.dist(job.results.position_of("T3"), (truth.east, truth.north)) < 0.004
        assert job.results.position_of("T3") == pytest.approx(
            adjusted.adjusted.points["T3"].position, abs=1e-6
        )
        assert reduce(job.records).position_of("T3") != before.position
        with pytest.raises(InputError, match="free network"):
            adjusting.accept_adjustment(field, adjusting.adjust_job(job.results, free=True))
    assert run_json(f"adjust {worked.name} --side T3,T4")["suspects"] == []


def test_an_acceptance_keeps_codes_and_turns_no_sight_into_a_check_on_itself(worked):
    with Job.read(worked) as job:
        results = job.results
    nail, first = results.points["15"], results.names.sighted["15"][0]
    assert (nail.source.method, nail.code) == ("adjusted", "nail")
    assert (first.use, first.differences) == ("new", None)
    verdicts = [findings_of(task, results).verdict.text for task in results.tasks.values()]
    assert not [said for said in verdicts if "known rise" in said or ": ." in said]
