"""The checks of a tie-in, on a triangle with sides of 60, 80 and 100 m."""

import pytest

from fieldlog.journal.entries import TieIn
from fieldlog.routines.intersection.compute import cut_check
from fieldlog.routines.tie_in.compute import tie_checks
from tests.helpers import give
from tests.reduction.booking import Station, site

SITE = site(K=(1000, 2000, 50), P=(1080, 2000, 51), AUX=(1080, 2060, 52), FAR=(1400, 2010, 50))


def checks(job, truth=SITE, **errors):
    give(job, "K", "P", "AUX", truth=truth)
    tie = TieIn(case="auxiliary", known=("K",), first="P", second="Q", auxiliary="AUX")
    task = job.append(tie).id
    for name in ("K", "P", "AUX"):
        station = Station(job, name, truth, task=task)
        for mark in ("K", "P", "AUX"):
            if mark != name:
                station.book(mark, task=task, **errors.get(f"{name}_{mark}", {}))
    return [(v.ok, v.text) for v in tie_checks(job.results.tasks[task], tie, job.results)]


def test_a_sound_triangle_gives_its_shape_its_base_and_its_sum(job):
    # From K, P is to the right of AUX, so turning further to P widens the angle.
    assert checks(job, K_P={"turned": 20}, AUX_P={"long": 0.004}) == [
        (True, "Shortest side 60.000 m, smallest angle 36°52'12\"."),
        (True, "The base differs by 0.004 m there and back, limit 0.010."),
        (True, 'The triangle K-AUX-P closes to +20", limit 52".'),  # 30" x 1.732.
    ]


def test_a_base_or_a_sum_that_is_too_small_fails(job):
    _, base, total = checks(job, K_P={"turned": -55}, P_AUX={"long": -0.012})
    assert base == (False, "The base differs by 0.012 m there and back, limit 0.010.")
    assert total == (False, 'The triangle K-AUX-P closes to -55", limit 52".')


@pytest.mark.parametrize(
    "places",
    [{"P": (1060, 2000, 51), "AUX": (1060, 2045, 52)}, {"P": (1200, 2000, 51)}],
    ids=["a side of 45 m", "an angle of 27 degrees"],
)
def test_a_small_or_thin_triangle_is_weak(job, places):
    assert checks(job, SITE | site(**places))[0][0] is False


@pytest.mark.parametrize(
    ("names", "ok", "angle"),
    [
        (("K", "P", "AUX"), True, "36°52'12\""),
        (("K", "P", "FAR"), False, "1°25'56\""),  # atan(10 / 400)
        (("P", "K", "FAR"), False, "178°12'36\""),  # 180 less atan(10 / 320)
    ],
)
def test_rays_cut_well_between_30_and_150_degrees(job, names, ok, angle):
    give(job, *SITE, truth=SITE)
    verdict = cut_check(*names, job.results)
    assert verdict.ok is ok
    assert f"cut at {angle}" in verdict.text
