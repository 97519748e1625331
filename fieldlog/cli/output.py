"""Results go to standard output, as text or JSON. Warnings and progress go to standard error."""

import json
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import click

from fieldlog.documents.document import Table, printable_line, table_lines


def print_json(value: dict[str, Any]) -> None:
    click.echo(json.dumps(value, allow_nan=False))


def say(*lines: str) -> None:
    click.echo("\n".join(map(printable_line, lines)))


def print_table(table: Table, empty: str) -> None:
    say(*table_lines(table) if table.rows else [empty])


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        click.echo(f"Warning: {printable_line(warning)}", err=True)


@contextmanager
def working(doing: str) -> Iterator[None]:
    """A moving bar, for as long as the work lasts, where a person is watching."""
    if not sys.stderr.isatty():
        yield
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

    columns = TextColumn("{task.description}", markup=False), BarColumn(), TimeElapsedColumn()
    with Progress(*columns, console=Console(stderr=True), transient=True) as progress:
        progress.add_task(doing, total=None)
        yield
