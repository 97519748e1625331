"""A level line as a level book, with its checks and its profile."""

import csv
import io
from collections.abc import Iterable
from typing import Any, NamedTuple

from fieldlog.documents.document import Remark, Row, Section, Table, remark_on
from fieldlog.documents.svg_profile import ProfileSheet, lay_out_profile
from fieldlog.documents.words import counted
from fieldlog.files import spreadsheet_text
from fieldlog.geodesy.units import Units
from fieldlog.reduction.levelling.checks import arithmetic_check, fine, judge_line, setup_faults
from fieldlog.reduction.levelling.names import job_name
from fieldlog.reduction.results import LevelRun, LevelSetup, Results, StaffResult
from fieldlog.reduction.warnings import in_words

HEADINGS = ["Point", "Back", "Inter.", "Fore", "Dist.", "Rise", "Collim.", "Level"]


class BookRow(NamedTuple):
    result: StaffResult
    setup: LevelSetup
    rise: float | None  # From the point on the row before that has a level.


def book_rows(line: LevelRun) -> list[BookRow]:
    rows, last = [], line.start_height
    for setup in line.setups:
        ordered = [*setup.of("back"), *setup.of("intermediate"), *setup.of("fore")]
        for result in ordered:
            is_superseded, height = result in setup.of("fore")[:-1], result.height
            is_repeat = result.entry.role == "back" or is_superseded
            rise = None if is_repeat or last is None or height is None else height - last
            last = last if is_superseded else height
            rows.append(BookRow(result, setup, rise))
    return rows


def book_cells(row: BookRow, units: Units) -> list[str]:
    staff = row.result.entry
    readings = [
        fine(staff.reading, units) * (staff.role == role)
        for role in ("back", "intermediate", "fore")
    ]
    is_first_back = row.result in row.setup.of("back")[:1]
    return [
        staff.point,
        *readings,
        "" if staff.distance is None else units.length(staff.distance, 1),
        "" if row.rise is None else fine(row.rise, units, sign=True),
        fine(row.setup.collimation, units) * is_first_back,
        fine(row.result.height, units) * (row.rise is not None or is_first_back),
    ]


def to_go(result: StaffResult, units: Units) -> str:
    """For a height that is being set out: how the foot of the staff must move."""
    design = result.entry.design_height
    if design is None or result.height is None:
        return ""
    way = "Up" if design >= result.height else "Down"
    return f"{way} {units.length(abs(design - result.height))} to {units.length(design)}."


def line_facts(line: LevelRun, units: Units) -> list[tuple[str, str]]:
    entry, limits = line.entry, line.entry.limits
    if entry.is_two_peg:
        return []
    start = f"{entry.start}, {fine(line.start_height, units)}"
    if line.length is None:
        length, limit = "no distances", f"{limits.setup_misclosure * 1000:g} mm √setups"
    else:
        length = f"{units.length(line.length, 1)} {units.lengths}"
        limit = f"{limits.misclosure * 1000:g} mm √km"
    heights = f"accepted in entry {line.accepted}" if line.accepted else "not accepted into the job"
    return [
        ("From", start if entry.start_height is None else f"{start} (not control)"),
        ("Run", f"{entry.procedure}, {counted(len(line.complete), 'setup')}, {length}"),
        ("Back − fore", units.length(line.balance, 1, sign=True)),
        ("Limits", f"{limits.order}: {limit}"),
        ("Heights", heights),
    ]


def line_section(line: LevelRun, results: Results) -> Section:
    units, rows = results.settings.units, []
    checks = [judge_line(line, units)]
    checks += [arithmetic_check(line, units)] if line.complete and not line.entry.is_two_peg else []
    for row in book_rows(line):
        result, is_last = row.result, row.result in row.setup.of("fore")[-1:]
        faults = setup_faults(line, row.setup, units) if is_last else []
        notes = [to_go(result, units), "As recorded." * result.entry.stands, "; ".join(faults)]
        is_adjusted = row.rise is not None and line.misclosure is not None
        adjusted = fine(result.adjusted, units) if is_adjusted else ""
        cells = [str(result.number), *book_cells(row, units), adjusted]
        rows.append(Row(cells, "bad" if faults else "", " ".join(filter(None, notes))))
    remarks = [remark_on(check) for check in checks]
    remarks += [Remark(warning.text(units), "bad") for warning in line.warnings]
    table = Table(["Id", *HEADINGS, "Adjusted"], "rl" + "r" * 8, rows)
    return Section(
        line.title, line_facts(line, units), remarks, table, profile=profile_of(line, units)
    )


def stations_along(line: LevelRun) -> list[tuple[float, float, str]]:
    """Each turning point's distance along the line, or its setup, with its height and name."""
    length, run = line.length, 0.0
    stations = [] if line.start_height is None else [(0.0, line.start_height, line.entry.start)]
    for setup in line.complete:
        run += setup.share("back", length) + setup.share("fore", length)
        if (fore := setup.of("fore")[-1]).adjusted is not None:
            stations.append((run, fore.adjusted, fore.entry.point))
    return stations


def profile_of(line: LevelRun, units: Units) -> ProfileSheet | None:
    stations = stations_along(line)
    if len(stations) < 2 or line.entry.is_two_peg:
        return None
    return lay_out_profile(stations, units, by_distance=line.length is not None)


def line_json(line: LevelRun, results: Results) -> dict[str, Any]:
    """A name that was levelled twice is listed each time."""
    points = [(line.entry.start, line.start_height, line.start_height)]
    points += [
        (row.result.entry.point, row.result.adjusted, row.result.height)
        for row in book_rows(line)
        if row.result.entry.role == "intermediate" or row.result in row.setup.of("fore")[-1:]
    ]
    return {
        "id": line.number,
        "name": line.entry.name or str(line.number),
        "points": [
            {"name": name, "height": height, "unadjusted": run}
            | {"job_point": job_name(line, name, results)}
            for name, height, run in points
        ],
        "setups": len(line.complete),
        "misclosure": line.misclosure,
        "length": line.length,
        "allowed": line.allowed,
        "within_tolerance": line.within_tolerance,
        "accepted": line.accepted is not None,
        "warnings": in_words(line.warnings, results.settings.units),
    }


def books_as_csv(lines: Iterable[LevelRun], units: Units) -> str:
    text = io.StringIO()
    writer = csv.writer(text)
    figures = "backsight", "intermediate", "foresight", "distance", "rise", "collimation", "level"
    headings = (f"{name} ({units.lengths})" for name in (*figures, "adjusted"))
    writer.writerow(["line", "setup", "point", *headings])
    for line in lines:
        for row in book_rows(line):
            name, *cells = book_cells(row, units)
            adjusted = "" if row.rise is None else fine(row.result.adjusted, units)
            title = spreadsheet_text(line.entry.name or str(line.number))
            figures_shown = (cell.lstrip("+").replace("–", "") for cell in (*cells, adjusted))
            writer.writerow([title, row.setup.number, spreadsheet_text(name), *figures_shown])
    return text.getvalue()
