from pathlib import Path

from fieldlog.demo.opening import errors_from_truth
from fieldlog.field.raw_reading import Target
from fieldlog.journal.entries import Settings
from simulators import make_simulator, sample_world, serve_tcp
from tests.helpers import run, run_json
from tests.tui.keyboard import at_the_keyboard, in_the_demo, sync

DEMO = Path("demo.fieldlog")
SET_UP = "3 1 f2 enter enter"


def new_job(app):
    app.app_state.create_job(Path("job.fieldlog"), Settings(name="job"))


@sync
async def test_the_record_key_takes_one_shot_and_an_old_record_gets_no_coordinates():
    async with in_the_demo(DEMO, "gsi") as operator:
        demo = operator.app.app_state.demo
        await operator.press(SET_UP)
        demo.simulator.press_record("OLD")
        await operator.press("5")
        await operator.sees("1 reading sent earlier")
        demo.field.present(Target("K1", "detail"))
        demo.simulator.press_record("K1", times=2)
        await operator.sees("Stored K1")
        await operator.press("enter")
        await operator.sees("Stored K2")
        assert [s.entry.target for s in operator.results.live_sights()] == [
            "BS2",
            "sent OLD",
            "K1",
            "K2",
        ]
        assert errors_from_truth(demo)["K1"] < 0.008 and "sent OLD" not in operator.results.points
    assert run_json(f"replay {DEMO} --verify")["differences"] == []


@sync
async def test_a_record_that_was_acknowledged_on_another_screen_is_kept_on_closing():
    async with in_the_demo(DEMO, "gsi") as operator:
        await operator.press(SET_UP)
        operator.app.app_state.demo.simulator.press_record("LATE")
        await operator.press("4 enter")
    assert "sent LATE" in [sight["target"] for sight in run_json(f"sights {DEMO}")["sights"]]
    assert run_json(f"replay {DEMO} --verify")["differences"] == []


@sync
async def test_the_link_comes_back_by_itself_and_asks_for_a_check():
    async with in_the_demo(DEMO) as operator:
        await operator.press(f"{SET_UP} 5 enter")
        operator.app.app_state.demo.simulator.inject("cable-pulled")
        await operator.press("enter")
        await operator.sees("link lost", "Survey 2")
        await operator.sees("The link is back. Check the backsight.")
        await operator.press("enter")
        await operator.sees("Has the tripod stood still?")
        await operator.press("1 enter enter enter")
        await operator.sees("Stored 2.")


@sync
async def test_the_doctor_finds_the_protocol_and_the_monitor_shows_its_bytes():
    with serve_tcp(make_simulator("geocom", sample_world(), instant=True)) as server:
        async with at_the_keyboard(new_job) as operator:
            await operator.press("2 2")
            await operator.answer(server.port)
            await operator.sees("GeoCOM", "Connect")
            await operator.press("enter 2 3 enter")
            await operator.sees("%R1P", "Hz ")
            await operator.press("w")
        assert run_json(f"doctor --port {server.port}")["instrument"] == "geocom"
    run("bytes job.fieldlog again.txt")
    assert all(
        "← %R1P" in Path(name).read_text(encoding="utf-8")
        for name in ("job-bytes.txt", "again.txt")
    )


@sync
async def test_a_plan_before_measuring():
    async with in_the_demo(DEMO) as operator:
        await operator.press("7 6")
        await operator.answer("ST1", "ST1,105", "CP3,CP4", "", "", "1")
        await operator.sees("The plan", "1 : ")
        await operator.press("enter r end")
        await operator.sees("Planned. Side: CP3 to CP4")
    assert "Planned. Side: CP3 to CP4" in run(f"log {DEMO}").stdout


@sync
async def test_the_demo_has_a_doctor_and_a_download_and_offers_no_real_port():
    async with in_the_demo(Path("demo.fieldlog"), "gsi") as operator:
        await operator.press("2 2")
        await operator.sees("On the simulator", "GSI")
        await operator.press("enter i 2 enter")
        await operator.sees("POST3", "It adds 3 points")
    assert "The doctor, on the simulator" in run("log demo.fieldlog").stdout


@sync
async def test_a_record_sent_under_a_dialog_does_not_take_the_pole_typed_there():
    async with in_the_demo(DEMO, "gsi") as operator:
        await operator.press(f"{SET_UP} 5 f3")
        operator.app.app_state.demo.simulator.press_record("K1")
        await operator.answer("2.0")
        await operator.press("f2")
        await operator.sees("1 reading sent earlier")
        assert "sent K1" in operator.results.names.sighted and "K1" not in operator.results.points
