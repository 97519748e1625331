"""The two-peg test, on readings made from a chosen tilt. Peg B is truly 0.300 above peg A."""

from tests.by_hand import Book, typing_readings
from tests.tui.keyboard import sync


@sync
async def test_a_rising_line_of_sight_means_that_the_far_staff_should_read_less():
    Book().close()
    # It rises 0.2 mm a metre. Level sights would read 1.500 and 1.200, then 1.700 and 1.400.
    readings = [("1.504", "20"), ("1.204", "20"), ("1.7086", "43"), ("1.4006", "3")]
    async with typing_readings("manual-level") as operator:
        await operator.press("9 5")
        for reading, distance in readings:
            await operator.press("enter")
            await operator.answer(reading, "", "", distance)
        await operator.sees(
            'Adjust the level: the line of sight rises 6.0 mm in 30 m (+41"), limit 3.0.',
            "From here, A should read 1.7000.",
        )
