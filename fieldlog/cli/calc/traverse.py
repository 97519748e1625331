"""A traverse from a field book."""

from pathlib import Path
from typing import Any

import click

from fieldlog.cli import options
from fieldlog.cli.calc.plane import settings_for
from fieldlog.cli.output import print_json, say, warn
from fieldlog.documents.document import table_lines
from fieldlog.errors import InputError
from fieldlog.formats.loose import reduce_book
from fieldlog.formats.parsed import ReadOptions
from fieldlog.journal.entries import Traverse
from fieldlog.reduction.resection import adjust_locally
from fieldlog.reduction.traverse import close_traverse, ending_of
from fieldlog.reduction.traverse_checks import CLASSES
from fieldlog.routines.traverse.report import closure_findings, closure_json


@click.command()
@click.argument("book", type=options.FILE)
@click.option("--control", required=True, type=options.FILE, help="A list of the known points.")
@click.option(
    "--route", required=True, metavar="A,B,1,2,C,D", help="Orientation targets first and last."
)
@click.option("--class", "order", type=click.Choice(list(CLASSES)), help="The limits to judge by.")
@click.option("--least-squares", is_flag=True, help="In place of the compass rule.")
@click.option("--compass", is_flag=True, help="The book's hz are magnetic bearings.")
@options.crs_option
@options.reading_options
@options.json_option
def traverse(
    book: Path,
    control: Path,
    route: str,
    order: str | None,
    least_squares: bool,
    compass: bool,
    crs: str | None,
    as_json: bool,
    **said: Any,
) -> None:
    """Close a traverse, and adjust it. One that ends on no known point is open."""
    if compass and least_squares:
        raise click.UsageError("A compass traverse is adjusted by the compass rule.")
    results, warnings = reduce_book(settings_for(crs, said), book, control, ReadOptions(**said))
    names = tuple(options.NAME(name) for name in route.split(",") if name.strip())
    if len(names) < 3:
        raise InputError(f"The route {route} is too short.", "Give it as A,B,1,2,C,D.")
    limits = CLASSES[order or ("compass" if compass else "site")]
    chosen = Traverse(
        name=book.name,
        route=names,
        ending=ending_of(names, results),
        limits=limits,
        is_compass=compass,
    )
    closure = close_traverse(None, chosen, results)
    if least_squares:
        fix = adjust_locally(
            closure.sights, results, free=[closure.names[at] for at in closure.new_points]
        )
        for at in closure.new_points:
            point = fix.adjustment.points.get(closure.names[at]) if fix.adjustment else None
            if point is None or point.position is None:
                raise InputError(fix.why_not(closure.names[at]))
            closure.positions[at], closure.heights[at] = point.position, point.height
    found = closure_findings(closure, chosen, results.settings.units)
    if as_json:
        print_json(closure_json(closure, found.checks) | {"warnings": warnings})
        return
    if table := found.more_table:
        say(*table_lines(table), "")
    say(
        *(f"{label} {value}" for label, value in found.facts),
        *(f"{'Out of tolerance: ' * (check.ok is False)}{check.text}" for check in found.checks),
    )
    warn(warnings)
