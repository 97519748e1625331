"""Points to a file, in a format chosen by name."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from fieldlog.errors import InputError
from fieldlog.files import write_atomically
from fieldlog.formats.point_list import Point, Written, write_bare, write_csv
from fieldlog.geodesy.lengths import LengthUnit

_WRITERS: dict[str, Callable[[Iterable[Point], LengthUnit], Written]] = {
    "csv": write_csv,
    "pnezd": partial(write_bare, axes=("north", "east", "height")),
    "penzd": partial(write_bare, axes=("east", "north", "height")),
}
WRITE_FORMATS = tuple(_WRITERS)


@dataclass(frozen=True)
class Exported:
    points: int
    warnings: tuple[str, ...]


def export_points(
    points: Iterable[Point],
    path: Path,
    format: str,
    lengths: LengthUnit,
    *,
    overwrite: bool = False,
) -> Exported:
    writer = _WRITERS.get(format.lower())
    if writer is None:
        raise InputError(
            f"Cannot write {path.name} as '{format}'.",
            f"Give --format one of {', '.join(WRITE_FORMATS)}.",
        )
    written = writer(points, lengths)
    write_atomically(path, written.data, overwrite=overwrite)
    empty = () if written.points else (f"There were no points to write to {path.name}.",)
    return Exported(written.points, written.warnings + empty)
