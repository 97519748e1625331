"""The one reader of typed tables: an untidy file in, rows of named cells out."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from fieldlog.errors import InputError
from fieldlog.formats.common.source import Source, line_list
from fieldlog.formats.tabular.cells import (
    BLANKS,
    COMMENT_MARKS,
    is_row_of_numbers,
    separated_rows,
    spaced_cells,
    split_line,
)
from fieldlog.formats.tabular.header import Header, find_header, is_separator_hint
from fieldlog.formats.tabular.headings import Column, Layout, unit_named
from fieldlog.formats.tabular.numbers import looks_numeric

_BLANK_OR_RULE = re.compile(r'[\s,;|"=_+:*~-]*|```\w*')
_DIGIT = re.compile(r"\d")
_WORD = re.compile(r"[^\W\d]{3}")
_SPLIT_NUMBER = re.compile(r"[+-]?\d+,\d+(?:\.\d+)?")


@dataclass(frozen=True, slots=True)
class Row:
    line: int
    text: str
    cells: Mapping[str, str]


@dataclass(frozen=True)
class Table:
    """`title` is the lines above the header, or above the first row."""

    title: Sequence[str]
    header: Header
    columns: Mapping[str, Column]
    rows: Sequence[Row]
    warnings: Sequence[str]


def read_table(source: Source, layout: Layout, stated_columns: str | None) -> Table:
    header = find_header(source, layout, stated_columns)
    _refuse_rows_above(source, header)
    named = [(index, column.name) for index, column in enumerate(header.columns) if column.name]
    measured = [i for i, column in enumerate(header.columns) if column.quantity != "text"]
    width = len(header.columns)
    rows: list[Row] = []
    remarks, overlong = [], []
    for line, cells in _split_rows(source, header):
        text = source.lines[line - 1]
        cells += [""] * (width - len(cells))
        values = [cells[index] for index in measured]
        if _is_comment(text, header):
            if sum(map(looks_numeric, values)) >= 2:
                remarks.append(line)
            continue
        if not any(map(_DIGIT.search, values)):
            if _BLANK_OR_RULE.fullmatch(text) or _repeats_header(source, line, cells, header):
                continue
            if any(values) and all(unit_named(value) for value in values if value):
                if not rows:
                    header = _with_units(header, cells)
                elif any(
                    unit_named(cells[i]) not in (None, header.columns[i].unit) for i in measured
                ):
                    raise source.refusal(
                        line,
                        "These units differ from those of the rows above.",
                        "Put each table in a file of its own.",
                    )
                continue
            if _is_remark(source, line, cells, header):
                remarks.append(line)
                continue
        if not rows and not header.line and _is_title(text, values):
            remarks.append(line)
            continue
        if any(cells[width:]):
            _refuse_split_numbers(source, line, cells, header)
            overlong.append(line)
        rows.append(Row(line, text.strip(), {name: cells[index] for index, name in named}))
    if not rows:
        raise source.refusal(
            header.line or source.opening()[0][0],
            f"No rows of a {layout.title} were found from here on.",
            "Check that it is the right file, and that all of it was copied.",
        )
    columns = {column.name: column for column in header.columns if column.name}
    title = source.lines[: (header.line or rows[0].line) - 1]
    return Table(title, header, columns, rows, list(_passed_over(header, remarks, overlong)))


def _split_rows(source: Source, header: Header) -> Iterator[tuple[int, list[str]]]:
    first = header.line + 1 if header.line or not is_separator_hint(source.lines[0]) else 2
    if header.separator != BLANKS:
        yield from separated_rows(source, first, header.separator)
        return
    heading = source.lines[header.line - 1].split() if header.line else None
    for line, text in enumerate(source.lines[first - 1 :], first):
        if text.split() == heading or _BLANK_OR_RULE.fullmatch(text):
            continue
        if _is_comment(text, header):
            yield line, split_line(text, BLANKS)
            continue
        try:
            yield line, spaced_cells(text, header.columns, header.spans)
        except InputError as error:
            raise source.located(line, error) from error


def _is_comment(text: str, header: Header) -> bool:
    text = text.lstrip()
    return text.startswith(COMMENT_MARKS) or (text.startswith(";") and header.separator != ";")


def _is_title(text: str, values: Sequence[str]) -> bool:
    """With no header to start from, the table starts where the words stop."""
    numbers = [value for value in values if looks_numeric(value)]
    if len(numbers) > 1 or not all(map(str.isdigit, numbers)) or is_row_of_numbers(text):
        return False
    return not any(values) or any(map(_WORD.match, values))


def _is_remark(source: Source, line: int, cells: Sequence[str], header: Header) -> bool:
    """A sentence, as against a row that has lost its values."""
    if is_row_of_numbers(cells[0]):
        raise source.refusal(
            line,
            "The whole row is in one cell.",
            "Use the same separator as in the other rows, or put # before it if it is a comment.",
        )
    # Two words could be a name, and a station may stand alone on its row.
    return cells[0].count(" ") >= 2 and not any(cells[1:]) and header.columns[0].name != "station"


def _repeats_header(source: Source, line: int, cells: Sequence[str], header: Header) -> bool:
    columns = header.layout.header(cells) if header.line else None
    if columns is None:
        return False
    first = header.layout.header(split_line(source.lines[header.line - 1], header.separator))
    if _meanings(columns) != _meanings(first or ()):
        raise source.refusal(
            line,
            f"This header differs from the one on line {header.line}.",
            "Put each table in a file of its own.",
        )
    return True


def _meanings(columns: Sequence[Column]) -> list[tuple[int, str, str | None]]:
    return [(index, c.name, c.unit) for index, c in enumerate(columns) if c.name]


def _with_units(header: Header, cells: Sequence[str]) -> Header:
    columns = [
        replace(column, unit=column.unit or unit_named(cell))
        for column, cell in zip(header.columns, cells, strict=False)
    ]
    return replace(header, columns=columns)


def _refuse_rows_above(source: Source, header: Header) -> None:
    for line, text in enumerate(source.lines[: max(header.line - 1, 0)], 1):
        cells = zip(header.columns, split_line(text, header.separator), strict=False)
        numbers = sum(c.quantity != "text" and looks_numeric(cell) for c, cell in cells)
        if numbers >= 2 and not _is_comment(text, header):
            raise source.refusal(
                line,
                f"This looks like data, but the header is below it, on line {header.line}.",
                "Move the header to the top, or put # before this line.",
            )


def _refuse_split_numbers(source: Source, line: int, cells: Sequence[str], header: Header) -> None:
    """`A,100,25,200,75` would otherwise put A at 100, 25."""
    width = len(header.columns)
    surplus = sum(map(looks_numeric, cells[width - 1 :]))
    if header.separator != "," or surplus < (1 if header.line else 3):
        return
    for column, cell, following in zip(header.columns, cells, cells[1:], strict=False):
        pair = f"{cell},{following}"
        is_cut = "." not in following or following.index(".") == 3
        if column.quantity != "text" and is_cut and _SPLIT_NUMBER.fullmatch(pair):
            raise source.refusal(
                line,
                f"There are more cells than columns, and '{pair}' may be one number.",
                "Use decimal points and no thousands separators, or separate with semicolons.",
            )


def _passed_over(header: Header, remarks: Sequence[int], overlong: Sequence[int]) -> Iterator[str]:
    unread = [c.heading for c in header.columns if not c.name and c.heading.strip("#/ ")]
    if unread:
        yield f"Columns that were not read: {', '.join(unread)}."
    if overlong:
        yield f"Cells beyond the last column were not read, on {line_list(overlong)}."
    if remarks:
        yield f"Taken for a title or a comment, and not read: {line_list(remarks)}."
