"""The process is killed at random moments. FIELDLOG_KILLS sets how often, for a long run."""

import asyncio
import os
import random
import shutil
import sqlite3
import subprocess
import sys
import time
from collections import Counter
from contextlib import closing
from pathlib import Path

from fieldlog.demo.opening import open_demo
from fieldlog.job.integrity import check_job
from fieldlog.job.job import Job
from fieldlog.journal import file_format
from fieldlog.journal.sqlite.backups import backup_folder
from fieldlog.reports.verification import verify
from fieldlog.routines.detail.steps import Survey
from tests.job import killed_worker
from tests.tui.breaks import reopens_asking

ROOT = Path(__file__).parents[2]
KILLS = int(os.environ.get("FIELDLOG_KILLS", "8"))


def killed(work, path, chance, heard):
    """What it acknowledged.

    It is let do `heard` things first, so that there is something to lose.
    """
    command = [sys.executable, "-m", killed_worker.__name__, work, path.resolve()]
    command.append(str(chance.random()))
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, cwd=ROOT) as worker:
        assert worker.stdout.readline() == "ready\n"
        lines = [worker.stdout.readline() for _ in range(heard)]
        time.sleep(chance.uniform(0, 0.03 if work == "migrate" else 0.1))
        worker.kill()
        lines += worker.stdout.readlines()
    assert all(lines)
    return [line.split() for line in lines if line.endswith("\n")]


def test_whatever_was_acknowledged_outlives_a_kill(monkeypatch):
    chance = random.Random(7)
    for turn in range(KILLS):
        path, work = Path(f"job{turn // 20}"), ("log", "amend", "take_in", "migrate")[turn % 4]
        if work == "migrate":
            check_migration(Path(shutil.copy(path, f"old{turn}")), chance, monkeypatch)
            continue
        said = killed(work, path, chance, heard=1)
        assert check_job(path).faults == []
        with Job.read(path) as job:
            results = job.results
            codes = Counter(p.code for p in results.points.values() if p.code.startswith("L"))
            assert set(codes.values()) <= {killed_worker.LISTED}
            for kind, key, value in said:
                if kind == "sight":
                    assert results.sights[int(key)].raw.hz == float(value)
                elif kind == "entry":
                    assert job.records[int(key) - 1].id == value
                else:
                    assert key in codes
            assert verify(job).differences == []
        if work == "log":
            with closing(open_demo(path, instant=True)) as demo:
                last = list(results.sights.values())[-1].raw.target
                assert int(Survey(demo.field).name) > int(last)
                assert demo.field.results.state.current_setup.is_solved


def test_a_day_that_is_killed_reopens_at_the_reading_that_was_due():
    chance = random.Random(11)
    for turn in range(KILLS // 4):
        path = Path(f"day{turn}")
        number, *words = killed("day", path, chance, heard=chance.randrange(1, 110))[-1]
        checked = check_job(path)
        assert checked.faults == [] and checked.entries >= int(number)
        # Or else it had gone on, and had not yet said what it was waiting for.
        asked = " ".join(words) if checked.entries == int(number) else ""
        asyncio.run(reopens_asking(path, asked))


def check_migration(path, chance, monkeypatch):
    entries = check_job(path).entries
    said = killed("migrate", path, chance, heard=0)
    with monkeypatch.context() as patch:
        patch.setattr(file_format, "FORMAT_VERSION", 3)
        assert (check_job(path).entries, check_job(path).faults) == (entries, [])
    with closing(sqlite3.connect(path)) as db:
        (version,) = db.execute("PRAGMA user_version").fetchone()
        copies = db.execute("SELECT 1 FROM sqlite_master WHERE name = 'copies'").fetchall()
    assert (version, len(copies)) in ([(3, 1)] if said else [(2, 0), (3, 1)])
    if version == 3:
        assert check_job(backup_folder(path) / "format-2.fieldlog").entries == entries
