"""Long work is held on an event here, for as long as a test needs to look at the screen."""

import threading
from contextlib import contextmanager
from pathlib import Path

import pytest

from fieldlog.errors import InputError
from fieldlog.job.job import Job
from fieldlog.journal.entries import Correction, Note, Void
from fieldlog.tui.kit import work
from fieldlog.tui.screens import exports
from tests.tui.keyboard import DEMO, at_the_keyboard, in_the_demo, new_job, set_up, sync


@contextmanager
def held(owner, name, error=None):
    """Calls wait, and the job's results may be read by the waiting thread alone."""
    go, callers, strays = threading.Event(), [], []
    call, results = getattr(owner, name), Job.results.fget

    def waiting(*arguments, **options):
        callers.append(threading.current_thread())
        assert go.wait(60)
        if error:
            raise error
        return call(*arguments, **options)

    def guarded(job):
        if callers and not go.is_set():
            strays.append(threading.current_thread())
        return results(job)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(owner, name, waiting)
        patch.setattr(Job, "results", property(guarded))
        try:
            yield callers
        finally:
            go.set()
    assert strays == []


def stored(operator, kind):
    return [r for r in operator.app.app_state.field.job.records if isinstance(r.entry, kind)]


@sync
async def test_a_long_void_shows_life_and_is_made_once():
    async with in_the_demo(DEMO) as operator:
        await set_up(operator)
        await operator.press("5 enter")
        with held(Job, "commit"):
            await operator.press("f4 f4 enter escape", wait=False)
            await operator.sees("●○○ Changing the last shot…")
            await operator.sees("○○● Changing the last shot…")
        await operator.sees("is void. F4 restores it")
        assert len(stored(operator, Void)) == 1


@sync
async def test_nothing_is_drawn_from_results_that_are_changing():
    async with in_the_demo(DEMO) as operator:
        await set_up(operator)
        await operator.press("5 enter j v")
        await operator.answer("a slip")
        with held(Job, "commit"):
            await operator.press("enter", wait=False)
            await operator.sees("Storing…")
            row = operator.app.screen._pager.cursor
            await operator.press("up f9", wait=False)
            await operator.pilot.resize_terminal(100, 30)
            await operator.sees("○○● Storing…")
        await operator.sees("Stored. It changed 1 point.")
        assert operator.app.screen._pager.cursor == row


@sync
async def test_a_form_waits_for_its_preview_and_keeps_what_was_typed_if_that_fails():
    async with in_the_demo(DEMO) as operator:
        await set_up(operator)
        await operator.press("5 enter j e X 9 up s l i p")
        with held(Job, "preview", InputError("It cannot be.")) as callers:
            await operator.press("enter enter x escape f2", wait=False)
            await operator.sees("○○● Correct")
        await operator.sees("It cannot be.", "slip")
        assert len(callers) == 1
        await operator.press("enter enter")
        assert [one.entry.reason for one in stored(operator, Correction)] == ["slip"]


@sync
async def test_quitting_waits_for_what_is_being_stored():
    async with in_the_demo(DEMO) as operator:
        await set_up(operator)
        await operator.press("5 n a")
        with held(Job, "commit"):
            await operator.press("enter ctrl+q", wait=False)
            await operator.sees("○○● Note")
            assert operator.app.is_running
        await work.all_done()
    with Job.read(DEMO) as job:
        assert job.latest(Note).text == "a"


@sync
async def test_opening_and_writing_the_log_show_life():
    async with at_the_keyboard(new_job) as operator:
        await operator.press("q")
        with held(Job, "open"):
            await operator.press("enter", wait=False)
            await operator.sees("○○● Opening the job…")
        await operator.sees("Home")
        await operator.settle()
        operator.app.screen.act(lambda: exports.export(operator.app.screen))
        await operator.sees("Write a file")
        await operator.press("1")
        with held(exports, "write_log"):
            await operator.press("f2", wait=False)
            await operator.sees("○○● Writing job-")
        await operator.sees("Wrote")
        assert list(Path().glob("job-*.html"))


@sync
async def test_quick_work_shows_nothing_and_lets_no_key_in_between(monkeypatch):
    monkeypatch.setattr(work, "_MOMENT_S", 60)
    async with at_the_keyboard(new_job) as operator:
        with pytest.raises(StopIteration) as ended:  # It ends with no turn of the event loop.
            operator.app.screen.work("Adding", sum, [1, 2]).send(None)
        assert ended.value.value == 3
        assert "Adding" not in operator.text
