"""Where a list of pegs is taken up again."""

from drivers import Reading
from fieldlog.field.raw_reading import RawReading
from fieldlog.field.session import FieldSession
from fieldlog.job.job import Job
from fieldlog.routines.stakeout.steps import Stakeout, unfinished
from tests.by_hand import JOB, Book, dms


def test_a_job_that_is_closed_as_a_peg_is_stored_goes_on_at_the_next():
    with Book() as book:
        book.set_up_on_s()
        book.points(P1=(1000, 2020, 99.7), P2=(1000, 2030, 99.7), P3=(1000, 2040, 99.7))
    with Job.open(JOB) as job:
        stakeout = Stakeout(FieldSession(job), ["P1", "P2", "P3"])
        on_the_peg = Reading(hz=dms(290), zenith=dms(90), slope_distance=20)
        stakeout.record(stakeout.target(), RawReading(on_the_peg, "manual"))
        stakeout.store()
    with Job.open(JOB) as job:
        assert unfinished(FieldSession(job)) == "Go on at P2, 2 of 3"
