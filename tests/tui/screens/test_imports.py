from pathlib import Path

import pytest

from tests.tui.keyboard import DEMO, in_the_demo, sync


@sync
async def test_an_import_asks_what_the_file_cannot_say():
    Path("list.txt").write_text("X1,10,20,5\n", encoding="utf-8")
    async with in_the_demo(DEMO) as operator:
        await operator.press("1 i")
        await operator.answer("list.txt")
        await operator.sees("X1,10,20,5")
        await operator.answer("", "pnez")
        await operator.press("f2")
        await operator.sees("X1 20.000 10.000 5.000")
        assert "X1" not in operator.results.points
        await operator.press("enter")
        assert operator.results.points["X1"].position == pytest.approx((20, 10))


@sync
async def test_a_file_with_no_points_is_previewed_by_what_it_holds():
    book = "point,backsight,foresight\nST1,1.500,\nTP1,1.200,1.100\nST1,,1.600\n"
    Path("book.csv").write_text(book, encoding="utf-8")
    async with in_the_demo(DEMO) as operator:
        await operator.press("i 1")
        await operator.answer("book.csv")
        await operator.sees("It holds", "TP1 setup 1, fore 1.1000", "1 level line")
        assert "CP3" not in operator.text
