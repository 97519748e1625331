"""The calculator at the keyboard."""

from tests.tui.keyboard import DEMO, in_the_demo, sync


@sync
async def test_the_calculator():
    async with in_the_demo(DEMO) as operator:
        await operator.press("c 1")
        await operator.answer("101", "102")
        await operator.sees("71°33'54\"", "18.974 m")
        await operator.press("enter c 4")
        await operator.answer("7610473.45", "4921022.27")
        await operator.sees("44°25'30.9408\"", "0°58'17.0\"")
