"""Taking a file off an instrument, and then importing it."""

import asyncio
import threading

from drivers import INSTRUMENTS
from fieldlog.routines.download import download
from fieldlog.tui.dialogs import Choice
from fieldlog.tui.files import parse_path
from fieldlog.tui.form import Form, Question
from fieldlog.tui.job_frame import JobFrame
from fieldlog.tui.screens import connect
from fieldlog.tui.screens.importing import import_file


async def download_memory(home: JobFrame) -> None:
    kinds = [(kind.title, kind.name) for kind in INSTRUMENTS.values() if not kind.typed]
    name = await home.visit(Choice("Download from", kinds))
    if name is None or (link := await connect.ask_link(home, name)) is None:
        return
    job, stop = home.field.job, threading.Event()
    default = f"{job.path.stem}-{job.clock():%Y%m%d-%H%M%S}.{name}"
    asked = [
        Question("file", "Save it as", default, lambda text: job.path.parent / parse_path(text))
    ]
    if (path := await home.visit(Form("Download", asked, lambda answers: answers["file"]))) is None:
        return

    def count(received: int) -> None:
        home.app.call_from_thread(home.say, f"{received:,} bytes…", "wait")

    if home.field.connection and home.field.connection.port == link.port:
        await asyncio.to_thread(home.field.disconnect)
    await home.wait_for(
        "Start the transfer on the instrument",
        lambda: download(link, path, count, stop.is_set),
        stop.set,
    )
    await import_file(home, path)
