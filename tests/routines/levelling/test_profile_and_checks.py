"""A level line's profile, and the checks that stop a wrong book."""

from pathlib import Path

import pytest

from fieldlog.job.job import Job
from fieldlog.routines.levelling.book import profile_of, stations_along
from tests.by_hand import JOB, Book, printed, says
from tests.formats.made_up import dini
from tests.helpers import import_text
from tests.routines.levelling.test_level_book import READINGS, level_book, run_line


def test_the_profile_puts_each_turning_point_at_the_sum_of_the_sights_to_it():
    with Book() as book:
        line = run_line(book, READINGS)
    with Job.read(JOB) as job:
        run, units = job.results.level_runs[line], job.settings.units
    distances, heights, names = zip(*stations_along(run), strict=True)
    assert names == ("BM", "TP1", "END")
    assert distances == pytest.approx((0, 30 + 20, 50 + 52 + 58))
    assert heights == pytest.approx((100, 100.7, 101.24))
    says(profile_of(run, units).caption, "Profile over 160.0 m")


def test_the_arithmetic_check_fails_where_the_line_goes_on_from_a_higher_side_shot():
    readings = [
        (1, "back", "BM", 1.5, 30),
        (1, "intermediate", "K", 0.3, 12),  # 0.5 above the turning point.
        (1, "fore", "TP1", 0.8, 20),
        (2, "back", "K", 1.9, 52),
        (2, "fore", "END", 1.36, 58),
    ]
    says(level_book(readings), "ΣB 3.4000 − ΣF 2.1600 = +1.2400, but last − first is +1.7400.")


def test_a_line_is_judged_with_the_link_that_is_made_as_it_is_accepted():
    with Book() as book:
        book.points(BM2=(None, None, 100.68))
        run_line(book, READINGS[:3])
    with Job.read(JOB) as job:
        (run,) = job.results.level_runs.values()
    refusal = printed(f"levels {JOB} --line {run.number} --link TP1=BM2 --accept", 1)
    says(refusal, "Out of tolerance: it closes to +0.0200")


def test_without_distances_the_limit_is_by_setups():
    Path("book.csv").write_text("point,backsight,foresight\nA,2.0,\nB,,1.2\n", encoding="utf-8")
    says(printed("calc level book.csv --tolerance 20"), "apply: the limit is 5 mm √setups.")


def one_setup(start, end, recorded):
    """A DiNi's records of a line that rises 0.800 from H 100."""
    readings = [(start, {"Rb": 2.0}), (end, {"Rf": 1.2}), (end, {"Z": recorded})]
    return ["Start-Line BF", (start, {"Z": 100.0}), *readings, "End-Line"]


def test_a_file_of_two_lines_is_not_reduced_as_one():
    records = one_setup("A", "B", 100.8) + one_setup("C", "D", 100.8)
    Path("book.dat").write_text(dini(records), encoding="utf-8")
    says(printed("calc level book.dat", 1), "book.dat has 2 level lines, not one.")


@pytest.mark.parametrize("recorded", [100.795, 100.805])
def test_a_recorded_level_stands_whether_the_readings_give_more_or_less(job, recorded):
    import_text(job, dini(one_setup("A", "B", recorded)))
    (run,) = job.results.level_runs.values()
    assert run.staffs[-1].height == pytest.approx(recorded)
