"""The forms in which routines hand their findings to the journal and the daily log."""

from collections.abc import Sequence
from dataclasses import dataclass

from fieldlog.documents.document import Findings, Section, remark_on
from fieldlog.journal.records import Record
from fieldlog.reduction.results import Results


@dataclass(frozen=True, kw_only=True)
class LogPart:
    sections: Sequence[Section] = ()  # They follow the setups.
    sheets: Sequence[Section] = ()  # They follow the new points.
    notes: Sequence[Record] = ()
    out_of_tolerance: tuple[int, str] = 0, ""  # How many, and of what.
    failed: Sequence[int] = ()  # The entries whose verdicts are bad.


def findings_log(titled: Sequence[tuple[int, str, Findings]]) -> LogPart:
    """A section for each entry's number, title and findings."""
    return LogPart(
        sections=[_section(*one) for one in titled],
        failed=[number for number, _, findings in titled if findings.verdict.ok is False],
    )


def _section(number: int, title: str, findings: Findings) -> Section:
    remarks = [remark_on(check) for check in findings.checks or [findings.verdict]]
    facts, table = [*findings.facts, *findings.more], findings.table or findings.more_table
    return Section(f"{title} (entry {number})", facts, remarks, table)


def findings_lines(findings: Findings) -> list[str]:
    return [*(f"{label} {value}" for label, value in findings.facts), findings.verdict.text]


def coordinate_facts(name: str, results: Results) -> list[tuple[str, str]]:
    if (point := results.points.get(name)) is None:
        return []
    units = results.settings.units
    axes = (units.east_label, point.east), (units.north_label, point.north), ("H", point.height)
    return [(f"{name} {axis}", units.length(value)) for axis, value in axes if value is not None]
