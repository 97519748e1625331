from fieldlog.job.job import Job
from fieldlog.reports.replay import Replay, choose_session
from fieldlog.tui.screens.replay import ReplayScreen
from tests.tui.keyboard import at_the_keyboard, sync


@sync
async def test_replay_steps_both_ways_and_never_writes(worked):
    before = worked.read_bytes()
    with Job.read(worked) as job:
        session = choose_session(job, None)
        first_shot = next(
            i for i, r in enumerate(session.steps) if getattr(r.entry, "target", "") == "1"
        )

        def start(app):
            app.first_screen = ReplayScreen(job, Replay(job, session), 1000)

        async with at_the_keyboard(start) as operator:
            await operator.sees("REPLAY", "playing")
            await operator.press("home " + "right " * (first_shot + 1) + "left")
            await operator.sees("paused", "kerb", "%R1P", "HT 1.800")
    assert worked.read_bytes() == before
