"""Read RW5, whose fields each begin with a two-letter tag, into setups, sights and points."""

import math
import re
from collections.abc import Mapping

from fieldlog.errors import InputError
from fieldlog.formats.common.file_units import (
    CORRECT_LINE,
    FileAngle,
    FileLength,
    looked_up,
    quadrant_bearing,
)
from fieldlog.formats.common.source import Source
from fieldlog.formats.common.station_book import Reading, StationBook
from fieldlog.formats.parsed import Parsed, ReadOptions
from fieldlog.geodesy.angles import normalise, signed
from fieldlog.journal.entries import Coordinates

_Fields = Mapping[str, str]

_LENGTHS: dict[str, FileLength] = {"0": "ft", "1": "m", "2": "usft"}
_ANGLES: dict[str, FileAngle] = {"0": "dms", "1": "gon"}
_BACKSIGHTS = ("BD", "BR")
_SIGHTS = ("SS", "TR", "OB", "FD", "FR", *_BACKSIGHTS)
# Each way to give a direction, as its sense and what to add for an angle to the right.
_TURNS = {"AR": (1, 0.0), "AL": (-1, 0.0), "DR": (1, math.pi), "DL": (-1, math.pi)}
_SIGHT_TAGS = {"OP", "FP", "AZ", "BR", "ZE", "VA", "CE", "SD", "HD", "--", *_TURNS}
_QUADRANT = re.compile(r"([NS])\s*([\d.]+)\s*([EW])")
_CONSTANT = re.compile(r"P\.C\. mm Applied: *(-?\d{1,3}(?:\.\d+)?)(.*backsight)?")
_COMMENTED_RECORD = re.compile(r"(?:SS|SP|LS|TR|OC|BK|[BF][DR])\w*,")
_COLLECTORS_CHECK = re.compile(r"(?:Calculated|Measured|Delta|HRMS|HSDV):|GT,")
_CIRCLE_MOVED_RAD = math.radians(0.5)
_NO_BACKSIGHT = (
    "No backsight (BK) comes before {}, so the circle was taken to read bearings. "
    "Check a known point."
)


def read_rw5(source: Source, options: ReadOptions) -> Parsed:
    book = StationBook(source, options)
    book.units.angles = options.angles or "dms"
    book.feed(_Records(book).read)
    return book.finish("rw5", "axes as tagged")


def _split(text: str) -> tuple[str, _Fields]:
    record, _, note = text.partition(",--")
    kind, *cells = (cell.strip() for cell in record.split(","))
    fields = {"--": note}
    for cell in filter(None, cells):
        size = 1 if cell[0] in "NE" and not cell[1:2].isalpha() else 2
        if cell[:size] in fields and kind in (*_SIGHTS, "SP", "OC", "BK", "LS"):
            raise InputError(f"The field {cell[:size]} comes twice.", CORRECT_LINE)
        fields[cell[:size]] = cell[size:].strip()
    return kind, fields


class _Records:
    def __init__(self, book: StationBook) -> None:
        self._book = book
        self._units = book.units
        self._azimuth_zero = 0.0
        self._instrument_height: float | None = None
        self._backsight_constant: float | None = None
        self._date = ""
        self._awaits_time = False

    def read(self, text: str) -> None:
        text = text.strip()
        # Commented out, MO can still be the only statement of units, and GS always is a comment.
        if text.startswith("--") and not text.startswith(("--JB,", "--MO,", "--GS,")):
            self._comment(text[2:].strip())
        else:
            self._record(*_split(text.removeprefix("--")))

    def _record(self, kind: str, fields: _Fields) -> None:
        book = self._book
        self._awaits_time = kind in _SIGHTS
        if kind in _SIGHTS:
            self._sight(kind, fields)
        elif kind == "MO":
            self._mode(fields)
        elif kind in ("SP", "AP", "GS"):
            book.point(fields.get("PN"), self._coordinates(fields), fields["--"])
        elif kind == "OC":
            name = book.required_name(fields.get("OP"))
            book.occupy(name, self._instrument_height, self._coordinates(fields))
        elif kind == "BK":
            book.ensure_station(fields.get("OP"))
            reading = self._units.angle(fields.get("BC"))
            book.orient(fields.get("BP"), self._azimuth(fields.get("BS")), reading or 0.0)
        elif kind == "LS":
            self._heights(fields)
        elif kind in ("GPS", "BP"):
            book.pass_over("latitudes and longitudes")
        elif kind == "JB":
            self._date = fields.get("DT", "")
        else:
            book.pass_over(f"{kind[:8]} records")

    def _mode(self, fields: _Fields) -> None:
        if "UN" in fields:
            self._units.lengths = looked_up(_LENGTHS, fields["UN"], "unit of length")
        if "AU" in fields:
            self._units.angles = looked_up(_ANGLES, fields["AU"], "unit of angle")
        self._azimuth_zero = math.pi if fields.get("AD") == "1" else 0.0
        self._book.scale(fields.get("SF"))
        if fields.get("EO", "").strip("0."):
            self._book.warn("The EDM offset on {} was taken as already in the distances.")

    def _heights(self, fields: _Fields) -> None:
        if not fields.keys() <= {"HI", "HR", "--"}:
            raise InputError("An LS record holds only HI and HR.", CORRECT_LINE)
        if (height := self._units.length(fields.get("HI"))) is not None:
            self._instrument_height = height
        if (height := self._units.length(fields.get("HR"))) is not None:
            self._book.target_height = height

    def _sight(self, kind: str, fields: _Fields) -> None:
        book, units = self._book, self._units
        book.ensure_station(fields.get("OP"))
        # Only now, because an LS can come before the OC of the station that it is for.
        book.change_setup(instrument_height=self._instrument_height)
        for tag in sorted(fields.keys() - _SIGHT_TAGS):
            book.pass_over(f"the field {tag}")
        hz, target = self._direction(fields), book.name(fields.get("FP"))
        if kind == "BD" and hz is not None:
            self._start_set(target, hz)
        zenith = self._zenith(fields)
        slope, horizontal = units.length(fields.get("SD")), units.length(fields.get("HD"))
        bearing = self._bearing(fields)
        self._check_direction(hz, bearing)
        rise, more = units.length(fields.get("CE")), dict[str, float | None]()
        if zenith is None and rise is not None:  # CE is from ground to ground.
            if self._instrument_height is None or book.target_height is None:
                more["target_height"] = self._instrument_height
            else:
                rise += book.target_height - self._instrument_height
        if kind in _BACKSIGHTS and (constant := self._backsight_constant) is not None:
            more |= {"prism_constant": constant, "applied_constant": constant}
        reading = Reading(hz, zenith, slope, horizontal, rise, bearing)
        book.sight(target, reading, fields["--"], **more)

    def _zenith(self, fields: _Fields) -> float | None:
        zenith, elevation = self._units.angle(fields.get("ZE")), self._units.angle(fields.get("VA"))
        if fields.get("ZE", "").startswith("-"):
            self._book.warn("The zenith angle is negative on {}. Void the sight if it is garbled.")
        if zenith is None and elevation is not None:
            return normalise(math.pi / 2 - elevation)
        return zenith

    def _check_direction(self, hz: float | None, bearing: float | None) -> None:
        if hz is None and bearing is None:
            self._book.warn("There is no direction on {}.")
        elif hz is not None and self._book.is_unoriented:
            self._book.warn(_NO_BACKSIGHT)

    def _start_set(self, target: str, hz: float) -> None:
        """The circle may be advanced between sets, and each then needs its own orientation."""
        book, before = self._book, self._book.backsight_reading
        if book.is_unoriented:  # There was no BK.
            book.orient(target, None, hz)
        elif book.setup and book.setup.backsight == target and before is not None:
            if abs(signed(hz - before)) > _CIRCLE_MOVED_RAD:
                book.change_setup(backsight_reading=hz)

    def _direction(self, fields: _Fields) -> float | None:
        for tag, (sense, start) in _TURNS.items():
            if (angle := self._units.angle(fields.get(tag))) is not None:
                return normalise(start + sense * angle)
        return None

    def _azimuth(self, text: str | None) -> float | None:
        angle = self._units.angle(text)
        return None if angle is None else normalise(angle + self._azimuth_zero)

    def _bearing(self, fields: _Fields) -> float | None:
        if "AZ" in fields:
            return self._azimuth(fields["AZ"])
        if not fields.get("BR"):
            return None
        if (match := _QUADRANT.fullmatch(fields["BR"])) is None:
            raise InputError(f"'{fields['BR']}' is not a bearing like N45.3000E.", CORRECT_LINE)
        return quadrant_bearing(match[1], self._units.angle(match[2]) or 0.0, match[3])

    def _coordinates(self, fields: _Fields) -> Coordinates | None:
        return self._units.coordinates(fields.get("N"), fields.get("E"), fields.get("EL"))

    def _comment(self, text: str) -> None:
        book = self._book
        if re.match(r"DT\d", text):
            self._date = text[2:]
        elif re.match(r"TM\d", text):
            if self._awaits_time and book.last_sight is not None:
                clock = f"{self._date[6:]}-{self._date[:5]} {text[2:]}"
                book.change_sight(time=book.utc_time(clock))
            self._awaits_time = False
        elif match := _CONSTANT.match(text):
            if match[2]:
                self._backsight_constant = float(match[1]) / 1000
            else:
                book.prism_constant = float(match[1]) / 1000
        elif match := re.fullmatch(r"TS Scale: *(\d\.\d+)", text):
            book.scale(match[1])
        elif _COMMENTED_RECORD.match(text):
            book.pass_over("set means and other records that are commented out")
        elif _COLLECTORS_CHECK.match(text):
            book.pass_over("the data collector's own checks")
        else:
            book.note(text)
