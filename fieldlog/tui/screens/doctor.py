"""The connection doctor, the wire monitor, and the instrument's own settings."""

import asyncio
import threading
from collections.abc import Iterator
from functools import partial

from textual.widget import Widget

from drivers import INSTRUMENTS, Attempt, diagnose
from fieldlog.errors import InputError
from fieldlog.field.raw_reading import Target
from fieldlog.files import write_atomically
from fieldlog.geodesy.units import millimetres
from fieldlog.journal.entries import Connection, Note
from fieldlog.reports.details import wire_line
from fieldlog.reports.wire_report import wire_report
from fieldlog.tui.kit import connect
from fieldlog.tui.kit.app_state import AppState
from fieldlog.tui.kit.dialogs import Reader
from fieldlog.tui.kit.files import may_write
from fieldlog.tui.kit.job_screen import JobScreen
from fieldlog.tui.kit.keys import Key
from fieldlog.tui.kit.widgets.text import Text, Tone, facts, styled


async def run_doctor(home: JobScreen) -> None:
    demo = home.app_state.demo
    if not (port := "the simulator" if demo else await connect.ask_port(home)):
        return
    last, stop = home.results.state.connection, threading.Event()

    def tell(attempt: Attempt) -> None:
        text = f"{attempt.protocol} at {attempt.line}: {attempt.heard}…"
        home.app.call_from_thread(home.say, text, "wait")

    if not demo:
        await asyncio.to_thread(home.field.disconnect)
    likely = last.instrument if last and not INSTRUMENTS[last.instrument].is_typed else None
    line = (lambda _: demo.spare_port()) if demo else port
    diagnosis = await home.wait_for(
        "Listening", lambda: diagnose(line, likely, progress=tell, cancelled=stop.is_set), stop.set
    )
    lines = [diagnosis.heard, diagnosis.advice]
    home.field.append(Note(text=f"The doctor, on {port}: {diagnosis.heard}"))
    if diagnosis.instrument is None or demo:
        await home.visit(Reader(f"On {port}", lines))
    elif await home.visit(Reader(f"On {port}", lines, "Connect")):
        await connect.connect(
            home, Connection(instrument=diagnosis.instrument, port=port, line=str(diagnosis.line))
        )


async def show_settings(home: JobScreen) -> None:
    field, pole = home.field, home.results.state.pole
    values = await home.wait_for(
        "Asking", lambda: field.command("settings", field.station.settings)
    )
    text = facts(values.items(), 20) or [styled("This protocol has no way to read them.")]
    constant = pole.prism_constant if pole and field.can("set_prism") else None
    offer = "" if constant is None else f"Set its prism to {millimetres(constant)} mm"
    if await home.visit(Reader("The instrument's settings", text, offer)) and constant is not None:
        set_prism = partial(field.station.set_prism_constant, constant)
        await home.wait_for("Setting", lambda: field.command("set prism", set_prism))
    field.flush()


class MonitorScreen(JobScreen):
    HELP_TEXT = (
        "→ is to the instrument, and ← from it. Readings taken here are not stored as sights."
    )

    def __init__(self, app_state: AppState) -> None:
        super().__init__(app_state)
        if self.field.connection is None or self.field.is_typed:
            raise InputError("No instrument is on a port.", "Connect one, or ask the doctor.")
        self._wire = Text(classes="panel lines")

    def parts(self) -> Iterator[Widget]:
        yield self._wire

    async def arrive(self) -> None:
        self.set_interval(0.25, self._show_wire)

    def keys(self) -> list[Key]:
        tests = [
            Key("enter,a", "Read angles", lambda: self._try(angles_only=True)),
            Key("m", "Measure", lambda: self._try(angles_only=False)),
        ]
        keys = [Key("w", "Save for a bug report", self._save), Key("escape", "Back", self.leave)]
        return keys if self.field.is_level else tests + keys

    def redraw(self) -> tuple[str, Tone]:
        self.head("On the line")
        self._show_wire()
        return "", ""

    def _show_wire(self) -> None:
        chunks = self.field.peek_wire()[-max(self._wire.content_size.height, 1) :]
        self._wire.show(*(wire_line(chunk, self.results.settings) for chunk in chunks))

    async def _try(self, *, angles_only: bool) -> None:
        target = Target("anything", "aid", angles_only)
        try:
            reading = await self.wait_for("Asking", lambda: self.field.try_reading(target))
        finally:
            self.field.flush()
        units = self.units
        self.say(
            f"Hz {units.angle(reading.hz)}  V {units.angle(reading.zenith)} "
            f" SD {units.length(reading.slope_distance)}"
        )

    async def _save(self) -> None:
        self.field.flush()
        job = self.field.job
        path, session = job.path.with_name(f"{job.path.stem}-bytes.txt"), job.records[-1].session
        if await may_write(self, path):
            report = wire_report(job, (r for r in job.records if r.session == session))
            write_atomically(path, report.encode(), overwrite=path.exists())
            self.say(f"Wrote {path.resolve()}.", "good")
