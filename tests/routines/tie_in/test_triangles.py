"""The checks of a tie-in, on triangles with sides of 3, 4 and 5."""

from fieldlog.journal.entries import TieIn
from tests.by_hand import Book, daily_log, says


def forward(errors, north=2400):
    truth = {"A": (1000, 2000), "B": (1300, 2000), "1": (1000, north), "2": (940, north + 80)}
    with Book() as book:
        book.points(A=(*truth["A"], None), B=(*truth["B"], None))
        task = book.add(TieIn(case="forward", known=("A", "B"), first="1", second="2", faces=1))
        for station, targets in (("A", "B 1"), ("B", "A 1"), ("1", "A B 2+")):
            book.observe(station, targets, truth, errors, task=task, role="backsight")
    return daily_log()


def auxiliary(errors, scale=1):
    truth = {
        "A": (1000, 2000),
        "B": (500, 2000),
        "P": (1000 + 60 * scale, 2000 + 80 * scale),
        "1": (1000, 2000 + 80 * scale),
        "2": (900, 2200),
    }
    with Book() as book:
        book.points(A=(*truth["A"], None), B=(*truth["B"], None))
        names = {"known": ("A", "B"), "first": "1", "second": "2", "auxiliary": "P"}
        task = book.add(TieIn(case="auxiliary", faces=1, **names))
        for station, targets in (("A", "B P 1"), ("P", "A 1+"), ("1", "A P+ 2+")):
            book.observe(station, targets, truth, errors, task=task, role="backsight")
    return daily_log()


def test_a_forward_intersection_gives_the_first_point_and_the_bearing_onward():
    log = forward({})
    says(
        log,
        "1 E 1000.000 1 N 2400.000 Bearing to 2 323°07'48\"",
        "The rays from A and B cut at 36°52'12\". ",
        "Good: position within",
    )
    assert "the result of entry" not in log


def test_a_triangle_may_misclose_by_the_limit_of_a_direction_times_root_three():
    says(forward({"B-1": -9}), 'The triangle A-B-1 closes to -9", limit 52".')
    assert "the result of entry" not in daily_log()


def test_rays_that_cut_at_under_30_degrees_are_poor():
    says(forward({}, north=2720), "cut at 22°37'12\": a poor cut")  # Sides of 5, 12 and 13.


def test_an_auxiliary_triangle_and_its_base():
    says(auxiliary({}), "Shortest side 60.000 m, smallest angle 36°52'12\". ")
    assert "the result of entry" not in daily_log()


def test_a_base_that_differs_there_and_back():
    says(auxiliary({"P-1+": 0.012}), "The base differs by 0.012 m there and back, limit 0.010.")
    says(daily_log(), "Needs attention: 2 doubts")


def test_a_side_under_50_m_makes_a_weak_triangle():
    says(auxiliary({}, 0.75), "Shortest side 45.000 m, smallest angle 36°52'12\": a weak triangle")


def test_a_triangle_that_closes_too_small_fails():
    says(forward({"B-1": -60}), '! The triangle A-B-1 closes to -60", limit 52".')


def test_a_triangle_has_no_shape_until_its_corners_are_placed():
    truth = {"A": (1000, 2000), "B": (500, 2000), "P": (1060, 2080), "1": (1000, 2080)}
    with Book() as book:
        book.points(A=(*truth["A"], None), B=(*truth["B"], None))
        names = {"known": ("A", "B"), "first": "1", "second": "2", "auxiliary": "P"}
        task = book.add(TieIn(case="auxiliary", faces=1, **names))
        book.observe("A", "B P 1", truth, task=task, role="backsight")
    log = daily_log()
    says(log, "Tie-in of 1 by an auxiliary triangle")
    assert "Shortest side" not in log


def test_the_verdict_is_on_the_first_point_even_if_the_second_has_no_distance():
    truth = {"A": (1000, 2000), "B": (1300, 2000), "1": (1000, 2400), "2": (940, 2480)}
    with Book() as book:
        book.points(A=(*truth["A"], None), B=(*truth["B"], None))
        task = book.add(TieIn(case="forward", known=("A", "B"), first="1", second="2", faces=1))
        for station, targets in (("A", "B 1"), ("B", "A 1"), ("1", "A B 2")):
            book.observe(station, targets, truth, task=task, role="backsight")
    says(daily_log(), "1 E 1000.000 1 N 2400.000", "Good: position within")
