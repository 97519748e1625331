"""The daily log: everything done on one local day, with all corrections applied."""

from collections.abc import Sequence
from pathlib import Path

from fieldlog.documents.document import Document, Remark, Section, as_html, as_text
from fieldlog.errors import InputError
from fieldlog.files import write_atomically
from fieldlog.journal import entries
from fieldlog.journal.records import Record
from fieldlog.reduction.results import SetupResult, SightResult
from fieldlog.reduction.warnings import in_words
from fieldlog.reports.day import Day
from fieldlog.reports.day_csv import as_csv
from fieldlog.reports.day_summary import heading, plan
from fieldlog.reports.descriptions import describe
from fieldlog.reports.details import result_lines
from fieldlog.reports.listings import entries_table, points_table, sights_table
from fieldlog.reports.review import closed_section, review, review_sections
from fieldlog.routines import ROUTINES, findings_of, task_title
from fieldlog.routines.findings import LogPart, findings_log
from fieldlog.version import __version__


def write_log(day: Day, path: Path, *, overwrite: bool = False) -> None:
    """HTML, text or CSV, by the file's ending."""
    match path.suffix.lower():
        case ".html" | ".htm":
            data = as_html(daily_log(day)).encode()
        case ".txt" | ".text" | ".log":
            data = as_text(daily_log(day)).encode()
        case ".csv":
            # With the mark, without which spreadsheets misread all but ASCII.
            data = as_csv(day).encode("utf-8-sig")
        case _:
            raise InputError(
                f"Cannot tell what {path.name} is to be.", "End it in .html, .txt or .csv."
            )
    write_atomically(path, data, overwrite=overwrite)


def daily_log(day: Day) -> Document:
    results = day.results
    tasks = [(t.number, task_title(t.entry), findings_of(t, results)) for t in day.tasks]
    parts = [findings_log(tasks), *(routine.log(day.records, results) for routine in ROUTINES)]
    concerns = review(results, day)
    sections = [
        heading(day, parts, concerns),
        *review_sections(concerns),
        closed_section(day),
        plan(day),
        *_field_work(day, parts),
        *_remarks(day, parts),
        *_given(day),
    ]
    last = next(reversed(results.journal.records.values()))
    return Document(
        f"{results.settings.name}: daily log, {day.date}",
        "SIMULATION: these readings are not from a real instrument." if _is_simulated(day) else "",
        [section for section in sections if not section.is_empty],
        f"Computed by fieldlog {__version__}, with all corrections up to entry {last.number}.",
    )


def _field_work(day: Day, parts: Sequence[LogPart]) -> list[Section]:
    units = day.results.settings.units
    loose = (sight for sight in day.sights if sight.setup is None)
    return [
        *(_setup(setup, sights, day) for setup, sights in day.setups.items()),
        *(section for part in parts for section in part.sections),
        Section("Sights with no setup", table=sights_table(loose, day.results, units)),
        Section(
            "New points",
            table=points_table((p for p in day.points if p.is_measured), day.results, units),
        ),
        *(sheet for part in parts for sheet in part.sheets),
    ]


def _remarks(day: Day, parts: Sequence[LogPart]) -> list[Section]:
    notes = day.of(entries.Note, entries.Merge) + [note for part in parts for note in part.notes]
    faults = [r for r in day.records if isinstance(r.entry, entries.Traffic) and r.entry.fault]
    lists = {
        "Corrections": _corrections(day),
        "Accepted breaches": day.of(entries.ToleranceOverride),
        "Notes": sorted(notes, key=lambda record: record.number),
        "Instrument faults": faults,
    }
    return [Section(title, table=entries_table(rows, day.results)) for title, rows in lists.items()]


def _given(day: Day) -> list[Section]:
    results, units = day.results, day.results.settings.units
    alignments = [r for r in day.of(entries.Alignment) if not results.journal.is_void(r)]
    return [
        _imports(day),
        Section("Alignments", table=entries_table(alignments, results)),
        Section(
            "Given points",
            table=points_table((p for p in day.points if p.is_given), results, units),
        ),
    ]


def _is_simulated(day: Day) -> bool:
    """A session may have started the day before."""
    records = day.results.journal.records
    sessions = (records[id_] for id_ in {r.session for r in day.records} if id_ in records)
    return any(
        (isinstance(entry, entries.SessionStart) and entry.simulated)
        or (isinstance(entry, entries.Connection) and entry.is_simulator)
        for entry in (record.entry for record in (*sessions, *day.of(entries.Connection)))
    )


def _setup(setup: SetupResult, sights: list[SightResult], day: Day) -> Section:
    results, units = day.results, day.results.settings.units
    warnings = {setup.problem, *in_words(setup.warnings, units)}
    remarks = [Remark(f"{describe(setup.record, results)}.")]
    remarks += [
        Remark(line, "bad" if line in warnings else "")
        for line in result_lines(setup.record, results)
    ]
    title = setup.label[0].upper() + setup.label[1:] + (" (void)" if setup.void else "")
    return Section(title, remarks=remarks, table=sights_table(sights, results, units))


def _corrections(day: Day) -> list[Record]:
    """Those made on the day, and those made later to the day's entries."""
    records = day.of(entries.Correction, entries.Void, entries.Restore)
    for record in day.records:
        records += day.results.journal.amendments.get(record.id, [])
    return sorted({record.number: record for record in records}.values(), key=lambda r: r.number)


def _imports(day: Day) -> Section:
    remarks = []
    for record in day.of(entries.Import):
        is_void = day.results.journal.is_void(record)
        text = f"Entry {record.number}: {describe(record, day.results)}."
        remarks.append(Remark(f"{text} Void." if is_void else text))
        if isinstance(record.entry, entries.Import) and not is_void:
            remarks += map(Remark, record.entry.warnings)
    return Section("Imported files", remarks=remarks)
