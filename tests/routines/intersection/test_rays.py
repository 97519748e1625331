"""A spire at E 1000, N 2400, sighted from stations whose rays are known."""

from fieldlog.journal.entries import Intersection
from tests.by_hand import Book, daily_log, says

TRUTH = {
    "A": (1000, 2000),
    "B": (1300, 2000),
    "C": (700, 2400),
    "D": (1300, 3120),
    "X": (1000, 2400),
}


def sighted_from(stations):
    with Book() as book:
        book.points(**{name: (*TRUTH[name], None) for name in "ABCD"})
        for station in stations:
            task = book.add(Intersection(station=station, target="X"))
            backsight = "B" if station == "A" else "A"
            book.observe(station, f"{backsight} X", TRUTH, backsight=backsight, task=task)
    return daily_log()


def test_one_ray_asks_for_another():
    says(sighted_from("A"), "Now sight it from another station.")


def test_two_rays_fix_it_with_nothing_to_spare():
    says(
        sighted_from("AB"),
        "Sighted from A, B X E 1000.000 X N 2400.000",
        "The rays from A and B cut at 36°52'12\". ",
        "Unchecked: there is no spare sight, so a mistake would not show. If there is none: pos",
    )


def test_a_third_ray_checks_it():
    says(sighted_from("ABC"), "Good: position within")


def test_rays_that_nearly_meet_head_on_cut_poorly():
    says(sighted_from("AD"), "cut at 157°22'48\": a poor cut")  # Sides of 5, 12 and 13.
