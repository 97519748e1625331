"""A plan's figures and advice, for a triangle with sides of 3, 4 and 5."""

import math
from dataclasses import replace

import pytest

from fieldlog.adjustment.preanalysis.base_network import design_network
from fieldlog.adjustment.preanalysis.engine import preanalyse
from fieldlog.adjustment.preanalysis.results import Sharing
from fieldlog.geodesy.polar import Position
from fieldlog.routines.preanalysis.report import plan_findings
from tests.by_hand import dms, says
from tests.helpers import SETTINGS

CORNERS = {"A": Position(0, 0), "B": Position(300, 0), "C": Position(0, 400)}


def triangle():
    return design_network(CORNERS, ("A", "B"), None, dms(0, 0, 2), 0.0)


def test_the_planned_angles_are_the_inner_ones_turned_clockwise():
    angles = {f"{o.backsight}{o.station}{o.target}": o.value for o in triangle().observations}
    assert angles == pytest.approx(
        {"CAB": dms(90), "ABC": math.atan(4 / 3), "BCA": math.atan(3 / 4)}
    )


def test_two_millimetres_in_400_m_are_one_in_200_000():
    plan = preanalyse(triangle(), "A", "C")
    assert plan.one_in(Sharing((1, 1, 1), 0.002, 1, 0)) == pytest.approx(200_000)


@pytest.mark.parametrize(("unchecked", "remedy"), [(0, "Set a higher minimum"), (1, "Add lines")])
def test_a_sharing_that_is_worse_than_the_design_and_leaves_an_angle_out(unchecked, remedy):
    given, whole = Sharing((1, 1, 1), 0.004, 1, unchecked), Sharing((0, 1, 2), 0.005, 0, 2)
    plan = replace(preanalyse(triangle(), "A", "C"), given=given, whole=whole)
    says(
        plan_findings(plan, SETTINGS.units).checks[-1].text,
        "the side's sigma is 25 % larger than as designed.",
        f"A blunder would not show in 2 of the 2 measured angles. {remedy} to check them.",
    )
