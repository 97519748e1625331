"""`fieldlog calc`: calculations on files and typed values, with no job."""

import click

from fieldlog.cli import LazyGroup

_COMMANDS = {
    "stakeout": "calc.plane:stakeout",
    "inverse": "calc.plane:inverse",
    "grid": "calc.plane:grid",
    "bearing": "calc.bearing:bearing",
    "level": "calc.level:level",
    "traverse": "calc.traverse:traverse",
    "sky": "calc.sky:sky",
    "meridian": "calc.meridian:meridian",
}


@click.group(cls=LazyGroup, homes=_COMMANDS)
def calc() -> None:
    """Calculate from files and typed values, with no job."""
