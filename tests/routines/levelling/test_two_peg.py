"""The two-peg test, on readings made from a chosen tilt. Peg B is truly 0.300 above peg A."""

from fieldlog.journal.entries import LevelLine, Staff
from tests.by_hand import Book, daily_log, says, typing_readings
from tests.tui.keyboard import sync


@sync
async def test_a_rising_line_of_sight_means_that_the_far_staff_should_read_less():
    Book().close()
    # It rises 0.2 mm a metre. Level sights would read 1.500 and 1.200, then 1.700 and 1.400.
    readings = [("1.504", "20"), ("1.204", "20"), ("1.7086", "43"), ("1.4006", "3")]
    async with typing_readings("manual-level") as operator:
        await operator.press("9 5")
        await operator.sees("Set up midway between pegs A and B", "setup 1")
        for reading, distance in readings:
            await operator.press("enter")
            await operator.answer(reading, "", "", distance)
        await operator.sees(
            'Adjust the level: the line of sight rises 6.0 mm in 30 m (+41"), limit 3.0.',
            "From here, A should read 1.7000.",
        )


def booked(tilt, second_distances):
    with Book() as book:
        line = book.add(LevelLine(start="A", is_two_peg=True))
        for setup, axis, distances in ((1, 1.5, (21, 19)), (2, 1.7, second_distances)):
            pegs = zip(("back", "fore"), "AB", (0, 0.3), distances, strict=True)
            for role, peg, height, distance in pegs:
                read = {"reading": axis - height + tilt * distance, "distance": distance}
                book.add(Staff(level_line=line, setup=setup, role=role, point=peg, **read))
    return daily_log()


def test_a_falling_line_of_sight_with_the_level_beside_the_first_peg():
    says(
        booked(-0.00015, (3, 43)),
        'Adjust the level: the line of sight falls 4.5 mm in 30 m (-31"), limit 3.0.',
        "From here, B should read 1.4000.",
    )


def test_a_tilt_within_the_limit_is_good():
    says(booked(0.00009, (43, 3)), "Good: the line of sight rises 2.7 mm in 30 m")


def test_one_setup_shows_nothing():
    with Book() as book:
        line = book.add(LevelLine(start="A", is_two_peg=True))
        book.add(Staff(level_line=line, setup=1, role="back", point="A", reading=1.5, distance=20))
    says(daily_log(), "No result: it needs both setups")


def test_two_setups_near_the_middle_show_nothing():
    says(booked(0.0002, (23, 17)), "No result: it needs both setups, with very unequal sights")


def test_of_three_setups_the_first_and_the_last_are_compared():
    # It rises 0.2 mm a metre. The second setup was midway again, so it shows nothing.
    readings = [(1.504, 20, 1.204, 20), (1.6042, 21, 1.3038, 19), (1.7086, 43, 1.4006, 3)]
    with Book() as book:
        line = book.add(LevelLine(start="A", is_two_peg=True))
        for setup, (back, to_a, fore, to_b) in enumerate(readings, 1):
            own = {"level_line": line, "setup": setup}
            book.add(Staff(role="back", point="A", reading=back, distance=to_a, **own))
            book.add(Staff(role="fore", point="B", reading=fore, distance=to_b, **own))
    says(daily_log(), "rises 6.0 mm in 30 m", "From here, A should read 1.7000.")
