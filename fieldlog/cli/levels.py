"""Level lines: those of a job, and a typed level book on its own."""

from pathlib import Path
from typing import Any

import click
from msgspec.structs import replace

from fieldlog.cli import options
from fieldlog.cli.output import print_json, say, warn
from fieldlog.documents.document import Document, as_text
from fieldlog.errors import InputError
from fieldlog.field.session import FieldSession
from fieldlog.files import write_atomically
from fieldlog.formats.loose import reduce_book
from fieldlog.formats.parsed import ReadOptions
from fieldlog.geodesy.lengths import LengthUnit
from fieldlog.job.job import Job
from fieldlog.journal.entries import LevelLimits, Settings
from fieldlog.reduction.levelling.book import LevelRun
from fieldlog.reduction.results import Results
from fieldlog.routines.levelling.book import books_as_csv, line_json, line_section
from fieldlog.routines.levelling.steps import Levelling


def _print_books(title: str, lines: list[LevelRun], results: Results) -> None:
    document = Document(title, "", [line_section(line, results) for line in lines], "")
    click.echo(as_text(document).rstrip())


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
    if (links or accept) and number is None:
        raise click.UsageError("--link and --accept need --line.")
    if (links or accept) and output:
        raise click.UsageError("Write the books with -o after --link and --accept, not with them.")
    if reason is not None and not accept:
        raise click.UsageError("--reason goes with --accept.")
    with Job.open(path, "levels") if links or accept else Job.read(path) as job:
        ids = [id_ for id_, line in job.results.level_runs.items() if number in (None, line.number)]
        if number is not None and not ids:
            raise InputError(f"There is no level line {number}.", "List them without --line.")
        if links or accept:
            pairs = [_link(text, job.results.level_runs[ids[0]]) for text in links]
            Levelling(FieldSession(job), ids[0]).link_and_accept(
                pairs, accept=accept, accepting=reason
            )
        results = options.shown_in(job.results, lengths=lengths)
    warn(job.notices)
    lines = [results.level_runs[id_] for id_ in ids]
    if output:
        write_atomically(
            output,
            books_as_csv(lines, results.settings.units).encode("utf-8-sig"),
            overwrite=overwrite,
        )
    if as_json:
        listed = [line_json(line, results) for line in lines]
        print_json({"lines": listed, "file": output and str(output)})
    elif output or not lines:
        say(f"Wrote {output}." if output else "The job has no level lines.")
    else:
        _print_books(f"{results.settings.name}: level books", lines, results)


def _link(text: str, line: LevelRun) -> tuple[str, str]:
    names, whole = {line.entry.start, *(s.entry.point for s in line.staffs)}, options.NAME(text)
    pairs = [(whole, whole), *options.cuts_at("=", text)]
    name, point = next((pair for pair in pairs if pair[0] in names), pairs[-1])
    return name, point or name


@click.command()
@click.argument("book", type=options.FILE)
@click.option("--control", type=options.FILE, help="A point list with the benchmarks.")
@click.option(
    "--tolerance",
    type=options.Number(0, 1000, min_open=True),
    metavar="MM_PER_ROOT_KM",
    help=f"The misclosure allowed. By default, {LevelLimits().misclosure * 1000:g}.",
)
@options.reading_options
@options.json_option
def level(
    book: Path, control: Path | None, tolerance: float | None, as_json: bool, **said: Any
) -> None:
    """Reduce a level book, close it, and share out the misclosure."""
    results, warnings = reduce_book(
        Settings(lengths=said["lengths"] or "m"), book, control, ReadOptions(**said)
    )
    if not (lines := list(results.level_runs.values())):
        raise InputError(f"{book.name} is not a level book.", "Give a file of staff readings.")
    if len(lines) > 1:
        raise InputError(
            f"{book.name} has {len(lines)} level lines, not one.",
            "Import several into a job, and see `fieldlog levels`.",
        )
    (line,) = lines
    if control and line.is_assumed:
        raise InputError(
            f"{line.entry.start}, where the line starts, has no height in {control.name}.",
            "Add it there.",
        )
    limits = line.entry.limits
    if tolerance is not None and line.length is None:
        warnings.append(
            "Distances are missing, so --tolerance does not apply: "
            f"the limit is {limits.setup_misclosure * 1000:g} mm √setups."
        )
    elif tolerance is not None:
        line.entry = replace(line.entry, limits=replace(limits, misclosure=tolerance / 1000))
    if as_json:
        print_json(line_json(line, results) | {"warnings": warnings})
        return
    _print_books(book.name, lines, results)
    warn(warning for warning in warnings if not warning.endswith(tuple(line.warnings)))
