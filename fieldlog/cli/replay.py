"""`fieldlog replay`: play a recorded session on the screen, or verify it from its bytes."""

from dataclasses import asdict
from pathlib import Path

import click

from fieldlog.cli import options
from fieldlog.cli.output import print_json, print_table, say, working
from fieldlog.documents.document import Row, Table
from fieldlog.documents.words import counted, date_and_time
from fieldlog.errors import FieldlogError
from fieldlog.job.job import Job
from fieldlog.reports import replay as recorded
from fieldlog.reports import verification


@click.command()
@options.job_argument
@click.option("--session", type=int, metavar="N", help="By default, the last with sights in it.")
@click.option("--speed", type=options.Number(0.01, 1000), default=1.0, help="Times as fast.")
@click.option("--list", "listing", is_flag=True, help="List the sessions.")
@click.option("--verify", is_flag=True, help="Decode and compute again, and list what differs.")
@options.json_option
def replay(
    path: Path, session: int | None, speed: float, listing: bool, verify: bool, as_json: bool
) -> None:
    """Play a recorded session as the operator saw it. Nothing is ever written."""
    if listing and (verify or session is not None):
        raise click.UsageError("--list goes with neither --verify nor --session.")
    with working(f"Reading {path.name}"):
        job = Job.read(path)
    with job:
        if verify:
            _verify(job, session, as_json)
        elif listing or as_json:
            _list_sessions(job, as_json)
        else:
            from fieldlog.cli.screens import play

            play(job, recorded.choose_session(job, session), speed)


def _list_sessions(job: Job, as_json: bool) -> None:
    sessions = recorded.sessions_of(job)
    if as_json:
        keys = "number", "time", "purpose", "sights"
        values = ((s.number, s.start.isoformat(), s.purpose, s.sights) for s in sessions)
        print_json({"sessions": [dict(zip(keys, one, strict=True)) for one in values]})
        return
    rows = [
        Row([str(s.number), date_and_time(s.start, job.settings), s.purpose, str(s.sights)])
        for s in sessions
    ]
    print_table(Table(["Session", "Started", "Purpose", "Sights"], "rllr", rows), "")


def _verify(job: Job, session: int | None, as_json: bool) -> None:
    with working("Decoding and computing again"):
        outcome = verification.verify(
            job, None if session is None else recorded.choose_session(job, session)
        )
    if as_json:
        print_json(asdict(outcome))
    elif outcome.differences:
        rows = [Row([str(value) for value in asdict(d).values()]) for d in outcome.differences]
        print_table(Table(["Id", "Target", "Quantity", "Seen", "Now"], "rllrr", rows), "")
    else:
        say(f"No differences in {counted(outcome.readings, 'field reading')}.")
    if outcome.differences:
        raise FieldlogError(
            f"Replay found {counted(len(outcome.differences), 'difference')} from what was seen.",
            "Run `fieldlog check` to see whether the file was changed.",
        )
