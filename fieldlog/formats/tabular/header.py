"""Where a typed table starts, what separates its cells, and what its columns are."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from fieldlog.errors import InputError
from fieldlog.formats.common.source import Source
from fieldlog.formats.tabular.cells import (
    BLANKS,
    COMMENT_MARKS,
    SEPARATORS,
    Span,
    is_row_of_numbers,
    spaced_headings,
    split_line,
)
from fieldlog.formats.tabular.headings import (
    Column,
    Layout,
    is_lettered,
    names_of,
    stated_columns,
    without_doubles,
)
from fieldlog.formats.tabular.layouts import LAYOUTS, POINT_LIST
from fieldlog.formats.tabular.numbers import looks_numeric

_SEPARATOR_HINT = re.compile(r'"?sep=([^\w"])"?[,;\s]*', re.IGNORECASE)
_SAY_THE_ORDER = "Give the columns (--columns): pnezd if north comes first, penzd if east does."


@dataclass(frozen=True)
class Header:
    """`line` is 0 when the columns were stated for a table with no header row."""

    layout: Layout
    separator: str
    columns: Sequence[Column]
    line: int = 0
    spans: Sequence[Span] = ()


def layout_of(source: Source, stated: str | None) -> Layout | None:
    """The kind of table in the file. Bare rows of numbers are taken for a point list."""
    if header := _header_row(source):
        return header.layout
    if stated:
        return _stated(source, stated)[0]
    return POINT_LIST if _first_row_of_numbers(source) else None


def find_header(source: Source, layout: Layout, stated: str | None) -> Header:
    header = _header_row(source)
    if header and header.layout is not layout:
        raise source.refusal(
            header.line,
            f"This is the header of a {header.layout.title}, not of a {layout.title}.",
            "Check that it is the right file, and leave out --format.",
        )
    stated_layout, columns = _stated(source, stated) if stated else (None, [])
    if stated_layout is not layout:
        columns = []
    if header is None:
        if not columns:
            raise source.refusal(
                _first_row_of_numbers(source) or source.opening()[0][0],
                "No header names the columns, so their order cannot be told.",
                f"{_SAY_THE_ORDER if layout is POINT_LIST else ''} For a field book, add a header "
                "or list the columns (--columns), as in station,target,hz,zenith,sd.".strip(),
            )
        return Header(layout, _likeliest_separator(source, columns), columns)
    try:
        if columns:
            header = replace(
                header, columns=_reconciled(header, columns, is_lettered(stated or ""))
            )
        return replace(header, columns=_settled(header))
    except InputError as error:
        raise source.located(header.line, error) from error


def is_separator_hint(text: str) -> bool:
    return _SEPARATOR_HINT.fullmatch(text) is not None


def _separators(source: Source) -> Sequence[str]:
    hint = _SEPARATOR_HINT.fullmatch(source.lines[0])
    return (hint[1], *SEPARATORS) if hint else SEPARATORS


def _header_row(source: Source) -> Header | None:
    """The row that names most columns, above the first rows of data."""
    found: list[Header] = []
    rows_of_numbers = 0
    separators = _separators(source)
    for line, text in source.opening():
        if is_row_of_numbers(text):
            rows_of_numbers += 1
            if (found and line > found[-1].line) or rows_of_numbers > 20:
                break
            continue
        for separator in (s for s in separators if s in text):
            for layout in LAYOUTS:
                spans: list[Span] = []
                if separator != BLANKS:
                    cells = split_line(text, separator)
                else:
                    headings = spaced_headings(re.sub(r"^\s*# ", _blanked, text), layout)
                    cells, spans = [h[0] for h in headings], [h[1] for h in headings]
                columns = layout.header(cells)
                # Prose such as "east and north are in metres" is no header.
                if columns and (separator != BLANKS or 2 * len(names_of(columns)) > len(columns)):
                    found.append(Header(layout, separator, columns, line, spans))
    return max(found, key=lambda header: _merit(source, header), default=None)


def _blanked(mark: re.Match[str]) -> str:
    return " " * len(mark[0])


def _merit(source: Source, header: Header) -> tuple[bool, bool, int]:
    is_comment = source.lines[header.line - 1].lstrip().startswith(COMMENT_MARKS)
    return not is_comment, header.separator != BLANKS, len(names_of(header.columns))


def _first_row_of_numbers(source: Source) -> int | None:
    opening = source.opening()
    lines = [line for line, text in opening if is_row_of_numbers(text)]
    return lines[0] if 3 * len(lines) >= len(opening) else None


def _stated(source: Source, stated: str) -> tuple[Layout, list[Column]]:
    if found := stated_columns(stated, LAYOUTS):
        return found
    raise InputError(
        f"Cannot read {source.name} with the columns '{stated}'.",
        "Give each column once (--columns), as letters (pnezd is point, north, east, height, "
        "description) or as names (name,east,north,height), with - for a column to skip.",
    )


def _likeliest_separator(source: Source, columns: Sequence[Column]) -> str:
    opening = source.opening()

    def numbers_in_place(separator: str) -> int:
        # Blanks and commas also stand inside names and numbers, so they need twice the proof.
        return (1 if separator in (BLANKS, ",") else 2) * sum(
            column.quantity != "text" and looks_numeric(cell)
            for _, text in opening
            for column, cell in zip(columns, split_line(text, separator), strict=False)
        )

    return max(_separators(source), key=numbers_in_place)


def _reconciled(header: Header, stated: Sequence[Column], lettered: bool) -> list[Column]:
    """Letters say only which axis is first, if the header says the rest. Names say everything."""
    own, names = list(header.columns), names_of(header.columns)
    order = [column.name for column in stated if column.name in ("east", "north")]
    if lettered and order and names >= {"east", "north"}:
        if next(c.name for c in own if c.name in order) != order[0]:
            raise InputError(
                f"The header does not put {order[0]} first, as the columns that were given do.",
                "Give no order of columns (--columns or --format), or correct the header.",
            )
        if "name" in names:
            return own
    axes = [index for index, column in enumerate(own) if column.name in ("x", "y")]
    if lettered and "name" in names and len(axes) == len(order) == 2:
        for index, name in zip(axes, order, strict=True):
            own[index] = replace(own[index], name=name)
        return own
    overlaid = [
        replace(column, unit=column.unit or heading.unit)
        for column, heading in zip(stated, own, strict=False)
    ]
    return overlaid + [Column(None, column.heading) for column in own[len(stated) :]]


def _settled(header: Header) -> list[Column]:
    names = names_of(header.columns)
    if names & {"x", "y"} and not names >= {"east", "north"}:
        raise InputError(
            "X is north to many surveyors and east in CAD, so X and Y do not give the order.",
            _SAY_THE_ORDER,
        )
    columns = [Column(None, c.heading) if c.name in ("x", "y") else c for c in header.columns]
    return without_doubles(columns, header.layout)
