"""Files reduced as a job would reduce them, with no job file."""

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
        imports = [add_to_job(job, read_for(settings, path, said, None)) for path, said in files]
        return job.results, [warning for imported in imports for warning in imported.warnings]


def reduce_book(
    settings: Settings, book: Path, control: Path | None, said: ReadOptions
) -> tuple[Results, list[str]]:
    """For a calculation that starts afresh from the readings, so not with the setups' warnings."""
    # With both files, --columns is for the list: a book names its own.
    files = [(control, said), (book, replace(said, columns=None))] if control else [(book, said)]
    results, warnings = reduce_files(settings, files)
    setups = results.setups.values()
    stale = tuple(
        filter(
            None,
            (text for s in setups for text in (*in_words(s.warnings, settings.units), s.problem)),
        )
    )
    return results, [warning for warning in warnings if not warning.endswith(stale)]
