"""Jobs as each format version wrote them.

These files are never made anew: add one for a new format.
"""

import shutil
import sqlite3
from contextlib import closing
from pathlib import Path
from typing import get_args

import pytest

from fieldlog.job.job import Job
from fieldlog.journal.entries import AnyEntry
from fieldlog.journal.file_format import FORMAT_VERSION
from tests.helpers import run, run_json

HERE = Path(__file__).parent


def stored(path, query):
    with closing(sqlite3.connect(path)) as db:
        return db.execute(query).fetchall()


@pytest.mark.parametrize("version", range(1, FORMAT_VERSION + 1))
def test_an_old_job_opens_whole_checks_and_replays(version):
    path = Path(shutil.copy(HERE / f"format-{version}.fieldlog", "old"))
    points = stored(path, "SELECT name, east, north, height FROM points")
    ids = stored(path, "SELECT id FROM journal ORDER BY number")
    with Job.open(path) as job:
        assert [(record.id,) for record in job.records[: len(ids)]] == ids
        now = {p.name: (p.east, p.north, p.height) for p in job.results.points.values()}
    assert len(now) > 50
    assert now == {name: pytest.approx(tuple(place), abs=1e-4) for name, *place in points}
    # If this fails after a change to the reduction, raise the version: that renews the tables.
    assert run_json("check old")["ok"]
    assert run_json("replay old --verify")["differences"] == []
    assert "second-crew" in run("journal old").stdout
    run("log old --day 2026-12-18 -o old.html")


def test_the_latest_one_uses_every_kind_of_entry():
    with Job.read(Path(shutil.copy(HERE / f"format-{FORMAT_VERSION}.fieldlog", "old"))) as job:
        assert {type(record.entry) for record in job.records} == set(get_args(AnyEntry))
