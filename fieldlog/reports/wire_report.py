"""A session's bytes as a small text file, for a bug report."""

import platform
from collections.abc import Iterable

from fieldlog.job.job import Job
from fieldlog.journal.entries import Connection, Traffic, kind_of
from fieldlog.journal.records import Record
from fieldlog.reports.details import wire_line
from fieldlog.version import __version__

_MOST_LINES = 4000


def wire_report(job: Job, records: Iterable[Record]) -> str:
    head = [f"fieldlog {__version__}, Python {platform.python_version()}, {platform.system()}"]
    lines: list[str] = []
    for record in records:
        entry, wire = record.entry, job.evidence(record).wire
        if isinstance(entry, Connection):
            head.append(f"{entry.instrument} ({entry.model}), line {entry.line or 'as usual'}")
        if wire:
            fault = f": {entry.fault}" if isinstance(entry, Traffic) and entry.fault else ""
            lines.append(f"# {kind_of(entry)} {record.number}{fault}")
            lines += [wire_line(chunk, job.settings) for chunk in wire]
    if len(lines) > _MOST_LINES:
        head.append(f"The first {len(lines) - _MOST_LINES:,} lines are left out.")
    return "\n".join(
        [*head, "→ is to the instrument, and ← from it.", "", *lines[-_MOST_LINES:], ""]
    )
