"""A job, or a part of it, to a file in a format chosen by name or by the file's ending."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Literal

from fieldlog.errors import InputError
from fieldlog.files import write_atomically
from fieldlog.formats.selection import Report, Selection, Written
from fieldlog.formats.tabular.write import write_bare, write_csv
from fieldlog.geodesy.lengths import LengthUnit
from fieldlog.geodesy.units import LENGTH_NAMES

Group = Literal["points", "observations", "drawings"]
_Writer = Callable[[Selection, LengthUnit], Written]


@dataclass(frozen=True)
class Format:
    """One whose `feet` are "unnamed" cannot say which foot, so it has them only on request."""

    title: str
    group: Group
    endings: tuple[str, ...]
    feet: Literal["yes", "unnamed", "no"] = "yes"


FORMATS = {
    "csv": Format("CSV with a header", "points", (".csv",)),
    "pnezd": Format("PNEZD: name, north, east, height, code", "points", (".pnezd",)),
    "penzd": Format("PENZD: name, east, north, height, code", "points", (".penzd",)),
    "gsi": Format("Leica GSI-16", "observations", (".gsi",), "unnamed"),
    "rw5": Format("Carlson RW5", "observations", (".rw5",)),
    "sdr": Format("Sokkia SDR33", "observations", (".sdr",), "unnamed"),
    "landxml": Format("LandXML", "drawings", (".xml", ".landxml")),
    "dxf": Format("DXF for CAD", "drawings", (".dxf",)),
    "geojson": Format("GeoJSON in WGS 84", "drawings", (".geojson", ".json"), "no"),
    "kml": Format("KML in WGS 84", "drawings", (".kml",), "no"),
    "gama": Format("GNU Gama network", "observations", (".gkf", ".gama"), "no"),
}
WRITE_FORMATS = tuple(FORMATS)

_POINT_LISTS: dict[str, _Writer] = {
    "csv": write_csv,
    "pnezd": partial(write_bare, axes=("north", "east", "height")),
    "penzd": partial(write_bare, axes=("east", "north", "height")),
}


@dataclass(frozen=True)
class Exported:
    format: str
    lengths: LengthUnit
    points: int
    warnings: tuple[str, ...]


def format_for(path: Path, format: str | None = None) -> str:
    remedy = f"Give --format one of {', '.join(FORMATS)}."
    if format:
        if format.lower() not in FORMATS:
            raise InputError(f"Cannot write {path.name} as '{format}'.", remedy)
        return format.lower()
    for name, candidate in FORMATS.items():
        if path.suffix.lower() in candidate.endings:
            return name
    raise InputError(f"Cannot tell how to write {path.name}.", remedy)


def export_file(
    selection: Selection,
    path: Path,
    format: str | None = None,
    lengths: LengthUnit | None = None,
    *,
    overwrite: bool = False,
) -> Exported:
    """`lengths` is by default the job's unit, where the format can state it."""
    name, report = format_for(path, format), Report()
    unit = _unit(name, lengths, selection.results.settings.lengths, report)
    written = _writer(name)(selection, unit)
    write_atomically(path, written.data, overwrite=overwrite)
    if not written.points:
        report.say(f"There were no points to write to {path.name}.")
    for point in selection.points:
        if any(source and source.assumed for source in (point.position_from, point.height_from)):
            report.name("These points hang on an assumed origin, not on control", point.name)
    return Exported(name, unit, written.points, written.warnings + report.warnings)


def _writer(name: str) -> _Writer:
    # Imported by name, so that ezdxf and the like load only for their own format.
    return _POINT_LISTS.get(name) or import_module(f"fieldlog.formats.{name}.write").write


def _unit(name: str, asked: LengthUnit | None, of_job: LengthUnit, report: Report) -> LengthUnit:
    feet = FORMATS[name].feet
    if feet == "yes" or (asked or of_job) == "m":
        return asked or of_job
    if asked is None:
        why = "has no other unit" if feet == "no" else "cannot say which foot it means"
        report.say(f"Lengths are in metres, since {name} {why}.")
        return "m"
    if feet == "no":
        raise InputError(f"Lengths in {name} are always metres.", "Leave --lengths out.")
    report.say(f"The file cannot say which foot it is in. Read it as {LENGTH_NAMES[asked]}.")
    return asked
