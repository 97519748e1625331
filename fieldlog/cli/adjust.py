"""Least squares on a job, a field book or a gama-local file."""

from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import click

from fieldlog.adjustment.errors import UndeterminedError
from fieldlog.adjustment.network import Network, Node, Role, Sigmas
from fieldlog.adjustment.results import Adjustment, Side
from fieldlog.cli import options
from fieldlog.cli.output import print_json, say, working
from fieldlog.errors import InputError, StorageError
from fieldlog.files import SQLITE_MARK, write_atomically
from fieldlog.formats.gama import is_gama, read_gama
from fieldlog.formats.loose import reduce_files
from fieldlog.formats.parsed import ReadOptions
from fieldlog.geodesy.grid import Grid, grid_for
from fieldlog.geodesy.units import Units
from fieldlog.job.entries import Settings
from fieldlog.job.job import Job
from fieldlog.job.observations import network_of
from fieldlog.job.results import Point
from fieldlog.reports.adjustment import adjustment_report
from fieldlog.reports.adjustment_json import adjustment_json
from fieldlog.reports.document import as_html, as_text


@dataclass(frozen=True)
class _Source:
    network: Network
    units: Units
    sigmas: Sigmas = "apriori"
    warnings: list[str] = field(default_factory=list)


@click.command()
@click.argument("source", type=options.FILE)
@click.option("--control", type=options.FILE, help="A list of points to hold fixed.")
@click.option(
    "--sigmas",
    type=click.Choice(["apriori", "aposteriori"]),
    help="From the weights (the default, unless a gama-local file says otherwise), or the fit.",
)
@click.option("--side", "sides", metavar="A,B", multiple=True, help="Give this side's precision.")
@click.option("--free", is_flag=True, help="Hold nothing fixed: only place the network on control.")
@click.option("--partial", is_flag=True, help="Leave out the points that cannot be determined.")
@click.option("--without-suspects", is_flag=True, help="Leave the suspects out of the result.")
@click.option("-o", "--output", type=options.FILE, help="A report ending in .html or .txt.")
@options.overwrite_option
@options.crs_option
@options.reading_options
@options.json_option
def adjust(
    source: Path,
    control: Path | None,
    sigmas: Sigmas | None,
    sides: tuple[str, ...],
    free: bool,
    partial: bool,
    without_suspects: bool,
    output: Path | None,
    overwrite: bool,
    crs: str | None,
    as_json: bool,
    **said: Any,
) -> None:
    """Adjust a job, a field book, a GSI file or gama-local XML. SOURCE is not changed."""
    from fieldlog.adjustment import engine

    if output and output.suffix.lower() not in (".html", ".htm", ".txt"):
        raise InputError(f"Cannot tell how to write {output.name}.", "End it in .html or .txt.")
    with working(f"Adjusting {source.name}"):
        read = _read(source, control, grid_for(crs) if crs else None, ReadOptions(**said))
        network = _freed(read.network) if free else read.network
        if not network.observations:
            raise InputError(f"{source.name} has no observations.", "Give a file with sights.")
        try:
            adjusted = engine.adjust(
                network, sigmas or read.sigmas, partial=partial, robust=without_suspects
            )
        except UndeterminedError as error:
            if len(error.points) * 2 > len(network.nodes) or len(network.nodes) < 10:
                raise
            raise InputError(str(error), "With --partial the rest is adjusted.") from error
    units = options.chosen_units(read.units, said["angles"], said["lengths"])
    chosen = [_side(text, adjusted) for text in sides]
    warnings = read.warnings + _grid_doubts(network, adjusted)
    if output or not as_json:
        report = adjustment_report(source.name, network, adjusted, units, chosen, warnings)
    if output:
        text = as_text(report) if output.suffix.lower() == ".txt" else as_html(report)
        write_atomically(output, text.encode(), overwrite=overwrite)
    if as_json:
        more = {"file": output and str(output), "warnings": warnings + adjusted.warnings}
        print_json(adjustment_json(adjusted, chosen, units) | more)
    elif output:
        verdict = [s for s in report.sections if not (s.table or s.plan)]
        click.echo(as_text(replace(report, sections=verdict, footer="")).rstrip())
        say("", f"Wrote the whole report to {output}.")
    else:
        click.echo(as_text(report), nl=False)


def _read(path: Path, control: Path | None, grid: Grid | None, said: ReadOptions) -> _Source:
    try:
        with path.open("rb") as file:
            opening = file.read(16_384)
    except OSError as error:
        raise StorageError(f"Cannot read {path}: {error.strerror}.", "Check the name.") from error
    if opening.startswith(SQLITE_MARK):
        with Job.read(path) as job:
            read = _Source(network_of(job.results), job.settings.units)
    elif is_gama(opening):
        gama = read_gama(path)
        read = _Source(gama.network, Units(), gama.sigmas)
    else:
        return _read_book(path, control, grid, said)
    network = read.network
    if grid:
        network = replace(network, ground=replace(network.ground, grid=grid))
    if control is None:
        return replace(read, network=network)
    settings = Settings(angles=read.units.angles, lengths=read.units.lengths)
    given, warnings = reduce_files(settings, [(control, said)])
    nodes = [_held(node, given.points.get(node.name)) for node in network.nodes]
    return replace(read, network=replace(network, nodes=nodes), warnings=warnings)


def _read_book(path: Path, control: Path | None, grid: Grid | None, said: ReadOptions) -> _Source:
    if grid and grid.unit != "m" and not said.lengths:
        raise InputError(
            f"{grid.name} is not in metres, so the files may not be.",
            "Say which with --lengths m, ft or usft.",
        )
    settings = Settings(
        angles=said.angles, lengths=said.lengths or "m", crs=grid.wkt if grid else ""
    )
    # With both files, --columns is for the list: a field book names its own.
    files = [(control, said), (path, replace(said, columns=None))] if control else [(path, said)]
    results, warnings = reduce_files(settings, files)
    return _Source(network_of(results), settings.units, warnings=warnings)


def _held(node: Node, point: Point | None) -> Node:
    if point and point.position:
        node = replace(node, east=point.east, north=point.north, position_role="fixed")
    if point and point.height is not None:
        node = replace(node, height=point.height, height_role="fixed")
    return node


def _freed(network: Network) -> Network:
    """The control places the network. With fewer than two such points, every point does."""

    def roles(given: list[Role], enough: int) -> list[Role]:
        placing = {"fixed", "datum"}
        if sum(role in placing for role in given) < enough:
            placing.add("free")
        return ["datum" if role in placing else role for role in given]

    positions = roles([node.position_role for node in network.nodes], 2)
    heights = roles([node.height_role for node in network.nodes], 1)
    nodes = [
        replace(node, position_role=position, height_role=height)
        for node, position, height in zip(network.nodes, positions, heights, strict=True)
    ]
    return replace(network, nodes=nodes)


def _side(text: str, adjusted: Adjustment) -> Side:
    """Names may hold commas, so the text is split where that leaves two points."""
    cuts = [place for place, letter in enumerate(text) if letter == ","]
    pairs = [(options.NAME(text[:cut]), options.NAME(text[cut + 1 :])) for cut in cuts]
    if not pairs:
        raise InputError(f"'{text}' is not a side.", "Give two points, as in --side A,B.")
    known = (pair for pair in pairs if all(name in adjusted.points for name in pair))
    return adjusted.side(*next(known, pairs[0]))


def _grid_doubts(network: Network, adjusted: Adjustment) -> list[str]:
    place = next((point.position for point in adjusted.points.values() if point.position), None)
    return network.ground.grid.doubts(place) if network.ground.grid and place else []
