"""An instrument's memory into a file. What arrived is kept, even if the transfer breaks off."""

from collections.abc import Callable
from pathlib import Path

from drivers import INSTRUMENTS, DownloadError, Port, parse_line, receive_file
from fieldlog.errors import InputError
from fieldlog.files import write_atomically
from fieldlog.journal.entries import Connection


def download(
    link: Connection,
    path: Path,
    progress: Callable[[int], None],
    cancelled: Callable[[], bool] = lambda: False,
    *,
    port: Port | None = None,
    quiet: float = 3.0,
) -> int:
    """Returns the number of bytes. The operator starts the transfer on the instrument."""
    if path.exists() or not path.parent.is_dir():
        raise InputError(
            f"Cannot make a new file {path}.", "Choose a free name in a folder that exists."
        )
    usual = INSTRUMENTS[link.instrument].line
    line = parse_line(link.line, usual) if link.line else usual
    try:
        data = receive_file(
            port or link.port,
            line,
            instrument=link.instrument,
            progress=progress,
            cancelled=cancelled,
            quiet=quiet,
        )
    except DownloadError as error:
        if not error.received:
            raise
        part = next(
            p
            for n in range(1, 10_000)
            if not (p := path.with_name(f"{path.name}.part{n}")).exists()
        )
        write_atomically(part, error.received)
        raise InputError(
            f"{error.cause} The {len(error.received):,} bytes that came are in {part}.",
            error.remedy,
        ) from error
    write_atomically(path, data)
    return len(data)
