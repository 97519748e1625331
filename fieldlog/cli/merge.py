"""`fieldlog merge` and `salvage`: copy entries from another crew's job, or a damaged one."""

from dataclasses import asdict
from pathlib import Path

import click

from fieldlog.cli import options
from fieldlog.cli.output import print_json, say, warn, working
from fieldlog.documents.doubt_words import brought_in_words
from fieldlog.job import salvage as salvaging
from fieldlog.job.job import Job
from fieldlog.job.merge import prepare_merge


@click.command()
@options.job_argument
@click.argument("other", type=options.FILE)
@click.option("--dry-run", is_flag=True, help="Report the clashes, and store nothing.")
@options.json_option
def merge(path: Path, other: Path, dry_run: bool, as_json: bool) -> None:
    """Add another crew's job to this one. Merging again adds only what is new."""
    with (
        Job.read(other) as theirs,
        Job.read(path) if dry_run else Job.open(path, "merge") as job,
        working(f"Merging {other.name}"),
    ):
        merged = prepare_merge(job, theirs)
        warnings = [*merged.warnings, *brought_in_words(merged.doubts)]
        if merged.draft and not dry_run:
            job.commit(merged.draft)
    warn(job.notices)
    if as_json:
        keys = "entries", "points", "renames"
        print_json({key: getattr(merged, key) for key in keys} | {"warnings": warnings})
        return
    verb = "It would add" if dry_run else "Added"
    say(f"{verb} {merged.entries:,} entries and {merged.points:,} points.")
    warn(warnings)


@click.command()
@click.argument("damaged", type=options.FILE)
@click.argument("new", type=options.FILE)
@options.json_option
def salvage(damaged: Path, new: Path, as_json: bool) -> None:
    """Copy every readable entry of a damaged job into a new one."""
    with working(f"Salvaging {damaged.name}"):
        salvaged = salvaging.salvage(damaged, new)
    if as_json:
        print_json(asdict(salvaged))
    else:
        advice = "Check its setups and corrections before you rely on it."
        say(salvaged.summary, f"They are in {new}. {advice}")
