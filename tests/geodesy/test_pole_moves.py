"""The pole is 50 m from the instrument, along 0.6 east to 0.8 north."""

import pytest

from fieldlog.geodesy.polar import Position
from fieldlog.geodesy.stakeout import move_to

STATION, POLE = Position(1000, 2000), Position(1030, 2040)


# 0.50 away is (0.30, 0.40). Facing the instrument, 0.20 to the holder's left is (0.16, -0.12).
@pytest.mark.parametrize(
    ("sign", "view", "parts"),
    [
        (1, "pole", {"away": 0.50, "left": 0.20, "fill": 0.07}),
        (-1, "pole", {"toward": 0.50, "right": 0.20, "cut": 0.07}),
        (1, "instrument", {"away": 0.50, "right": 0.20, "fill": 0.07}),
        (-1, "instrument", {"toward": 0.50, "left": 0.20, "cut": 0.07}),
        (1, "north", {"north": 0.28, "east": 0.46, "fill": 0.07}),
        (-1, "north", {"south": 0.28, "west": 0.46, "cut": 0.07}),
    ],
)
def test_a_move_is_told_from_each_point_of_view(sign, view, parts):
    design = Position(POLE.east + sign * 0.46, POLE.north + sign * 0.28)
    assert dict(move_to(STATION, POLE, design, sign * 0.07).parts(view)) == pytest.approx(parts)
