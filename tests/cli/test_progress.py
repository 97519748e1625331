"""The bar that a long command shows on a terminal."""

import io
import sys
import threading

from fieldlog.cli import output


class Terminal(io.StringIO):
    def __init__(self):
        super().__init__()
        self.shows_bar = threading.Event()

    def isatty(self):
        return True

    def write(self, text):
        count = super().write(text)
        if "Reading" in text:
            self.shows_bar.set()
        return count


def on_a_terminal(monkeypatch, moment):
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(output, "_MOMENT_S", moment)
    monkeypatch.setattr(sys, "stdout", terminal := Terminal())
    monkeypatch.setattr(sys, "stderr", terminal)
    return terminal


def test_the_bar_is_gone_before_the_first_output(monkeypatch):
    terminal = on_a_terminal(monkeypatch, 0)
    with output.working("Reading"):
        assert terminal.shows_bar.wait(60)
        output.say("Done.")
    assert terminal.getvalue().endswith("Done.\n")


def test_quick_work_shows_no_bar(monkeypatch):
    terminal = on_a_terminal(monkeypatch, 600)
    with output.working("Reading"):
        output.say("Done.")
    assert terminal.getvalue() == "Done.\n"
