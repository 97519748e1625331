"""When the link does not work, and taking a file off an instrument."""

import sys
from dataclasses import asdict
from pathlib import Path
from typing import Any

import click

from drivers import Attempt, diagnose
from fieldlog.cli import options
from fieldlog.cli.import_file import import_into
from fieldlog.cli.instruments import WITH_PORTS, line_option, port_option
from fieldlog.cli.output import print_json, say, warn
from fieldlog.errors import FieldlogError, InputError
from fieldlog.field import download as downloading
from fieldlog.files import write_atomically
from fieldlog.formats.parsed import ReadOptions
from fieldlog.job.job import Job
from fieldlog.journal.entries import Connection
from fieldlog.reports.replay import choose_session, sessions_of
from fieldlog.reports.wire_report import wire_report


@click.command()
@port_option
@click.option("--instrument", type=click.Choice(WITH_PORTS), help="Try this protocol first.")
@options.json_option
def doctor(port: str, instrument: str | None, as_json: bool) -> None:
    """Try line settings and harmless requests on one port, and say what was heard."""

    def tell(attempt: Attempt) -> None:
        click.echo(f"{attempt.protocol} at {attempt.line}: {attempt.heard}", err=True)

    found = diagnose(port, instrument, progress=tell)
    if as_json:
        line = str(found.line) if found.line else None
        print_json(
            {
                "instrument": found.instrument,
                "line": line,
                "model": found.model or None,
                "heard": found.heard,
                "advice": found.advice,
            }
        )
    else:
        say(found.heard, found.advice)


@click.command("bytes")
@options.job_argument
@click.argument("file", type=options.FILE)
@click.option("--session", type=int, metavar="N", help="By default, the last with an instrument.")
@options.overwrite_option
@options.json_option
def save_bytes(path: Path, file: Path, session: int | None, overwrite: bool, as_json: bool) -> None:
    """Save a session's bytes to a small text file, for a bug report."""
    with Job.read(path) as job:
        sessions = sessions_of(job) if session is None else [choose_session(job, session)]
        with_bytes = (s for s in reversed(sessions) if any(job.evidence(r).wire for r in s.steps))
        if (chosen := next(with_bytes, None)) is None:
            raise InputError(
                f"{path if session is None else f'Session {session}'} has no bytes in it.",
                "Only work with a connected instrument leaves any.",
            )
        write_atomically(file, wire_report(job, chosen.steps).encode(), overwrite=overwrite)
    if as_json:
        print_json({"file": str(file), "session": chosen.number})
    else:
        say(f"Wrote the bytes of session {chosen.number} to {file}.")


@click.command()
@click.argument("file", type=options.FILE)
@click.option("--instrument", required=True, type=click.Choice(WITH_PORTS), help="Its make.")
@port_option
@line_option
@click.option("--job", "path", type=options.FILE, help="Then import the file into this job.")
@options.reading_options
@options.json_option
def download(
    file: Path, instrument: str, port: str, line: str, path: Path | None, as_json: bool, **said: Any
) -> None:
    """Receive an instrument's memory into a new file. Start the transfer on the instrument."""
    click.echo("Waiting: start the transfer on the instrument.", err=True)

    def count(received: int) -> None:
        if sys.stderr.isatty():
            click.echo(f"\r{received:,} bytes ", nl=False, err=True)

    size = downloading.download(
        Connection(instrument=instrument, port=port, line=line), file, count
    )
    imported = None
    try:
        if path:
            imported, notices = import_into(path, file, ReadOptions(**said))
            warn(notices)
    except FieldlogError as error:
        raise FieldlogError(
            f"The file {file} is saved, but not imported. {error.cause}", error.remedy
        ) from error
    if as_json:
        print_json({"file": str(file), "bytes": size, "import": imported and asdict(imported)})
        return
    say(f"Received {size:,} bytes into {file}.", *([imported.summary] if imported else []))
    warn(imported.warnings if imported else [])
