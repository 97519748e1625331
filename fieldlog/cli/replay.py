"""Replaying a recorded session, on the screen or as a check."""

from dataclasses import asdict
from pathlib import Path

import click

from fieldlog.cli import options
from fieldlog.cli.output import print_json, print_table, say, working
from fieldlog.documents.document import Row, Table
from fieldlog.documents.words import counted, local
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
    with Job.read(path) as job:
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
        listed = [
            {
                "number": s.number,
                "time": s.start.isoformat(),
                "purpose": s.purpose,
                "sights": s.sights,
            }
            for s in sessions
        ]
        print_json({"sessions": listed})
        return
    rows = [
        Row(
            [
                str(s.number),
                f"{local(s.start, job.settings):%Y-%m-%d %H:%M}",
                s.purpose,
                str(s.sights),
            ]
        )
        for s in sessions
    ]
    print_table(Table(["Session", "Started", "Purpose", "Sights"], "rllr", rows), "")


def _verify(job: Job, session: int | None, as_json: bool) -> None:
    with working("Decoding and computing again"):
        found = verification.verify(
            job, None if session is None else recorded.choose_session(job, session)
        )
    if as_json:
        print_json(asdict(found))
    elif found.differences:
        rows = [Row([str(value) for value in asdict(d).values()]) for d in found.differences]
        print_table(Table(["Id", "Target", "Quantity", "Seen", "Now"], "rllrr", rows), "")
    else:
        say(f"No differences in {counted(found.readings, 'field reading')}.")
    if found.differences:
        raise FieldlogError(
            f"Replay found {counted(len(found.differences), 'difference')} from what was seen.",
            "Run `fieldlog check` to see whether the file was changed.",
        )
