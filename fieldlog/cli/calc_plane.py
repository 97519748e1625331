"""Calculations between the points of a list."""

from pathlib import Path
from typing import Any

import click

from fieldlog.cli import options
from fieldlog.cli.output import print_json, say, warn
from fieldlog.errors import InputError
from fieldlog.formats.loose import reduce_files
from fieldlog.formats.parsed import ReadOptions
from fieldlog.geodesy.polar import bearing_between, distance_between, turn_angle
from fieldlog.job.entries import Settings
from fieldlog.job.names import known_position
from fieldlog.job.rows import degrees


@click.command()
@click.argument("point", type=options.NAME)
@click.option("--control", required=True, type=options.FILE, help="A list with all three points.")
@click.option("--station", required=True, type=options.NAME, help="Where the instrument stands.")
@click.option(
    "--backsight", required=True, type=options.NAME, help="What the angle is turned from."
)
@options.reading_options
@options.json_option
def stakeout(
    point: str, control: Path, station: str, backsight: str, as_json: bool, **said: Any
) -> None:
    """The clockwise angle from the backsight to a point, and the distance to it."""
    settings = Settings(angles=said["angles"], lengths=said["lengths"] or "m")
    results, warnings = reduce_files(settings, [(control, ReadOptions(**said))])
    here, back, there = (known_position(results, name) for name in (station, backsight, point))
    for name, place in ((backsight, back), (point, there)):
        if distance_between(here, place) < 0.001:
            raise InputError(f"{name} is at the station {station}.", "Choose a point away from it.")
    turn, bearing = turn_angle(here, back, there), bearing_between(here, there)
    distance, units = distance_between(here, there), settings.units
    if as_json:
        angles = {"turn_angle": degrees(turn), "grid_bearing": degrees(bearing)}
        print_json(angles | {"horizontal_distance": distance, "warnings": warnings})
        return
    say(
        f"From {station}, turn {units.angle(turn)} clockwise from {backsight} "
        f"(bearing {units.angle(bearing)}), and measure {units.with_unit(distance)} to {point}."
    )
    warn(warnings)
