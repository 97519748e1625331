"""A file into a job."""

from dataclasses import asdict
from pathlib import Path
from typing import Any

import click

from fieldlog.cli import options
from fieldlog.cli.output import print_json, say, warn, working
from fieldlog.errors import InputError
from fieldlog.formats.importing import add_to_job, read_for
from fieldlog.formats.parsed import ReadOptions
from fieldlog.formats.reading import READ_FORMATS
from fieldlog.geodesy.grid import grid_for
from fieldlog.job.job import Job
from fieldlog.job.settings_form import first_settings, with_changes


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
    **said: Any,
) -> None:
    """Add a file of points, readings or alignments to a job, making the job if need be."""
    is_new = not path.exists()
    with working(f"Importing {file.name}"):
        if is_new:
            # Read first, so that a file that is refused leaves no job behind.
            settings = first_settings(path, timezone=said["timezone"], crs=crs)
            read = read_for(settings, file, ReadOptions(**said), format)
        with Job.create(path, settings, "import") if is_new else Job.open(path, "import") as job:
            if crs and not job.settings.crs:
                settings = with_changes(job.settings, {"crs": crs})
            elif crs and grid_for(crs).name != grid_for(job.settings.crs).name:
                raise InputError(
                    f"The job is on {grid_for(job.settings.crs).name}: files are not converted.",
                    "Import coordinates on that grid, or change it with `fieldlog settings`.",
                )
            else:
                settings = job.settings
            if not is_new:
                read = read_for(job.settings, file, ReadOptions(**said), format)
            if settings != job.settings:
                job.append(settings)
            imported = add_to_job(job, read, "replace" if replace else "keep")
    warn(job.notices)
    if as_json:
        print_json(asdict(imported))
        return
    if is_new:
        say(f"Made the job {path}, in metres. `fieldlog settings` changes its units.")
    say(f"{file.name}: {imported.summary}")
    warn(imported.warnings)
