"""Talking to an instrument from a script."""

from collections.abc import Iterator
from contextlib import closing
from dataclasses import asdict
from functools import partial
from pathlib import Path

import click

from drivers import INSTRUMENTS, Reading, list_ports, open_instrument
from fieldlog.cli import options
from fieldlog.cli.output import print_json, print_table, say
from fieldlog.cli.settings import first_settings
from fieldlog.geodesy.angles import AngleUnit
from fieldlog.geodesy.lengths import LengthUnit
from fieldlog.geodesy.units import Units
from fieldlog.job.draft import Draft
from fieldlog.job.entries import Settings
from fieldlog.job.job import Job
from fieldlog.job.level_entries import LevelLine, Staff
from fieldlog.job.rows import degrees
from fieldlog.reports.document import Row, Table
from fieldlog.routines.capture import Aim
from fieldlog.routines.field import Field
from fieldlog.routines.staff import StaffAim
from fieldlog.routines.survey import next_detail_name

_WITH_PORTS = [name for name, kind in INSTRUMENTS.items() if not kind.typed]


@click.command()
@options.json_option
def ports(as_json: bool) -> None:
    """List this computer's serial ports."""
    found = list_ports()
    if as_json:
        print_json({"ports": [asdict(port) for port in found]})
        return
    table = Table(["Port", "Description"], "ll", [Row([p.device, p.description]) for p in found])
    print_table(table, "No serial port was found. Plug in the cable, or pair the instrument.")


@click.command()
@click.option("--instrument", required=True, type=click.Choice(_WITH_PORTS), help="Its protocol.")
@click.option("--port", required=True, help="Such as COM3, /dev/ttyUSB0 or socket://HOST:PORT.")
@click.option("--baud", type=click.IntRange(1), help="By default, the make's usual speed.")
@click.option("--angles-only", is_flag=True, help="Measure no distance.")
@click.option("--count", type=click.IntRange(1), default=1, metavar="N", help="How many readings.")
@click.option("--job", "path", type=options.FILE, help="Store each as a sight in this job.")
@click.option("--timeout", type=float, metavar="S", help="Seconds to wait for each reply.")
@options.unit_options
@options.json_option
def measure(
    instrument: str,
    port: str,
    baud: int | None,
    angles_only: bool,
    count: int,
    path: Path | None,
    timeout: float | None,
    angles: AngleUnit | None,
    lengths: LengthUnit | None,
    as_json: bool,
) -> None:
    """Take readings, one a line. With a job, each is printed once it is on the disk."""
    if INSTRUMENTS[instrument].is_level:
        _read_staffs(
            instrument,
            port,
            baud,
            timeout,
            count,
            path,
            options.chosen_units(Units(), angles, lengths),
            as_json,
        )
        return
    if path is None:
        with open_instrument(instrument, port, baud=baud, timeout=timeout) as station:
            station.identify()
            for _ in range(count):
                reading = station.read_angles() if angles_only else station.measure()
                _print(reading, {}, options.chosen_units(Units(), angles, lengths), as_json)
        return
    with _opened(path) as job, closing(Field(job)) as field:
        field.connect(instrument, port, baud, timeout)
        for reading, stored in _shots(field, count, angles_only):
            _print(
                reading, stored, options.chosen_units(job.settings.units, angles, lengths), as_json
            )


def _shots(
    field: Field, count: int, angles_only: bool
) -> Iterator[tuple[Reading, dict[str, object]]]:
    name = None
    for _ in range(count):
        name = next_detail_name(field.results, name)
        aim = Aim(name, "detail", angles_only)
        capture = field.take(aim)
        sight = field.store_sight(aim, capture)
        yield capture.reading, {"id": sight.number, "station": sight.station, "target": name}


def _print(reading: Reading, stored: dict[str, object], units: Units, as_json: bool) -> None:
    if as_json:
        angles = {"hz": degrees(reading.hz), "zenith": degrees(reading.zenith)}
        print_json(
            angles | {"slope_distance": reading.slope_distance, "flags": reading.flags} | stored
        )
        return
    values = f"Hz {units.angle(reading.hz)}  V {units.angle(reading.zenith)}"
    values += f"  SD {units.length(reading.slope_distance)}"
    say("  ".join(filter(None, [str(stored.get("target", "")), values, *reading.flags])))


def _read_staffs(
    name: str,
    port: str,
    baud: int | None,
    timeout: float | None,
    count: int,
    path: Path | None,
    units: Units,
    as_json: bool,
) -> None:
    """In a job, they go into a line of their own: a backsight, and then intermediate sights."""
    opened = Job.in_memory(Settings()) if path is None else _opened(path)
    with opened as job, closing(Field(job)) as field:
        field.connect(name, port, baud, timeout)
        line = None
        for number in range(1, count + 1):
            aim = StaffAim(
                "", 1, "back" if number == 1 else "intermediate", f"staff {number}", "", ""
            )
            capture = field.take_staff(aim)
            line = line or field.append(LevelLine(start=aim.point, start_height=0.0))[0].id
            staff = Staff(
                level_line=line,
                setup=1,
                role=aim.role,
                point=aim.point,
                reading=capture.reading,
                distance=capture.distance,
                **capture.more,
            )
            field.store(partial(Draft.add, entry=staff, wire=capture.wire))
            if as_json:
                print_json(
                    {"staff": staff.reading, "distance": staff.distance, "flags": staff.flags}
                )
            else:
                say(
                    f"Staff {units.length(staff.reading, 4)} "
                    f" distance {units.length(staff.distance)}"
                )


def _opened(path: Path) -> Job:
    return Job.open(path) if path.exists() else Job.create(path, first_settings(path))
