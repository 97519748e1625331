"""Reading a staff and setting out a height, from a benchmark at H 100."""

from fieldlog.journal.entries import LevelLine, Progress
from tests.by_hand import JOB, Book, measure, printed, says, typing_readings
from tests.tui.keyboard import sync


def start_a_line(book):
    book.points(BM=(None, None, 100))
    line = book.add(LevelLine(name="L1", start="BM"))
    book.add(Progress(routine="level", state={"line": line}))


@sync
async def test_three_wires_then_a_peg_that_must_go_up_then_down_and_one_overhead():
    with Book() as book:
        start_a_line(book)
    async with typing_readings("manual-level") as operator:
        await operator.sees("Read the BACKSIGHT on BM")
        await measure(operator, "1.5", "1.66", "1.335")
        await operator.sees("The half intervals differ by 0.005 m, limit 0.003.")
        await operator.press("up")
        await operator.answer("1.343", "")
        # The mean of the wires is 1.501, and 100 times 0.317 is the distance.
        await operator.sees("BM 1.5010 31.7", "Collimation 101.5010")

        await operator.press("o")
        await operator.answer("P", "100.25")
        await operator.sees("The staff on P should read 1.2510.")
        await measure(operator, "1.291")
        await operator.sees("Up 0.040 to 100.250. The staff on P should read 1.2510.")
        await measure(operator, "1.244")
        await operator.sees("Down 0.007 to 100.250.")

        await operator.press("escape o")
        await operator.answer("SOFFIT", "103")
        await operator.sees("The staff on SOFFIT should read -1.4990.")
        await measure(operator, "1.52", "1.42", "1.62")  # Upside down, the upper wire reads less.
        await operator.sees("SOFFIT -1.5200 20.0", "Down 0.021 to 103.000.")
        await measure(operator, "-1.49")  # A minus says so too.
        await operator.sees("Up 0.009 to 103.000.")

        await operator.press("escape")
        await operator.sees("Read the FORESIGHT on TP1")
        await measure(operator, "0.9", "0.99", "0.81")
        await operator.sees("Length 49.7", "Back − fore +13.7", "Do not move the instrument yet.")


@sync
async def test_a_total_station_reads_the_pole_as_a_level_would():
    with Book() as book:
        book.set_up_on_s()
        start_a_line(book)
    async with typing_readings() as operator:
        await operator.sees("Read the BACKSIGHT on BM")
        # 10 m at 30° below the horizon is 5 m down: a level would read 5 + 1.8 on that pole.
        await measure(operator, "10", "120", "10")
    says(printed(f"levels {JOB}"), "BM 6.8000 8.7 106.8000 100.0000")


@sync
async def test_second_order_class_one_allows_6_mm_root_km_and_0_6_mm_at_a_setup():
    with Book() as book:
        book.points(BM=(None, None, 100))
    async with typing_readings("manual-level") as operator:
        await operator.press("9 1")
        await operator.answer("BM", "", "")
        await operator.press("left left left")
        await operator.sees("FGCC 2-I, 6 mm")
        await operator.press("enter y f2")
        await operator.sees("Misclosure 6 mm √km", "With no distances 2 mm √n")
        await operator.sees("There against back 6 mm √km", "Station difference 0.6 mm")
        await operator.sees("Two-peg test 1.5 mm/30 m")
        await operator.answer("7")
        await operator.press("f2")
        await measure(operator, "1.5", "1.6", "1.4")
        await measure(operator, "1.2", "1.3", "1.1")
    says(printed(f"levels {JOB}"), "own limits: 7 mm √km")
