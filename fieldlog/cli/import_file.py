"""`fieldlog import`: add a file to a job, and make the job if there is none."""

from dataclasses import asdict
from pathlib import Path
from typing import Any

import click

from fieldlog.cli import options
from fieldlog.cli.output import print_json, say, warn, working
from fieldlog.errors import InputError
from fieldlog.formats.clashes import Clashes
from fieldlog.formats.importing import Imported, add_to_job, read_for
from fieldlog.formats.parsed import ReadOptions
from fieldlog.formats.reading import READ_FORMATS
from fieldlog.geodesy.grid import grid_for
from fieldlog.job.job import Job
from fieldlog.job.settings import first_settings, with_changes
from fieldlog.journal.entries import Settings


@click.command("import")
@options.job_argument
@click.argument("file", type=options.FILE)
@click.option("--format", help=f"One of {', '.join(READ_FORMATS)}. By default, told by content.")
@options.reading_options
@options.crs_option
@click.option(
    "--replace", is_flag=True, help="Where a point clashes with the job's, take the file's."
)
@options.json_option
def import_file(
    path: Path,
    file: Path,
    format: str | None,
    replace: bool,
    crs: str | None,
    as_json: bool,
    **flags: Any,
) -> None:
    """Add a file of points, readings or alignments to a job, making the job if need be."""
    is_new = not path.exists()
    with working(f"Importing {file.name}"):
        imported, notices = import_into(
            path, file, ReadOptions(**flags), format, crs, "replace" if replace else "keep"
        )
    warn(notices)
    if as_json:
        print_json(asdict(imported))
        return
    if is_new:
        say(f"Made the job {path}, in metres. `fieldlog settings` changes its units.")
    say(f"{file.name}: {imported.summary}")
    warn(imported.warnings)


def import_into(
    path: Path,
    file: Path,
    reading: ReadOptions,
    format: str | None = None,
    crs: str | None = None,
    clashes: Clashes = "keep",
) -> tuple[Imported, list[str]]:
    """What was added, and the job's notices. A file that is refused leaves no job behind."""
    if not path.exists():
        settings = first_settings(path, timezone=reading.timezone, crs=crs)
        read = read_for(settings, file, reading, format)
        with Job.create(path, settings, "import") as job:
            return add_to_job(job, read, clashes), job.notices
    with Job.open(path, "import") as job:
        settings = _on_grid(job.settings, crs) if crs else job.settings
        read = read_for(settings, file, reading, format)
        if settings != job.settings:
            job.append(settings)
        return add_to_job(job, read, clashes), job.notices


def _on_grid(settings: Settings, crs: str) -> Settings:
    if not settings.crs:
        return with_changes(settings, {"crs": crs})
    if not grid_for(settings.crs).is_same(grid_for(crs)):
        raise InputError(
            f"The job is on another grid, {grid_for(settings.crs).name}: files are not converted.",
            "Import coordinates on that grid, or change it with `fieldlog settings`.",
        )
    return settings
