"""What the stake-out screen tells the two people, against moves worked out on paper.

The pole is read on a bearing of 36°52'12" at 50 m, level: it stands at E 1030, N 2040, H 99.700.
One metre away from the instrument is then 0.6 east and 0.8 north, and one metre to the right of
the line of sight is 0.8 east and 0.6 south.
"""

from tests.by_hand import Book, big_figures, go_on_unchecked, measure, typing_readings
from tests.tui.keyboard import sync

POLE = ("326 52 12", "90", "50")


async def stake(operator, names):
    await operator.press("6 1")
    await operator.answer(names)
    await go_on_unchecked(operator)


@sync
async def test_ground_above_the_design_is_cut_and_each_view_has_its_own_left():
    with Book() as book:
        book.set_up_on_s()
        # 0.400 beyond the pole, 0.100 to the right of the sight, and 0.250 below the ground.
        book.points(P=(1030.32, 2040.26, 99.45))
    async with typing_readings() as operator:
        await stake(operator, "P")
        # atan(30.32 / 40.26) is 36°59'01". The circle reads 70° less, and B bears 90°.
        await operator.sees("Turn to 326°59'01\"", "From back 306°59'01\" clockwise")
        await operator.sees("Distance 50.400", "put the pole on the line at 50.400 m")
        assert big_figures(operator) == ["DIST 50.400"]

        await measure(operator, *POLE)
        await operator.sees("facing the instrument", "Not yet: 0.412 m off, limit 0.010.")
        assert big_figures(operator) == ["AWAY 0.400", "LEFT 0.100", "CUT 0.250"]
        await operator.press("w")
        await operator.sees("as seen from the instrument")
        assert big_figures(operator) == ["AWAY 0.400", "RIGHT 0.100", "CUT 0.250"]
        await operator.press("w")
        await operator.sees("on the grid")
        assert big_figures(operator) == ["NORTH 0.260", "EAST 0.320", "CUT 0.250"]

        await operator.press("s enter")
        await operator.sees("Stored P-stk, cut 0.250. Out of tolerance: 0.412 m off, limit 0.010.")


@sync
async def test_ground_below_the_design_is_fill():
    with Book() as book:
        book.set_up_on_s()
        # 0.200 short of the pole, 0.350 to the left of the sight, and 0.120 above the ground.
        book.points(P=(1029.60, 2040.05, 99.82))
    async with typing_readings() as operator:
        await stake(operator, "P")
        await measure(operator, *POLE)
        assert big_figures(operator) == ["TOWARD 0.200", "RIGHT 0.350", "FILL 0.120"]
        await operator.press("w")
        assert big_figures(operator) == ["TOWARD 0.200", "LEFT 0.350", "FILL 0.120"]
        await operator.press("w")
        assert big_figures(operator) == ["NORTH 0.050", "WEST 0.400", "FILL 0.120"]
        await operator.press("s enter")
        await operator.sees("Stored P-stk, fill 0.120.")
