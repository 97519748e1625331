"""Reduce survey files in a job that is held in memory, for commands that keep no job file."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from fieldlog.formats.importing import add_to_job, read_for
from fieldlog.formats.parsed import ReadOptions
from fieldlog.job.job import Job
from fieldlog.journal.entries import Settings
from fieldlog.reduction.results import Results
from fieldlog.reduction.warnings import in_words


def reduce_files(
    settings: Settings, files: Sequence[tuple[Path, ReadOptions]]
) -> tuple[Results, list[str]]:
    """The results, and the warnings that importing the files would give."""
    with Job.in_memory(settings) as job:
        reads = (read_for(settings, path, options, None) for path, options in files)
        imports = [add_to_job(job, read) for read in reads]
        return job.results, [warning for imported in imports for warning in imported.warnings]


def reduce_book(
    settings: Settings, book: Path, control: Path | None, options: ReadOptions
) -> tuple[Results, list[str]]:
    """For a calculation that starts afresh from the readings, so not with the setups' warnings."""
    # With both files, --columns is for the list: a book names its own.
    files = [(control, options), (book, replace(options, columns=None))] if control else []
    results, warnings = reduce_files(settings, files or [(book, options)])
    stale: list[str] = []
    for setup in results.setups.values():
        stale += filter(None, (*in_words(setup.warnings, settings.units), setup.problem))
    return results, [warning for warning in warnings if not warning.endswith(tuple(stale))]
