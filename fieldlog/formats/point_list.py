"""Point lists: a name, east, north, height and code on each row."""

import csv
import io
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Protocol

from fieldlog.errors import InputError
from fieldlog.files import spreadsheet_text
from fieldlog.formats.cells import COMMENT_MARKS
from fieldlog.formats.layouts import POINT_LIST
from fieldlog.formats.parsed import Parsed, ReadOptions
from fieldlog.formats.source import Source
from fieldlog.formats.table import Row, Table, read_table
from fieldlog.formats.values import Values, clean_text
from fieldlog.geodesy.lengths import METRES_PER, LengthUnit, format_number
from fieldlog.job.entries import Control

# A plain "ft" would be read back as the foot of whichever job imports it.
_HEADING_UNITS: dict[LengthUnit, str] = {"m": "", "ft": " (intl ft)", "usft": " (usft)"}


class Point(Protocol):
    @property
    def name(self) -> str: ...
    @property
    def east(self) -> float | None: ...
    @property
    def north(self) -> float | None: ...
    @property
    def height(self) -> float | None: ...
    @property
    def code(self) -> str: ...


@dataclass(frozen=True)
class Written:
    data: bytes
    points: int
    warnings: tuple[str, ...]


def read_point_list(source: Source, options: ReadOptions) -> Parsed:
    table = read_table(source, POINT_LIST, options.columns)
    _check_columns(source, table)
    values = Values(table, options)
    points, warnings = [], []
    for row in table.rows:
        try:
            points.append(_control(row, values))
        except InputError as error:
            raise source.located(row.line, error) from error
    if _ends_in_total(points):
        warnings.append(f"Line {points.pop().line} is the total of the columns, and was not read.")
    first = next((name for name in table.columns if name in ("east", "north")), None)
    read_as = f"{values.units}; {f'{first} first' if first else 'heights only'}"
    return Parsed("points", list(points), values.warnings + warnings, read_as)


def _ends_in_total(points: Sequence[Control]) -> bool:
    """A spreadsheet's row of sums would make a point far from all the others."""
    if len(points) < 3 or not re.search("total|sum", points[-1].name, re.IGNORECASE):
        return False
    *above, last = (point.east or point.height or 0.0 for point in points)
    easts = sum(point.east or 0.0 for point in points[:-1])
    return last != 0 and math.isclose(last, easts or sum(above), rel_tol=1e-5)


def _check_columns(source: Source, table: Table) -> None:
    missing = [name for name in ("name", "east", "north") if name not in table.columns]
    unknown = [column for column in table.header.columns if column.heading and not column.name]
    # A list of heights is whole, unless two unknown columns could be its positions.
    if missing and (missing != ["east", "north"] or len(unknown) >= 2):
        raise source.refusal(
            table.header.line or table.rows[0].line,
            f"No column is known as {' or '.join(missing)}.",
            "Head the columns name, east, north and height, or give their order with --columns. "
            "Latitude and longitude cannot be imported.",
        )


def _control(row: Row, values: Values) -> Control:
    name = values.text(row, "name")
    east, north = values.length(row, "east"), values.length(row, "north")
    height = values.length(row, "height")
    if not name:
        raise InputError("The point has no name.", "Name it, or delete the row.")
    if (east is None) != (north is None):
        given, absent = ("east", "north") if north is None else ("north", "east")
        raise InputError(f"'{name}' has {given} but no {absent}.", "Give both, or neither.")
    if east is None and height is None:
        raise InputError(
            f"'{name}' has no coordinates.",
            "Give them, with the same separator as the other rows, or put # before the row.",
        )
    code = values.text(row, "code")
    return Control(
        name=name, east=east, north=north, height=height, code=code, line=row.line, text=row.text
    )


def write_csv(points: Iterable[Point], lengths: LengthUnit) -> Written:
    """With a header, and with a mark if Excel needs one to show the names rightly."""
    axes = ("east", "north", "height")
    kept, warnings = _kept(points, needs_position=False)
    rows = [["name", *(axis + _HEADING_UNITS[lengths] for axis in axes), "code"]]
    rows += [_row(point, axes, lengths, point.code) for point in kept]
    text = _csv_text(rows)
    return Written(text.encode("utf-8" if text.isascii() else "utf-8-sig"), len(kept), warnings)


def write_bare(points: Iterable[Point], lengths: LengthUnit, *, axes: Sequence[str]) -> Written:
    """With no header and no mark, as CAD programs expect PNEZD and PENZD."""
    kept, warnings = _kept(points, needs_position=True)
    rows = [_row(point, axes, lengths, _without_commas(point.code)) for point in kept]
    warnings += (
        *_naming("Commas in codes became blanks", [p for p in kept if "," in p.code]),
        *_naming(
            "Names were put in quotes, which some programs do not read",
            [p for p in kept if "," in p.name or '"' in p.name or _reads_as_comment(p.name)],
        ),
        *_naming(
            "An apostrophe was put before text that a spreadsheet would run as a formula",
            [p for p in kept if any(spreadsheet_text(t) != t for t in (p.name, p.code))],
        ),
    )
    return Written(_csv_text(rows).encode("utf-8"), len(kept), warnings)


def _kept(points: Iterable[Point], *, needs_position: bool) -> tuple[list[Point], tuple[str, ...]]:
    kept: list[Point] = []
    left_out: list[Point] = []
    for point in points:
        is_placed = point.east is not None and point.north is not None
        fits = is_placed or (point.height is not None and not needs_position)
        (kept if fits else left_out).append(point)
    untidy = [p for p in kept if clean_text(p.name) != p.name or clean_text(p.code) != p.code]
    return kept, (
        *_naming(
            f"Left out, having no {'position' if needs_position else 'coordinates'}", left_out
        ),
        *_naming("Line breaks, stray blanks or accents were tidied in the name or code", untidy),
    )


def _row(point: Point, axes: Sequence[str], lengths: LengthUnit, code: str) -> list[str]:
    values: list[float | None] = [getattr(point, axis) for axis in axes]
    return [
        spreadsheet_text(clean_text(point.name)),
        *("" if v is None else format_number(v / METRES_PER[lengths], 4) for v in values),
        spreadsheet_text(clean_text(code)),
    ]


def _without_commas(code: str) -> str:
    return code.replace(", ", " ").replace(",", " ")


def _reads_as_comment(name: str) -> bool:
    return name.startswith((*COMMENT_MARKS, ";"))


def _csv_text(rows: Iterable[Sequence[str]]) -> str:
    text = io.StringIO()
    plain, quoted = csv.writer(text), csv.writer(text, quoting=csv.QUOTE_ALL)
    for row in rows:
        (quoted if _reads_as_comment(row[0]) else plain).writerow(row)
    return text.getvalue()


def _naming(what: str, points: Sequence[Point]) -> Iterator[str]:
    if points:
        more = f" and {len(points) - 5} more" if len(points) > 5 else ""
        yield f"{what}: {', '.join(clean_text(point.name) for point in points[:5])}{more}."
