"""Any survey file into entries. The format is told from the content, never from the name."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from fieldlog.errors import InputError
from fieldlog.formats.field_book import read_field_book
from fieldlog.formats.foreign import refuse_foreign
from fieldlog.formats.gsi import is_gsi, read_gsi
from fieldlog.formats.gsi_levels import is_level_file
from fieldlog.formats.header import layout_of
from fieldlog.formats.headings import Layout
from fieldlog.formats.layouts import FIELD_BOOK, LEVEL_BOOK, POINT_LIST
from fieldlog.formats.level_book import read_level_book
from fieldlog.formats.parsed import Parsed, ReadOptions
from fieldlog.formats.point_list import read_point_list
from fieldlog.formats.source import Source, load_source


@dataclass(frozen=True)
class _Format:
    """Known by a test of its first lines, or as a typed table by its layout."""

    read: Callable[[Source, ReadOptions], Parsed]
    sign: Callable[[Source], bool] | Layout
    judges_encoding: bool = False


_FORMATS = {
    "gsi": _Format(read_gsi, is_gsi, judges_encoding=True),
    "points": _Format(read_point_list, POINT_LIST),
    "fieldbook": _Format(read_field_book, FIELD_BOOK),
    "levelbook": _Format(read_level_book, LEVEL_BOOK),
}
# What `export` calls point lists, with the columns that each name implies.
_POINT_LISTS = {"csv": None, "pnezd": "pnezd", "penzd": "penzd"}

READ_FORMATS = (*_FORMATS, *_POINT_LISTS)


def read_file(path: Path, options: ReadOptions, format: str | None = None) -> Parsed:
    """All of the file's entries, or a refusal that names the file, the line and the remedy."""
    name = format.lower() if format else None
    if name and name not in READ_FORMATS:
        raise InputError(
            f"Cannot read {path.name} as '{format}'.",
            f"Leave --format out, or give one of {', '.join(READ_FORMATS)}.",
        )
    if name in _POINT_LISTS:
        options = replace(options, columns=options.columns or _POINT_LISTS[name])
        name = "points"
    source = load_source(path, options.encoding)
    if not (is_gsi(source) and is_level_file(source)):
        refuse_foreign(source)
    reader = _FORMATS[name] if name else _detect(source, options)
    if source.undecoded and not reader.judges_encoding:
        raise source.undecoded
    return reader.read(source, options)


def _detect(source: Source, options: ReadOptions) -> _Format:
    for candidate in _FORMATS.values():
        if callable(candidate.sign) and candidate.sign(source):
            return candidate
    layout = layout_of(source, options.columns)
    for candidate in _FORMATS.values():
        if candidate.sign is layout:
            return candidate
    raise source.refusal(
        source.opening()[0][0],
        "This is not the start of a GSI file, a point list, a field book or a level book.",
        "A typed table needs a header such as name,east,north,height or "
        "station,target,hz,zenith,slope_distance, or else --columns.",
    )
