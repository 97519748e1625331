"""The daily log: everything done on one local day, with all corrections applied."""

from pathlib import Path

from fieldlog.documents.document import (
    Document,
    Findings,
    Remark,
    Section,
    as_html,
    as_text,
    remark_on,
)
from fieldlog.documents.drawing import Drawing, Line, linework, marks_for, reference_lines
from fieldlog.documents.svg_plan import lay_out
from fieldlog.documents.words import clock, counted
from fieldlog.errors import InputError
from fieldlog.files import write_atomically
from fieldlog.geodesy.units import ANGLE_NAMES, LENGTH_NAMES
from fieldlog.journal import entries
from fieldlog.journal.entries import AdjustmentAccepted, Alignment, ClockCheck, Oriented
from fieldlog.journal.records import Record
from fieldlog.reduction.results import SetupResult, SightResult
from fieldlog.reduction.tolerances import judge_check, stake_holds
from fieldlog.reports import descriptions as describing
from fieldlog.reports.day import Day
from fieldlog.reports.day_csv import as_csv
from fieldlog.reports.details import setup_details
from fieldlog.reports.findings import findings_of
from fieldlog.reports.listings import entries_table, points_table, sights_table
from fieldlog.routines.adjust.report import accepted_findings
from fieldlog.routines.levelling.book import line_section
from fieldlog.routines.stakeout.report import cut_sheet
from fieldlog.version import __version__

_MOST_RAYS = 400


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
    results, units = day.results, day.results.settings.units
    loose = [sight for sight in day.sights if sight.setup is None]
    pegs = [
        results.stakes[r.number] for r in day.of(entries.StakedPoint) if r.number in results.stakes
    ]
    faults = [r for r in day.records if isinstance(r.entry, entries.Traffic) and r.entry.fault]
    alignments = [r for r in day.of(Alignment) if not results.journal.is_void(r)]
    tasks = {
        r.number: (describing.task_title(task.entry), findings_of(task, results))
        for r in day.records
        if (task := results.tasks.get(r.id))
    }
    adjustments = {
        r.number: ("Adjustment of the job", accepted_findings(r, results))
        for r in day.of(AdjustmentAccepted)
        if not results.journal.is_void(r)
    }
    failed = [n for n, (_, found) in (tasks | adjustments).items() if found.verdict.ok is False]
    sections = [
        _heading(day, failed),
        _plan(day),
        *(_setup(setup, sights, day) for setup, sights in day.setups.items()),
        *(_findings(number, *found) for number, found in tasks.items()),
        *(line_section(line, results) for line in day.lines),
        *(_findings(number, *found) for number, found in adjustments.items()),
        Section("Sights with no setup", table=sights_table(loose, results, units)),
        Section("New points", table=points_table((p for p in day.points if p.is_measured), units)),
        Section("Cut sheet", table=cut_sheet(pegs, results)),
        Section("Corrections", table=entries_table(_corrections(day), results)),
        Section(
            "Accepted breaches", table=entries_table(day.of(entries.ToleranceOverride), results)
        ),
        Section(
            "Notes",
            table=entries_table(day.of(entries.Note, entries.Merge, ClockCheck, Oriented), results),
        ),
        Section("Instrument faults", table=entries_table(faults, results)),
        _imports(day),
        Section("Alignments", table=entries_table(alignments, results)),
        Section("Given points", table=points_table((p for p in day.points if p.is_given), units)),
    ]
    last = next(reversed(results.journal.records.values()))
    return Document(
        f"{results.settings.name}: daily log, {day.date}",
        "SIMULATION: these readings are not from a real instrument." if _is_simulated(day) else "",
        [section for section in sections if not section.is_empty],
        f"Computed by fieldlog {__version__}, with all corrections up to entry {last.number}.",
    )


def _is_simulated(day: Day) -> bool:
    """A session may have started the day before."""
    records = day.results.journal.records
    sessions = (records[id_] for id_ in {r.session for r in day.records} if id_ in records)
    return any(
        (isinstance(entry, entries.SessionStart) and entry.simulated)
        or (isinstance(entry, entries.Connection) and entry.is_simulator)
        for entry in (record.entry for record in (*sessions, *day.of(entries.Connection)))
    )


def _heading(day: Day, failed: list[int]) -> Section:
    settings, units = day.results.settings, day.results.settings.units
    limits = settings.tolerances
    instruments = {describing.describe(r, day.results): None for r in day.of(entries.Connection)}
    weather = [
        f"{clock(record.time, settings)[:5]} {describing.describe(record, day.results)}"
        for record in day.of(entries.Weather)
        if not day.results.journal.is_void(record)
    ]
    live = [sight for sight in day.sights if sight.use != "void"]
    work = [
        counted(sum(not setup.void for setup in day.setups), "setup"),
        counted(len(live), "sight"),
        counted(sum(point.is_measured for point in day.points), "new point"),
        counted(sum(sight.stake is not None for sight in live), "peg"),
    ]
    staking = f"pegs {units.length(limits.stake_position)}"
    if limits.stake_height is not None:
        staking += f", and {units.length(limits.stake_height)} in height"
    facts = [
        ("Day", f"{day.date:%A} {day.date}, times in {settings.timezone}"),
        (
            "Operator",
            ", ".join({r.operator: None for r in day.records if r.operator}) or "not stated",
        ),
        ("Instrument", "; ".join(instruments) or "none connected"),
        ("Weather", "; ".join(weather) or "not recorded"),
        (
            "Units",
            f"{LENGTH_NAMES[units.lengths]}; {ANGLE_NAMES[units.angles or 'dms']}; prisms in mm",
        ),
        ("Scale", describing.scale_in_words(settings)),
        (
            "Tolerances",
            f"checks {units.small_angle(limits.check_direction, sign=False)}, "
            f"{units.length(limits.check_distance)} in distance, "
            f"{units.length(limits.check_height)} in height; {staking}",
        ),
        ("Work", ", ".join(work)),
    ]
    return Section("", facts, _attention(day, live, failed))


def _attention(day: Day, live: list[SightResult], failed: list[int]) -> list[Remark]:
    """`failed` are the entries of the tasks and adjustments whose verdicts are bad."""
    settings = day.results.settings
    out = {
        "check": sum(judge_check(s.differences, settings).ok is False for s in live),
        "peg": sum(stake_holds(s.stake) is False for s in live if s.stake),
        "level line": sum(line.within_tolerance is False for line in day.lines),
    }
    said = [f"{counted(count, noun)} out of tolerance" for noun, count in out.items() if count]
    if doubtful := sum(bool(setup.problem or setup.warnings) for setup in day.setups):
        said.append(f"{counted(doubtful, 'setup')} with warnings")
    said += [f"the result of entry {number}" for number in failed]
    return [Remark(f"Needs attention: {', '.join(said)}.", "bad")] if said else []


def _plan(day: Day) -> Section:
    results = day.results
    stations = {setup.entry.station or "" for setup in day.setups if not setup.void}
    live = [sight for sight in day.sights if sight.use != "void"]
    names = stations | {sight.entry.target for sight in live}
    names |= {sight.stake.design_name for sight in live if sight.stake}
    points = [point for point in results.points.values() if point.name in names]
    drawing = Drawing(marks_for(points or day.points, results, stations))
    rays: dict[Line, None] = {}
    for sight in live:
        start, end = sight.setup and sight.setup.position, results.position_of(sight.entry.target)
        if start and end and (sight.use == "backsight" or len(live) <= _MOST_RAYS):
            rays[Line(start, end, "backsight" if sight.use == "backsight" else "sight")] = None
    drawing.lines = sorted(rays, key=lambda line: line.style == "backsight")
    drawing.lines += linework(day.points)
    drawing.lines += reference_lines(
        results.tasks[r.id] for r in day.records if r.id in results.tasks
    )
    return Section("Plan", plan=lay_out(drawing, results.settings.units) if drawing.marks else None)


def _setup(setup: SetupResult, sights: list[SightResult], day: Day) -> Section:
    results, units = day.results, day.results.settings.units
    warnings = {setup.problem, *setup.warnings}
    remarks = [Remark(f"{describing.describe(setup.record, results)}.")]
    remarks += [
        Remark(line, "bad" if line in warnings else "") for line in setup_details(setup, results)
    ]
    title = setup.label[0].upper() + setup.label[1:] + (" (void)" if setup.void else "")
    return Section(title, remarks=remarks, table=sights_table(sights, results, units))


def _findings(entry: int, title: str, found: Findings) -> Section:
    remarks = [remark_on(check) for check in found.checks or [found.verdict]]
    facts = [*found.facts, *found.more]
    return Section(f"{title} (entry {entry})", facts, remarks, found.table or found.more_table)


def _corrections(day: Day) -> list[Record]:
    """Those made on the day, and those made later to the day's entries."""
    found = day.of(entries.Correction, entries.Void, entries.Restore)
    for record in day.records:
        found += day.results.journal.amendments.get(record.id, [])
    return sorted({record.number: record for record in found}.values(), key=lambda r: r.number)


def _imports(day: Day) -> Section:
    remarks = []
    for record in day.of(entries.Import):
        is_void = day.results.journal.is_void(record)
        said = f"Entry {record.number}: {describing.describe(record, day.results)}."
        remarks.append(Remark(f"{said} Void." if is_void else said))
        if isinstance(record.entry, entries.Import) and not is_void:
            remarks += map(Remark, record.entry.warnings)
    return Section("Imported files", remarks=remarks)
