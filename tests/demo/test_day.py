from contextlib import closing
from datetime import timedelta
from pathlib import Path

import pytest

from drivers import INSTRUMENTS
from fieldlog.demo.day import work_day
from fieldlog.demo.opening import open_demo
from fieldlog.demo.working import sight
from fieldlog.errors import InputError
from fieldlog.job.integrity import check_job
from fieldlog.job.job import Job
from fieldlog.reports.verification import verify
from fieldlog.routines.setup.steps import Backsight
from tests.helpers import MORNING, SETTINGS

PATH = Path("day.fieldlog")


@pytest.mark.parametrize(
    ("seed", "instrument"),
    list(enumerate((name for name, kind in INSTRUMENTS.items() if not kind.is_level), 1)),
)
def test_the_day_ends_within_20_mm_and_replays(seed, instrument):
    with closing(
        open_demo(PATH, instrument, seed, instant=True, start=MORNING + timedelta(hours=5 * seed))
    ) as demo:
        assert 0 < work_day(demo).worst_error < 0.020
        assert verify(demo.field.job).differences == []
    assert check_job(PATH).faults == []


def test_a_reopened_demo_still_stands_on_its_station(worked):
    with closing(open_demo(worked, seed=7, instant=True)) as demo:
        backsight = Backsight(demo.field)
        aim = backsight.target()
        assert backsight.record(aim, sight(demo, aim)).verdict.ok


def test_a_real_job_is_never_used_for_the_demo():
    Job.create(PATH, SETTINGS).close()
    with pytest.raises(InputError, match="real job"):
        open_demo(PATH)
