"""An adjustment's report, on a network small enough to adjust on paper.

P is at E 1060, N 2080. One distance of σ 5 mm reaches it on a bearing of 37°, and two of σ 2 mm
at right angles to that. Their mean has σ 1.41 mm, and 95% is 2.448 σ on an ellipse.
"""

from pathlib import Path

import pytest

from tests.by_hand import JOB, Book, daily_log, printed, says


def report(apart, options=""):
    places = {"A": (1000, 2000, "fix"), "B": (980, 2140, "fix"), "P": (1060, 2080, "adj")}
    distances = [("A", 100, 5), ("B", 100 - apart / 2, 2), ("B", 100 + apart / 2, 2)]
    parts = [f'<point id="{n}" y="{e}" x="{x}" {how}="xy"/>' for n, (e, x, how) in places.items()]
    parts += [
        f'<obs from="{station}"><distance to="P" val="{length}" stdev="{sigma}"/></obs>'
        for station, length, sigma in distances
    ]
    Path("net.gkf").write_text(
        '<?xml version="1.0"?><gama-local><network><points-observations>'
        f"{''.join(parts)}</points-observations></network></gama-local>",
        encoding="utf-8",
    )
    return printed(f"adjust net.gkf --sigmas apriori {options}")


def test_the_point_its_ellipse_a_side_and_the_residuals():
    says(
        report(0.004, "--side A,P --angles dms"),
        "Sigma0 ratio 1.41: passes the global test",
        "Suspects none",
        "95 % ellipse (mm) Toward",
        "Datum fixed control Standard deviations a priori",
        # σE is √(3² + 1.13²), and σN is √(4² + 0.85²).
        "P 1060.0000 2080.0000 – 3.2 4.1 – 12.2 × 3.5 37°",
        'A P 100.0000 5.0 mm 1 : 20,000 36°52\'11.6" 2.9"',
        "99.9980 2.0 mm 2.0 mm 1.4 mm 0.50 1.4",
        "100.0020 -2.0 mm",
    )


def test_the_same_in_gon():
    says(report(0.004, "--side A,P --angles gon"), "12.2 × 3.5 41g", "0.90 mgon")


@pytest.mark.parametrize(("apart", "fit"), [(0.007, "2.47: the fit is worse"), (0, "is better")])
def test_a_fit_outside_the_global_test_is_worse_or_better(apart, fit):
    says(report(apart), fit)


def test_a_suspect_is_still_in_the_result():
    says(report(0.05), "still in the result")


def test_the_log_names_the_weakest_point_of_an_adjustment_that_fits_too_well():
    truth = {"A": (1000, 2000), "B": (1300, 2000), "NEAR": (1030, 2040), "FAR": (1000, 2900)}
    with Book() as book:
        book.points(A=(*truth["A"], None), B=(*truth["B"], None))
        book.observe("A", "B NEAR+ FAR+", truth, backsight="B")
        book.observe("B", "A NEAR+ FAR+", truth, backsight="A")
    printed(f"adjust {JOB} --accept")
    adjustment = daily_log().partition("Adjustment of the job")[2]
    says(adjustment, " at FAR", "They fit better than their stated precision.")
    says(adjustment.partition("New points")[0], "NEAR 1030.000 2040.000")
