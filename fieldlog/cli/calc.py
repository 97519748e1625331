"""Calculations on files, with no job."""

import click

from fieldlog.cli import LazyGroup


@click.group(cls=LazyGroup, homes={"stakeout": "calc_plane:stakeout"})
def calc() -> None:
    """Calculate from files and typed values, with no job."""
