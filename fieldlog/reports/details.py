"""One entry at length: its results, its corrections, and the bytes or the line behind it."""

from datetime import UTC, datetime

from fieldlog.documents.sight_words import hidden_by, outcome, target_settings
from fieldlog.documents.words import local
from fieldlog.journal import entries
from fieldlog.journal.entries import AdjustmentAccepted, Settings, Sourced, Staff
from fieldlog.journal.records import Chunk, Record, printable
from fieldlog.reduction.levelling.checks import fine, judge_line
from fieldlog.reduction.results import Results, SetupResult
from fieldlog.reduction.station_checks import judge_local_adjustment
from fieldlog.reports.descriptions import describe
from fieldlog.reports.findings import findings_of
from fieldlog.routines.adjust.report import accepted_findings
from fieldlog.routines.levelling.book import to_go


def details(record: Record, results: Results) -> list[str]:
    """The lines that follow `describe`."""
    units, entry, lines = results.settings.units, record.entry, list[str]()
    if isinstance(entry, entries.Sight):
        lines += [target_settings(entry, units), outcome(results.sights[record.number], results)]
        lines += [f"The instrument warned: {flag}" for flag in entry.flags]
        lines += filter(None, [hidden_by(results.sights[record.number], results)])
        lines += [f"Note: {entry.note}"] if entry.note else []
    elif isinstance(entry, entries.Setup):
        lines += setup_details(results.setups[record.number], results)
    elif isinstance(entry, Staff) and (line := results.level_runs.get(entry.level_line)):
        for staff in (staff for staff in line.staffs if staff.number == record.number):
            lines.append(f"Level {fine(staff.height, units)}. {to_go(staff, units)}".strip())
            lines += (
                [judge_line(line, units).text]
                if staff is line.end and line.misclosure is not None
                else []
            )
    elif line := results.level_runs.get(record.id):
        lines += [judge_line(line, units).text, *line.warnings]
    elif isinstance(entry, AdjustmentAccepted):
        found = accepted_findings(record, results)
        lines += [*(f"{label} {value}" for label, value in found.facts), found.verdict.text]
    elif task := results.tasks.get(record.id):
        found = findings_of(task, results)
        lines += [*(f"{label} {value}" for label, value in found.facts), found.verdict.text]
    elif isinstance(entry, entries.Import):
        lines += entry.warnings
    if record.origin:
        merges = (r.entry for r in reversed(results.journal.records.values()))
        files = (m.file for m in merges if isinstance(m, entries.Merge) and m.job == record.origin)
        lines.append(
            f"Merged from {next(files, 'another job')}. Results are those of the merged job."
        )
    for amendment in results.journal.amendments.get(record.id, []):
        lines.append(f"Entry {amendment.number}: {describe(amendment, results)}")
    if isinstance(entry, Sourced) and entry.text:
        lines.append(f"{_origin(record, entry, results)}: {entry.text.strip()}")
    return lines


def setup_details(setup: SetupResult, results: Results) -> list[str]:
    units = results.settings.units
    if setup.void:
        return ["Void."]
    lines = []
    if setup.position:
        lines.append(f"Station {units.place(*setup.position, setup.height)}")
    if setup.orientation is not None:
        by = f", from {', '.join(setup.backsights)}" if setup.backsights else ""
        lines.append(f"The circle's zero has the bearing {units.angle(setup.orientation)}{by}")
    if setup.solution and setup.position:
        verdict = judge_local_adjustment(setup.solution, setup.name_in_solution, results)
        lines.append(f"Resected. {verdict.text}")
    if setup.height_marks:
        lines.append(f"Its height comes from {', '.join(setup.height_marks)}")
    return lines + [warning for warning in (setup.problem, *setup.warnings) if warning]


def _origin(record: Record, entry: Sourced, results: Results) -> str:
    source = results.journal.records[record.imported].entry if record.imported else None
    if not isinstance(source, entries.Import):
        return "Typed"
    return f"{source.file}, line {entry.line}" if entry.line else source.file


def wire_line(chunk: Chunk, settings: Settings) -> str:
    time = local(datetime.fromtimestamp(chunk.time, UTC), settings)
    arrow = "→" if chunk.direction == "out" else "←"
    return f"{time:%H:%M:%S}.{time.microsecond // 1000:03d} {arrow} {printable(chunk.data)}"
