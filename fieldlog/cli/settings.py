"""Making a job, and changing its settings."""

from pathlib import Path
from typing import Any

import click

from fieldlog.cli.options import job_argument, json_option, together
from fieldlog.cli.output import print_json, say, warn
from fieldlog.geodesy.units import Units
from fieldlog.job.job import Job
from fieldlog.job.rows import arcseconds
from fieldlog.job.settings_form import SETTINGS, Setting, first_settings, grid_doubts, with_changes

_UNIT_HELP = {"seconds": ", in seconds (mgon in a gon job)", "m": ", in the job's unit", "": ""}


def _option(key: str, setting: Setting) -> Any:
    unit = setting.kind.unit(Units())
    return click.option(
        f"--{key.replace('_', '-')}",
        type=click.Choice(setting.choices, case_sensitive=False) if setting.choices else str,
        help=f"{setting.label}{_UNIT_HELP.get(unit, f', in {unit}')}.",
    )


_setting_options = together(*(_option(key, setting) for key, setting in SETTINGS.items()))


def _given(typed: dict[str, str | None]) -> dict[str, str]:
    return {key: text for key, text in typed.items() if text is not None}


@click.command()
@job_argument
@_setting_options
@json_option
def new(path: Path, as_json: bool, **typed: str | None) -> None:
    """Make a job."""
    with Job.create(path, first_settings(path, **typed), "new") as job:
        _show(job, as_json)


@click.command()
@job_argument
@_setting_options
@json_option
def settings(path: Path, as_json: bool, **typed: str | None) -> None:
    """Show a job's settings, or change them."""
    changes = _given(typed)
    with Job.open(path, "settings") if changes else Job.read(path) as job:
        if (changed := with_changes(job.settings, changes)) != job.settings:
            job.append(changed)
        _show(job, as_json)


def _show(job: Job, as_json: bool) -> None:
    chosen = job.settings
    warn(grid_doubts(job.results))
    if not as_json:
        say(
            *(
                f"{s.label:<25} {s.shown(chosen) or 'not set'} {s.kind.unit(chosen.units)}".rstrip()
                for s in SETTINGS.values()
            )
        )
        return
    values = {}
    for key, setting in SETTINGS.items():
        value = setting.value(chosen)
        values[key] = arcseconds(value) if setting.kind.unit(Units()) == "seconds" else value
    print_json({"job": str(job.path), **values})
