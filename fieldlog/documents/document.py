"""A report as plain parts, and those parts as a web page or as text."""

import textwrap
import unicodedata
from dataclasses import dataclass, field
from typing import Literal

from fieldlog.documents.svg_plan import Sheet
from fieldlog.documents.svg_profile import ProfileSheet
from fieldlog.reduction.tolerances import Verdict

Tone = Literal["", "bad", "void"]


@dataclass(frozen=True)
class Row:
    cells: list[str]
    tone: Tone = ""
    remark: str = ""  # A line of its own under the row.


@dataclass(frozen=True)
class Table:
    """`alignment` has a letter a column: l for text, r for figures."""

    headings: list[str]
    alignment: str
    rows: list[Row]


@dataclass(frozen=True)
class Remark:
    text: str
    tone: Tone = ""


@dataclass(frozen=True)
class Section:
    title: str
    facts: list[tuple[str, str]] = field(default_factory=list)
    remarks: list[Remark] = field(default_factory=list)
    table: Table | None = None
    plan: Sheet | None = None
    profile: ProfileSheet | None = None

    @property
    def is_empty(self) -> bool:
        return not (self.facts or self.remarks or self.plan or (self.table and self.table.rows))


@dataclass(frozen=True)
class Findings:
    """What a task has found. `more` is for the log, and for the screen on request."""

    facts: list[tuple[str, str]] = field(default_factory=list)
    checks: list[Verdict] = field(default_factory=list)
    table: Table | None = None
    more: list[tuple[str, str]] = field(default_factory=list)
    more_table: Table | None = None

    @property
    def verdict(self) -> Verdict:
        """The first failure, or else the last word."""
        failed = (check for check in self.checks if check.ok is False)
        return next(
            failed, self.checks[-1] if self.checks else Verdict(None, "There is no result yet.")
        )


@dataclass(frozen=True)
class Document:
    title: str
    banner: str
    sections: list[Section]
    footer: str


def remark_on(verdict: Verdict) -> Remark:
    return Remark(verdict.text, "bad" if verdict.ok is False else "")


def as_html(document: Document) -> str:
    from jinja2 import Environment, PackageLoader, StrictUndefined

    environment = Environment(
        loader=PackageLoader("fieldlog.documents"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    return environment.get_template("document.html").render(document=document)


def as_text(document: Document, width: int = 100) -> str:
    lines = [document.title, "=" * _width(document.title)]
    lines += [document.banner] if document.banner else []
    for section in document.sections:
        if section.plan and not section.table:
            continue
        lines += ["", section.title, "-" * _width(section.title)] if section.title else [""]
        widest = max((len(label) for label, _ in section.facts), default=0)
        for label, value in section.facts:
            parts = textwrap.wrap(value, max(width - widest - 2, 30)) or [""]
            lines += [f"{'' if at else label:<{widest}}  {part}" for at, part in enumerate(parts)]
        for remark in section.remarks:
            lines += textwrap.wrap(("! " if remark.tone == "bad" else "") + remark.text, width)
        lines += table_lines(section.table) if section.table and section.table.rows else []
    return "\n".join(printable_line(line) for line in [*lines, "", document.footer, ""])


def table_lines(table: Table) -> list[str]:
    grid = [table.headings, *(row.cells for row in table.rows)]
    widths = [max(map(_width, column)) for column in zip(*grid, strict=True)]

    def line(cells: list[str]) -> str:
        padded = (
            cell + fill if side == "l" else fill + cell
            for cell, width, side in zip(cells, widths, table.alignment, strict=True)
            for fill in [" " * (width - _width(cell))]
        )
        return printable_line("  ".join(padded).rstrip())

    lines = [line(table.headings)]
    for row in table.rows:
        lines.append(line(row.cells))
        lines += [printable_line(f"{' ' * widths[0]}  {row.remark}")] if row.remark else []
    return lines


def printable_line(line: str) -> str:
    """Users' text cannot start a new line, or steer a terminal."""
    return line if line.isprintable() else "".join(c if c.isprintable() else " " for c in line)


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    wide = sum(unicodedata.east_asian_width(character) in "WF" for character in text)
    return len(text) + wide - sum(bool(unicodedata.combining(character)) for character in text)
