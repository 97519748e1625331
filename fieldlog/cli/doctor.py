"""`fieldlog doctor` and `bytes`: find why a link does not work, and save its bytes."""

from pathlib import Path

import click

from drivers import Attempt, diagnose
from fieldlog.cli import options
from fieldlog.cli.instruments import WITH_PORTS
from fieldlog.cli.output import print_json, say
from fieldlog.errors import InputError
from fieldlog.files import write_atomically
from fieldlog.job.job import Job
from fieldlog.reports.replay import choose_session, sessions_of
from fieldlog.reports.wire_report import wire_report


@click.command()
@options.port_option
@click.option("--instrument", type=click.Choice(WITH_PORTS), help="Try this protocol first.")
@options.json_option
def doctor(port: str, instrument: str | None, as_json: bool) -> None:
    """Try line settings and harmless requests on one port, and say what was heard."""

    def tell(attempt: Attempt) -> None:
        click.echo(f"{attempt.protocol} at {attempt.line}: {attempt.heard}", err=True)

    diagnosis = diagnose(port, instrument, progress=tell)
    if as_json:
        line, model = diagnosis.line and str(diagnosis.line), diagnosis.model or None
        link = {"instrument": diagnosis.instrument, "line": line, "model": model}
        print_json(link | {"heard": diagnosis.heard, "advice": diagnosis.advice})
    else:
        say(diagnosis.heard, diagnosis.advice)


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
