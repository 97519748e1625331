"""Calculations on files, with no job."""

import click

from fieldlog.cli import LazyGroup

_COMMANDS = {
    "stakeout": "calc_plane:stakeout",
    "inverse": "calc_plane:inverse",
    "grid": "calc_plane:grid",
    "bearing": "calc_bearing:bearing",
    "level": "levels:level",
    "traverse": "calc_traverse:traverse",
    "sky": "calc_sky:sky",
    "meridian": "calc_meridian:meridian",
}


@click.group(cls=LazyGroup, homes=_COMMANDS)
def calc() -> None:
    """Calculate from files and typed values, with no job."""
