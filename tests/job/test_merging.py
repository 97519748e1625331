import shutil
from pathlib import Path

import pytest
from msgspec.structs import replace

from fieldlog.demo.opening import open_demo
from fieldlog.errors import InputError
from fieldlog.job.amending import Amendment
from fieldlog.job.entries import Control
from fieldlog.job.job import Job
from fieldlog.job.merging import prepare_merge
from tests.helpers import SETTINGS, error_of, give, oriented, run_json


@pytest.fixture
def crews():
    with (
        Job.create(Path("ours"), SETTINGS) as ours,
        Job.create(Path("theirs"), replace(SETTINGS, name="B", operator="crew B")) as theirs,
    ):
        for job in (ours, theirs):
            give(job, "A", "B")
        yield ours, theirs


def merge(ours, theirs):
    merged = prepare_merge(ours, theirs)
    if merged.draft:
        ours.commit(merged.draft)
    return merged


def test_a_name_that_both_crews_counted_to_is_kept_apart_with_all_that_hangs_on_it(crews):
    ours, theirs = crews
    own = oriented(ours)
    own.sight("P", target="1")
    wrong = oriented(theirs, "B", "A").sight("N", target="x")
    theirs.append_all(Amendment({"name": "1"}, "test").of([wrong], theirs.results))
    tripod = oriented(theirs, "N", "A")
    theirs.append_all(Amendment({"name": "1"}, "test").of([tripod.record], theirs.results))
    tripod.sight("Q")
    assert merge(ours, theirs).renames == {"1": "1 theirs"}
    results = ours.results
    assert (
        max(error_of(results, "1", "P"), error_of(results, "1 theirs", "N"), error_of(results, "Q"))
        < 1e-4
    )
    assert (results.settings.name, results.current_setup.record.id) == ("Test", own.record.id)
    shot = results.sighted["Q"][0].record
    assert (shot.operator, shot.origin) == ("crew B", theirs.id)

    count = len(ours.records)
    assert merge(ours, theirs).entries == 0 and len(ours.records) == count
    oriented(theirs, "Q", "N").sight("N", target="1")
    tripod.sight("D")
    merge(ours, theirs)
    assert error_of(ours.results, "D") < 1e-4 and len(ours.results.sighted["1"]) == 1


def test_our_control_stays_and_the_clash_is_reported(crews):
    ours, theirs = crews
    theirs.append(Control(name="B", east=1100.02, north=2150.0, height=103.0))
    assert "Their B is 0.020 m from ours" in merge(ours, theirs).warnings[0]
    assert error_of(ours.results, "B") == 0


def test_jobs_on_different_scales_are_refused(crews):
    ours, theirs = crews
    theirs.append(replace(theirs.settings, scale_factor=0.9996))
    with pytest.raises(InputError, match="same grid or scale"):
        prepare_merge(ours, theirs)


def test_a_whole_day_merges_into_an_empty_copy_and_still_verifies(worked):
    open_demo(Path("base")).close()
    shutil.copy("base", "copy")
    assert run_json("merge base copy")["entries"] == 0
    assert run_json(f"merge base {worked.name}")["renames"] == {}
    assert run_json("replay base --verify")["differences"] == [] and run_json("check base")["ok"]
    assert len(run_json("points base")["points"]) == len(
        run_json(f"points {worked.name}")["points"]
    )
