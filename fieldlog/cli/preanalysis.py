"""`fieldlog plan`: the preanalysis of a network design, and the best sharing of its sets."""

from collections.abc import Collection
from pathlib import Path
from typing import Any

import click

from fieldlog.adjustment.preanalysis.results import with_fixed_base
from fieldlog.cli import options
from fieldlog.cli.network_source import read_network
from fieldlog.cli.output import print_json, working
from fieldlog.documents.document import as_text
from fieldlog.errors import InputError
from fieldlog.formats.parsed import ReadOptions
from fieldlog.geodesy.units import Units
from fieldlog.routines.preanalysis.report import plan_json, plan_report


@click.command()
@click.argument("source", type=options.FILE)
@click.option("--side", metavar="A,B", required=True, help="The side that is to be best.")
@click.option("--pointings", type=int, help="The sets that the design's angles add up to.")
@click.option("--minimum", type=float, default=0.0, help="The fewest sets on any angle.")
@click.option("--base", metavar="A,B,SIGMA", help="Add a fixed base's own error, as in A,B,2mm.")
@options.fixed_control_option
@options.book_options
def plan(
    source: Path,
    side: str,
    pointings: int | None,
    minimum: float,
    base: str | None,
    control: Path | None,
    crs: str | None,
    as_json: bool,
    **flags: Any,
) -> None:
    """Predict a side's precision, and share the pointings best. SOURCE is as for adjust."""
    from fieldlog.adjustment.preanalysis.engine import preanalyse

    with working(f"Planning {source.name}"):
        read = read_network(source, control, crs, ReadOptions(**flags))
        network = read.network
        units = options.units_from(read.units, flags)
        names = {node.name for node in network.nodes}
        names.update(name for o in network.observations for name in o.names)
        fixed_base = None if base is None else _base(base, names, units)
        planned = preanalyse(
            network, *options.side_in(side, names), pointings=pointings, minimum=minimum
        )
    if fixed_base:
        planned = with_fixed_base(planned, *fixed_base)
    if as_json:
        print_json(plan_json(planned) | {"warnings": read.warnings + planned.warnings})
    else:
        click.echo(as_text(plan_report(source.name, planned, units, read.warnings)), nl=False)


def _base(text: str, names: Collection[str], units: Units) -> tuple[str, str, float]:
    triples = [
        (start, end, sigma)
        for start, rest in options.cuts_at(",", text)
        for end, sigma in options.cuts_at(",", rest)
    ]
    if not triples:
        raise InputError(
            f"'{text}' is not a base.", "Give two points and a sigma, as in --base A,B,2mm."
        )
    start, end, sigma = next((t for t in triples if t[0] in names and t[1] in names), triples[0])
    return start, end, units.parse_length(sigma)
