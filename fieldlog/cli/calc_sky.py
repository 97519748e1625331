"""The almanac, and a mark's azimuth from a book of pointings."""

import math
from collections.abc import Callable
from datetime import timedelta
from pathlib import Path
from typing import Any

import click

from fieldlog.cli import options
from fieldlog.cli.output import print_json, print_table, say, warn
from fieldlog.errors import InputError
from fieldlog.formats.meridian_book import read_meridian_book
from fieldlog.formats.parsed import ReadOptions
from fieldlog.formats.times import parse_time
from fieldlog.geodesy.angles import ARCSECOND, GON, normalise
from fieldlog.geodesy.geographic import parse_latitude, parse_longitude
from fieldlog.geodesy.grid import grid_for
from fieldlog.geodesy.lengths import METRES_PER
from fieldlog.geodesy.units import Units
from fieldlog.job.rows import arcseconds, degrees
from fieldlog.reports.document import Row, Table
from fieldlog.sky.bodies import body_named
from fieldlog.sky.earth import earth_orientation
from fieldlog.sky.refraction import standard_pressure
from fieldlog.sky.types import METHODS, Conditions, Pointing, Site, Solution


class _Number(click.FloatRange):
    name = "number"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        number = super().convert(value, param, ctx)
        if math.isnan(number):
            self.fail(f"{value} is not a number.", param, ctx)
        return number


def _number(
    name: str, low: float, high: float, help: str, default: float | None = None
) -> Callable[[options.Command], options.Command]:
    return click.option(
        name, type=_Number(low, high), default=default, show_default=True, help=help
    )


_site_options = options.together(
    click.option("--lat", required=True, help="Latitude, such as 43.85 or '43 51 00 N'."),
    click.option("--lon", required=True, help="Longitude, east positive, or with E or W."),
    _number("--height", -1500, 30_000, "The station's height.", 0),
    click.option("--dut1", type=float, help="UT1−UTC in seconds, instead of the table's."),
)


@click.command()
@click.argument("body")
@_site_options
@click.option("--time", "when", required=True, help="Such as 2026-03-21T14:05:30Z.")
@options.unit_options
@options.timezone_option
@options.json_option
def sky(body: str, when: str, dut1: float | None, as_json: bool, **said: Any) -> None:
    """The azimuth and altitude of the Sun or a star, without refraction."""
    from fieldlog.sky.almanac import place

    name, time = body_named(body), parse_time(when, said["timezone"])
    earth, units = earth_orientation(time, dut1), Units(said["angles"])
    at = place(name, time, _site(said), earth)
    keys = ["azimuth", "altitude", "declination", "hour_angle", "semidiameter"]
    angles = {key: getattr(at, key) for key in keys}
    warnings = [earth.warning] if earth.warning else []
    if as_json:
        about = {"body": name, "time": time.isoformat(), "dut1": earth.dut1, "warnings": warnings}
        print_json({key: degrees(angle) for key, angle in angles.items()} | about)
        return
    below = ", below the horizon" if at.altitude < 0 else ""
    say(f"{name} at {time:%Y-%m-%d %H:%M:%S} UTC, without refraction{below}")
    for key, angle in angles.items():
        if angle or key != "semidiameter":
            say(f"{key.replace('_', ' ').capitalize():<13}{units.angle(angle, 1):>14}")
    warn(warnings)


@click.command()
@click.argument("book", type=options.FILE)
@click.option("--method", required=True, type=click.Choice(METHODS, case_sensitive=False))
@click.option("--mark", required=True, type=options.NAME, help="The target whose azimuth is found.")
@_site_options
@_number("--clock-correction", -86_400, 86_400, "Seconds added to the watch.", 0)
@_number("--clock-sigma", 0, 3600, "How well the time is known, in seconds.", 0.3)
@_number("--position-sigma", 0, 100_000, "How well the site is known, in metres.", 100)
@_number("--pointing-sigma", 0, 3600, "Of one horizontal reading, in arc-seconds.", 3)
@_number("--zenith-sigma", 0, 3600, "Of one zenith angle, in arc-seconds.", 5)
@_number("--levelling-sigma", 0, 3600, "Of the vertical axis, in arc-seconds.", 3)
@_number("--temperature", -90, 60, "In °C.", 10)
@_number("--pressure", 300, 1100, "In hPa at the instrument; if left out, usual for the height.")
@_number("--eta", -300, 300, "The deflection of the vertical to the east, in arc-seconds.")
@options.crs_option
@options.reading_options
@options.json_option
def meridian(book: Path, method: str, mark: str, as_json: bool, **said: Any) -> None:
    """A mark's astronomic azimuth, from pointings on the Sun or stars."""
    from fieldlog.sky.meridian import solve

    reading = {key: said[key] for key in ("angles", "lengths", "columns", "encoding", "timezone")}
    read = read_meridian_book(book, mark, ReadOptions(**reading))
    conditions = _conditions(book, read.pointings, said)
    found = solve(method, read.pointings, conditions)
    if found.azimuth is None:
        lacking = f"{book.name} lacks {' and '.join(found.lacks)}. Add it, or change the --method."
        raise InputError(found.refusal or lacking)
    angles = {"azimuth": found.azimuth, "geodetic_azimuth": found.geodetic_azimuth}
    angles |= {"convergence": None, "grid_bearing": None}
    warnings = [*read.warnings, *found.warnings]
    if said["crs"]:
        grid = grid_for(said["crs"])
        station = grid.from_geographic(conditions.site.latitude, conditions.site.longitude)
        azimuth = found.azimuth if found.geodetic_azimuth is None else found.geodetic_azimuth
        angles["convergence"] = convergence = grid.convergence(station)
        angles["grid_bearing"] = normalise(azimuth - convergence)
        warnings += grid.doubts(station)
    if as_json:
        about = {"mark": mark, "method": method, "dut1": conditions.earth.dut1}
        results = {key: degrees(angle) for key, angle in angles.items()}
        print_json(about | results | _details(found, read.pointings) | {"warnings": warnings})
        return
    _report(mark, angles, found, read.pointings, Units(said["angles"]))
    warn(warnings)


def _site(said: dict[str, Any]) -> Site:
    height = said["height"] * METRES_PER[said["lengths"] or "m"]
    return Site(parse_latitude(said["lat"]), parse_longitude(said["lon"]), height)


def _conditions(book: Path, pointings: list[Pointing], said: dict[str, Any]) -> Conditions:
    site, times = _site(said), [pointing.time for pointing in pointings if pointing.time]
    if not times:
        raise InputError(
            f"{book.name} has no pointing on the Sun or on a star of the almanac.",
            "Name the body in the target column, as Sun or Polaris.",
        )
    start = min(times) + timedelta(seconds=said["clock_correction"])
    plain = ("clock_correction", "clock_sigma", "position_sigma", "temperature")
    seconds = ("pointing_sigma", "zenith_sigma", "levelling_sigma", "eta")
    return Conditions(
        site,
        earth_orientation(start, said["dut1"]),
        pressure=said["pressure"] or standard_pressure(site.height),
        **{key: said[key] for key in plain},
        **{key: said[key] * ARCSECOND for key in seconds if said[key] is not None},
    )


def _details(found: Solution, pointings: list[Pointing]) -> dict[str, Any]:
    return {
        "sigma": arcseconds(found.sigma),
        "budget": {name: arcseconds(part) for name, part in found.budget.items()},
        "index_error": arcseconds(found.index_error),
        "mark_drift": arcseconds(found.mark_drift),
        "pointings": [
            {
                "line": one.tag,
                "body": one.body,
                "time": one.time.isoformat(),
                "limb": one.limb or None,
                "azimuth": degrees(found.azimuths.get(one.tag)),
                "residual": arcseconds(found.residuals.get(one.tag)),
            }
            for one in pointings
            if one.time
        ],
    }


def _report(
    mark: str,
    angles: dict[str, float | None],
    found: Solution,
    pointings: list[Pointing],
    units: Units,
) -> None:
    def small(angle: float | None, sign: str = "") -> str:
        size, name = (GON / 1000, " mgon") if units.angles == "gon" else (ARCSECOND, '"')
        return "–" if angle is None else f"{angle / size:{sign}z.1f}{name}"

    table = Table(["Line", "Body", "Limb", "Watch (UTC)", "Azimuth", "Residual"], "rlllrr", [])
    for one in pointings:
        if one.body:
            azimuth, residual = found.azimuths.get(one.tag), found.residuals.get(one.tag)
            cells = [str(one.tag), one.body, one.limb, f"{one.time:%Y-%m-%d %H:%M:%S}"]
            table.rows.append(Row([*cells, units.angle(azimuth, 1), small(residual, "+")]))
    print_table(table, "")
    say("", f"Azimuth of {mark}: {units.angle(found.azimuth, 1)} ± {small(found.sigma)}")
    for key, angle in angles.items():
        if angle is not None and key != "azimuth":
            say(f"{key.replace('_', ' ').capitalize()}: {units.angle(angle, 1)}")
    say("Error budget: " + ", ".join(f"{name} {small(p)}" for name, p in found.budget.items()))
    for name, angle in (("Index error", found.index_error), ("Mark drift", found.mark_drift)):
        if angle is not None:
            say(f"{name}: {small(angle, '+')}")
