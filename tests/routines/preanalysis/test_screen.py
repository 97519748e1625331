from tests.helpers import run
from tests.tui.keyboard import DEMO, in_the_demo, sync


@sync
async def test_a_plan_before_measuring():
    async with in_the_demo(DEMO) as operator:
        await operator.press("7 6")
        await operator.answer("ST1", "ST1,105", "CP3,CP4", "", "", "1")
        await operator.sees("The plan", "1 : ")
        await operator.press("enter r end")
        await operator.sees("Planned. Side: CP3 to CP4")
    assert "Planned. Side: CP3 to CP4" in run(f"log {DEMO}").stdout
