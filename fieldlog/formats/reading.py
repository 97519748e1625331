"""Any survey file into entries. The format is told from the content, never from the name."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from fieldlog.errors import InputError
from fieldlog.formats.common.source import Source, load_source
from fieldlog.formats.dxf.read import read_dxf
from fieldlog.formats.foreign import recognise, refuse_foreign
from fieldlog.formats.gsi.read import is_gsi, read_gsi
from fieldlog.formats.jobxml.read import is_jobxml, read_jobxml
from fieldlog.formats.landxml.read import is_landxml, read_landxml
from fieldlog.formats.m5.read import read_m5
from fieldlog.formats.nikon.read import read_nikon
from fieldlog.formats.parsed import Parsed, ReadOptions
from fieldlog.formats.rw5.read import read_rw5
from fieldlog.formats.sdr.read import read_sdr
from fieldlog.formats.tabular.field_book import read_field_book
from fieldlog.formats.tabular.header import layout_of
from fieldlog.formats.tabular.headings import Layout
from fieldlog.formats.tabular.layouts import FIELD_BOOK, LEVEL_BOOK, POINT_LIST
from fieldlog.formats.tabular.level_book import read_level_book
from fieldlog.formats.tabular.point_list import read_point_list
from fieldlog.formats.topcon.gts6 import read_gts6
from fieldlog.formats.topcon.gts7 import read_gts7


@dataclass(frozen=True)
class _Format:
    """Known by a test of its first lines, as a typed table by its layout, or by `recognise`."""

    read: Callable[[Source, ReadOptions], Parsed]
    sign: Callable[[Source], bool] | Layout | None = None
    judges_encoding: bool = False


_FORMATS = {
    "gsi": _Format(read_gsi, is_gsi, judges_encoding=True),
    "landxml": _Format(read_landxml, is_landxml),
    "jobxml": _Format(read_jobxml, is_jobxml),
    "rw5": _Format(read_rw5, judges_encoding=True),
    "sdr": _Format(read_sdr, judges_encoding=True),
    "nikon": _Format(read_nikon, judges_encoding=True),
    "gts6": _Format(read_gts6, judges_encoding=True),
    "gts7": _Format(read_gts7, judges_encoding=True),
    "m5": _Format(read_m5, judges_encoding=True),
    "dxf": _Format(read_dxf),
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
    reader = _FORMATS[name] if name else _detect(source, options)
    if isinstance(reader.sign, Layout):
        refuse_foreign(source)
    if source.undecoded and not reader.judges_encoding:
        raise source.undecoded
    return reader.read(source, options)


def _detect(source: Source, options: ReadOptions) -> _Format:
    if (found := recognise(source)) and found[0] in _FORMATS:
        return _FORMATS[found[0]]
    for candidate in _FORMATS.values():
        if callable(candidate.sign) and candidate.sign(source):
            return candidate
    refuse_foreign(source)
    layout = layout_of(source, options.columns)
    for candidate in _FORMATS.values():
        if layout and candidate.sign is layout:
            return candidate
    raise source.refusal(
        source.opening()[0][0],
        "This is not the start of an instrument's file, a drawing, a point list or a typed book.",
        "A typed table needs a header such as name,east,north,height or "
        "station,target,hz,zenith,slope_distance, or else a list of its columns (--columns).",
    )
