"""`fieldlog levels`: show a job's level books, link their points and accept their heights."""

from pathlib import Path

import click

from fieldlog.cli import options
from fieldlog.cli.output import echo, print_json, say, warn, working
from fieldlog.documents.document import Document, as_text
from fieldlog.errors import InputError
from fieldlog.field.session import FieldSession
from fieldlog.files import write_csv
from fieldlog.geodesy.lengths import LengthUnit
from fieldlog.job.job import Job
from fieldlog.reduction.results import LevelRun, Results
from fieldlog.routines.levelling.book import books_as_csv, line_json, line_section
from fieldlog.routines.levelling.steps import Levelling


def print_books(title: str, lines: list[LevelRun], results: Results) -> None:
    document = Document(title, "", [line_section(line, results) for line in lines], "")
    echo(as_text(document).rstrip())


@click.command()
@options.job_argument
@click.option("--line", "number", type=int, metavar="ID", help="Only this line.")
@click.option(
    "--link",
    "links",
    multiple=True,
    metavar="NAME[=POINT]",
    help="Make a name of the --line a point of the job.",
)
@click.option("--accept", is_flag=True, help="Give the job the heights of the --line.")
@click.option("--reason", help="For accepting a line that is out of tolerance.")
@click.option("-o", "--output", type=options.FILE, help="Write the level books as CSV.")
@options.overwrite_option
@options.lengths_option
@options.json_option
@working("Reducing the levels")
def levels(
    path: Path,
    number: int | None,
    links: tuple[str, ...],
    accept: bool,
    reason: str | None,
    output: Path | None,
    overwrite: bool,
    lengths: LengthUnit | None,
    as_json: bool,
) -> None:
    """Show a job's level books, or link a line's points and accept its heights."""
    is_changing = bool(links) or accept
    if is_changing:
        _check_usage(number, output)
    options.check_reason(reason, accept=accept)
    with Job.open(path, "levels") if is_changing else Job.read(path) as job:
        if is_changing:
            line = _chosen(job.results, number)[0]
            pairs = [_link(text, line) for text in links]
            routine = Levelling(FieldSession(job), line.record.id)
            routine.link_and_accept(pairs, accept=accept, accepting=reason)
        results = options.shown_in(job.results, lengths=lengths)
    lines = _chosen(results, number)
    warn(job.notices)
    if output:
        write_csv(output, books_as_csv(lines, results.settings.units), overwrite=overwrite)
    _print(lines, results, output, as_json)


def _check_usage(number: int | None, output: Path | None) -> None:
    if number is None:
        raise click.UsageError("--link and --accept need --line.")
    if output:
        raise click.UsageError("Write the books with -o after --link and --accept, not with them.")


def _chosen(results: Results, number: int | None) -> list[LevelRun]:
    lines = [line for line in results.level_runs.values() if number in (None, line.number)]
    if number is not None and not lines:
        raise InputError(f"There is no level line {number}.", "List them without --line.")
    return lines


def _print(lines: list[LevelRun], results: Results, output: Path | None, as_json: bool) -> None:
    if as_json:
        listed = [line_json(line, results) for line in lines]
        print_json({"lines": listed, "file": output and str(output)})
    elif output or not lines:
        say(f"Wrote {output}." if output else "The job has no level lines.")
    else:
        print_books(f"{results.settings.name}: level books", lines, results)


def _link(text: str, line: LevelRun) -> tuple[str, str]:
    names, whole = {line.entry.start, *(s.entry.point for s in line.staffs)}, options.NAME(text)
    pairs = [(whole, whole), *options.cuts_at("=", text)]
    name, point = next((pair for pair in pairs if pair[0] in names), pairs[-1])
    return name, point or name
