import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from fieldlog.errors import StorageError
from fieldlog.job.integrity import check_job
from fieldlog.job.job import Job
from fieldlog.journal.entries import Note
from tests.helpers import SETTINGS, error_of, give, oriented, tamper

PATH = Path("job.fieldlog")


@pytest.fixture
def on_disk():
    with Job.create(PATH, SETTINGS) as job:
        give(job, "A", "B")
        job.tripod = oriented(job)
        job.tripod.sight("P")
        yield job


def test_a_copy_taken_between_shots_holds_every_shot(on_disk):
    with Job.read(Path(shutil.copy(PATH, "copy.fieldlog"))) as copy:
        assert error_of(copy.results, "P") < 1e-4


def test_a_closed_job_is_one_file():
    Job.create(PATH, SETTINGS).close()
    assert [path.name for path in Path().glob("job*")] == ["job.fieldlog"]


def test_results_stand_in_plain_tables(on_disk):
    with closing(sqlite3.connect(PATH)) as db:
        assert db.execute(
            "SELECT east, north FROM points WHERE name = 'P'"
        ).fetchone() == pytest.approx((1030, 2040))


@pytest.mark.parametrize("statement", ["UPDATE journal SET operator = 'x'", "DELETE FROM journal"])
def test_the_journal_is_append_only(on_disk, statement):
    with (
        closing(sqlite3.connect(PATH)) as db,
        pytest.raises(sqlite3.IntegrityError, match="append-only"),
    ):
        db.execute(statement)


def test_a_second_writer_is_refused_and_a_reader_is_not(on_disk):
    with pytest.raises(StorageError, match="another fieldlog"):
        Job.open(PATH)
    with Job.read(PATH) as reader, pytest.raises(StorageError, match="reading only"):
        reader.append(Note(text="no"))


@pytest.mark.parametrize(
    ("statement", "fault"),
    [
        (
            "UPDATE journal SET body = replace(body, '1.8', '1.9') WHERE number = 7",
            "Entry 7 was changed",
        ),
        ("DELETE FROM journal WHERE number = 4", "missing from the journal before entry 5"),
        ("DELETE FROM journal WHERE number = 7", "should not end at entry 6"),
        (
            "UPDATE points SET east = east + 0.001 WHERE name = 'P'",
            "points differs from the journal at P",
        ),
        ("DROP TABLE sights", "sights is missing"),
    ],
)
def test_check_finds_each_kind_of_edit(on_disk, statement, fault):
    assert check_job(PATH).faults == []
    tamper(PATH, statement)
    assert fault in " ".join(check_job(PATH).faults)


def test_a_newer_format_and_a_stranger_are_refused_untouched(on_disk):
    on_disk.close()
    tamper(PATH, "PRAGMA user_version = 99")
    other = Path("other.db")
    with closing(sqlite3.connect(other)) as db:
        db.execute("CREATE TABLE t (a)")
    for path, message in ((PATH, "Upgrade fieldlog"), (other, "not a fieldlog job")):
        before = path.read_bytes()
        with pytest.raises(StorageError, match=message):
            Job.open(path)
        assert path.read_bytes() == before


def test_a_shot_that_the_disk_refuses_is_not_in_the_results(on_disk):
    pages = on_disk._db.execute("PRAGMA page_count").fetchone()[0]
    on_disk._db.execute(f"PRAGMA max_page_count = {pages}")
    with pytest.raises(StorageError, match="disk is full"):
        on_disk.tripod.sight("Q", note="x" * 50_000)
    assert "Q" not in on_disk.results.points
    on_disk._db.execute("PRAGMA max_page_count = 100000")
    on_disk.tripod.sight("Q")
    assert error_of(on_disk.results, "Q") < 1e-4
    assert check_job(PATH).faults == []


def test_an_upgrade_rebuilds_the_tables_and_reports_what_moved(on_disk):
    on_disk.close()
    tamper(
        PATH,
        "UPDATE job SET computed_by = '0.0'",
        "UPDATE points SET height = height - 0.02 WHERE name = 'P'",
    )
    with Job.open(PATH) as job:
        assert "P moves H +0.020" in job.notices[0]
    assert check_job(PATH).faults == []
