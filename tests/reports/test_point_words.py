"""Remarks on a point or a sight, which are made only where they are true."""

from fieldlog.journal.entries import AdjustmentAccepted
from tests.by_hand import JOB, Book, daily_log, dms, printed, says


def test_a_shot_from_known_points_is_polar_and_not_assumed():
    with Book() as book:
        book.set_up_on_s()
        book.sight("N", dms(290), 50)
    says(printed(f"points {JOB}"), "N 1000.000 2050.000 99.700 polar")


def test_a_prism_constant_that_the_instrument_applied_needs_no_remark():
    with Book() as book:
        book.set_up_on_s()
        book.sight("N", dms(290), 50, prism_constant=-0.03, applied_constant=-0.03)
    explained = printed(f"explain {JOB} N")
    says(explained, "prism -30 mm")
    assert "the instrument applied" not in explained


def test_a_check_says_so_only_once_its_point_has_been_adjusted():
    remark = "The point was adjusted after this sight."
    with Book() as book:
        book.set_up_on_s()
        book.sight("N", dms(290), 50)
        book.sight("N", dms(290), 50.004, role="check")
        book.set_up("N", backsight="S")
        book.sight("S", 0, 50, role="backsight", target_height=1.2)
        assert remark not in daily_log()
        book.add(AdjustmentAccepted())
    says(daily_log(), remark)


def test_the_least_movement_that_is_listed_names_its_axis():
    with Book() as book:
        book.set_up_on_s()
        book.sight("N", dms(290), 50)
    says(printed(f"amend {JOB} --point N --target-height 1.80007 --reason slip"), "N moves H")
