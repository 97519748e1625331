"""Traverses on true points, with errors whose shares are worked by hand."""

import pytest

from fieldlog.journal.entries import Traverse, TraverseAccepted
from tests.helpers import give
from tests.reduction.booking import Station, place_of, site

# From A to E the legs are 100, 250 and 150 m: T1 is 0.2 of the way, and T2 is 0.7.
SITE = site(
    R=(900, 2300, 104),
    A=(1000, 2000, 100),
    T1=(1060, 2080, 103),
    T2=(1300, 2010, 97.5),
    E=(1390, 2130, 101),
    F=(1700, 2050, 95),
    T3=(1180, 1850, 99),
)
LINK = ("R", "A", "T1", "T2", "E", "F")
LOOP = ("R", "A", "T1", "T2", "T3", "A", "T1")


def observe(job, route, **errors):
    """One setup on each station. `A_T1={"long": 0.02}` spoils the sight from A to T1."""
    give(job, "R", "A", "E", "F", truth=SITE)
    neighbours = {}
    for before, name, after in zip(route, route[1:], route[2:], strict=False):
        neighbours.setdefault(name, {}).update(dict.fromkeys((before, after)))
    for name, marks in neighbours.items():
        station = Station(job, name, SITE, height=1.4 + len(name) / 10, backsight=next(iter(marks)))
        for mark in marks:
            station.book(mark, **errors.get(f"{name}_{mark}", {}))


def accept(job, route, ending="bearing", **fields):
    traverse = job.append(
        Traverse(name="T", route=route, ending=ending, is_observed=False, **fields)
    )
    job.append(TraverseAccepted(traverse=traverse.id, method="compass-rule"))


def test_a_loops_angular_correction_is_against_its_misclosure(job):
    # Each of the loop's four angles is 30" too large, so -30" each gives back the truth.
    large = {"turned": 30}
    observe(job, LOOP, T1_T2=large, T2_T3=large, T3_A=large, A_T3={"turned": -30})
    accept(job, LOOP)
    assert place_of(job, "T1") == pytest.approx((1060, 2080, 103), abs=2e-4)
    assert place_of(job, "T2") == pytest.approx((1300, 2010, 97.5), abs=2e-4)
    assert place_of(job, "T3") == pytest.approx((1180, 1850, 99), abs=2e-4)


def test_a_link_traverses_angular_correction_is_against_its_misclosure(job):
    small = {"turned": -25}
    observe(job, LINK, A_T1=small, T1_T2=small, T2_E=small, E_F=small)
    accept(job, LINK)
    assert place_of(job, "T1") == pytest.approx((1060, 2080, 103), abs=2e-4)
    assert place_of(job, "T2") == pytest.approx((1300, 2010, 97.5), abs=2e-4)


def test_a_traverses_height_correction_is_against_its_misclosure_and_grows_with_the_length(job):
    # The middle leg rises 0.060 too much one way, so 0.030 in the mean, and E is 0.030 high.
    observe(job, LINK, T1_T2={"high": 0.060})
    accept(job, LINK)
    assert job.results.height_of("T1") == pytest.approx(103 - 0.2 * 0.030, abs=1e-4)
    assert job.results.height_of("T2") == pytest.approx(97.5 + 0.030 - 0.7 * 0.030, abs=1e-4)
