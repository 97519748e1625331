"""What a plan advises for a base and a rhombus, whose best sharing is known.

With every angle measured alike, the far diagonal has √2 times the sigma of the best sharing.
"""

from pathlib import Path

from tests.by_hand import printed, says

PLACES = {"A": (0, -500), "B": (0, 500), "C": (-1500, 0), "D": (1500, 0)}


def test_the_best_sharing_makes_the_sigma_29_per_cent_smaller():
    points = [
        f'<point id="{name}" x="{north}" y="{east}" {"fix" if name in "AB" else "adj"}="xy"/>'
        for name, (east, north) in PLACES.items()
    ]
    angles = [
        f'<obs from="{station}"><angle bs="{left}" fs="{right}" val="0" stdev="10"/></obs>'
        for station in PLACES
        for left in PLACES
        for right in PLACES
        if left < right and station not in (left, right)
    ]
    Path("design.gkf").write_text(
        '<?xml version="1.0"?><gama-local><network><points-observations>'
        f"{''.join(points + angles)}</points-observations></network></gama-local>",
        encoding="utf-8",
    )
    says(
        printed("plan design.gkf --side C,D --pointings 48"),
        "the side's sigma is 29 % smaller than as designed.",
        "Every measured angle is checked.",  # The four that are left must add up to a circle.
        "toward 90°",
    )
