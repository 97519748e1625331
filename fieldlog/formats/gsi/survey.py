"""The lines of a GSI file, in order, as setups, sights and points."""

from typing import Any

from msgspec.structs import replace

from fieldlog.errors import InputError
from fieldlog.formats.gsi.block import (
    Numbers,
    Texts,
    circle_reading,
    code_of,
    coordinates_of,
    corrections_of,
    distances_of,
    name_of,
    remarks_of,
)
from fieldlog.geodesy.heights import REFRACTION, zenith_to
from fieldlog.geodesy.lengths import parse_number
from fieldlog.journal.entries import Control, Note, Setup, Sight

_STATION_CODES = ("2", "21")
_NOTHING_READ = "Nothing but a name was found on {}."
_ZENITH_DERIVED = (
    "With no zenith angle on {}, word 33 was taken as the rise from the telescope to the prism. "
    "Check a known height: some instruments record it from ground to ground."
)
_STALE_COORDINATES = "Coordinates beside a zero distance were not read, on {}."
_NO_TARGET_HEIGHT = "With no target height (word 87), no height is computed from {}."


class Survey:
    """The entries so far, and what stays in force from line to line."""

    def __init__(self, metres_per_unit: float) -> None:
        self.entries: list[Control | Setup | Sight | Note] = []
        self.doubts: dict[str, list[int]] = {}
        self.text_words: set[int] = set()
        self._metres_per_unit = metres_per_unit
        self._setup: Setup | None = None
        # Where the setup stands in `entries`, for as long as it has no sight.
        self._unused_setup: int | None = None
        self._names: set[str] = set()
        self._target_height: float | None = None
        self._corrections: dict[str, Any] = {}

    def add(self, numbers: Numbers, texts: Texts, line: int, text: str) -> None:
        self.text_words.update(texts)
        if 41 in texts and 11 not in texts and not numbers:
            self._add_code_block(texts, line, text)
            return
        if (height := numbers.get(87)) is not None:
            self._target_height = height
        if 51 in texts and (found := corrections_of(texts[51])):
            ppm, constant = found
            self._corrections = {"prism_constant": constant, "applied_constant": constant}
            self._corrections |= {"ppm": ppm, "applied_ppm": ppm}
        name = name_of(texts, 11)
        has_station = 84 in numbers or 85 in numbers or 86 in numbers
        # An Hz alone on a station line is the orientation that was set.
        is_sight = (
            numbers.get(22) is not None
            or bool(numbers.get(31) or numbers.get(32))
            or (numbers.get(21) is not None and not has_station)
        )
        is_point = not is_sight and coordinates_of(numbers, 81) is not None
        if (is_sight or is_point) and not name:
            raise InputError("The line has no point name (word 11).", "Name it, or delete it.")
        if has_station:
            station = name_of(texts, 16) or (None if is_sight or is_point else name or None)
            self._set_station(station, numbers, is_sight or is_point, line, text)
        elif (height := numbers.get(88)) is not None:
            is_occupied = self._setup is None or name in self._names
            self._set_height(height, name if is_occupied and len(numbers) == 1 else "", line, text)
        if is_sight:
            self._add_sight(name, numbers, texts, line, text)
        elif is_point:
            self._add_point(name, numbers, texts, line, text)
        elif remarks := " ".join(filter(None, (code_of(texts), remarks_of(texts)))):
            self.entries.append(Note(text=f"GSI line {line}, {name}: {remarks}"))
        elif name and not (has_station or 87 in numbers or 88 in numbers):
            self._doubt(_NOTHING_READ, line)

    def _add_code_block(self, texts: Texts, line: int, text: str) -> None:
        station, typed = name_of(texts, 42), name_of(texts, 43)
        if name_of(texts, 41) not in _STATION_CODES or not station:
            self.entries.append(Note(text=f"GSI line {line}, code {remarks_of(texts) or 0}"))
            return
        height = None
        if typed:
            # The height is typed text with no unit: in thousandths, unless it has a decimal mark.
            height = parse_number(texts[43][0] + typed) / (1000 if typed.isdigit() else 1)
            height *= self._metres_per_unit
        setup = Setup(station=station, instrument_height=height, orientation="known-points")
        self._begin(setup, line, text)

    def _set_station(
        self, station: str | None, numbers: Numbers, is_reminder: bool, line: int, text: str
    ) -> None:
        """A record mask can repeat the station's coordinates on every line, as a reminder."""
        recorded, height, above = coordinates_of(numbers, 84), numbers.get(88), self._setup
        if (
            is_reminder
            and above
            and above.recorded == recorded
            and station in (None, above.station)
        ):
            if height is not None:
                self._set_height(height, "", line, text)
            return
        setup = Setup(
            station=station, instrument_height=height, orientation="circle", recorded=recorded
        )
        self._begin(setup, line, text)

    def _set_height(self, height: float, station: str, line: int, text: str) -> None:
        above = self._setup
        if above is None or station not in ("", above.station):
            setup = Setup(station=station or None, instrument_height=height, orientation="circle")
            self._begin(setup, line, text)
        elif height != above.instrument_height:
            setup = replace(above, instrument_height=height)
            if self._unused_setup is None:
                self._begin(setup, line, text)
            else:
                self._setup = self.entries[self._unused_setup] = setup

    def _begin(self, setup: Setup, line: int, text: str) -> None:
        above = self._setup
        is_unused = self._unused_setup is not None
        if above and is_unused and replace(setup, line=above.line, text=above.text) == above:
            return
        self._setup, self._unused_setup = replace(setup, line=line, text=text), len(self.entries)
        self.entries.append(self._setup)

    def _add_point(self, name: str, numbers: Numbers, texts: Texts, line: int, text: str) -> None:
        east, north, height = numbers.get(81), numbers.get(82), numbers.get(83)
        self._names.add(name)
        point = Control(name=name, east=east, north=north, height=height, code=code_of(texts))
        self.entries.append(replace(point, line=line, text=text))
        if remarks := remarks_of(texts):
            self.entries.append(Note(text=f"GSI line {line}, {name}: {remarks}"))

    def _add_sight(self, name: str, numbers: Numbers, texts: Texts, line: int, text: str) -> None:
        if self._setup is None:
            self._begin(Setup(station=None, orientation="circle"), line, text)
        zenith = circle_reading(numbers, 22)
        slope, horizontal = distances_of(numbers, zenith)
        if zenith is None and horizontal and (rise := numbers.get(33)) is not None:
            zenith = zenith_to(horizontal, rise, REFRACTION)
            self._doubt(_ZENITH_DERIVED, line)
        recorded = None if numbers.keys().isdisjoint((81, 82, 83)) else coordinates_of(numbers, 81)
        if slope or horizontal:
            if zenith is not None and self._target_height is None:
                self._doubt(_NO_TARGET_HEIGHT, line)
        elif recorded and 0 in (numbers.get(31), numbers.get(32)):
            if recorded.east or recorded.north or recorded.height:
                self._doubt(_STALE_COORDINATES, line)
            recorded = None
        self._unused_setup = None
        self._names.add(name)
        self.entries.append(
            Sight(
                target=name,
                hz=circle_reading(numbers, 21),
                zenith=zenith,
                slope_distance=slope,
                horizontal_distance=horizontal,
                target_height=self._target_height,
                code=code_of(texts) if 71 in texts else "",
                note=remarks_of(texts) if len(texts) > 1 else "",
                recorded=recorded,
                line=line,
                text=text,
                **self._corrections,
            )
        )

    def _doubt(self, warning: str, line: int) -> None:
        self.doubts.setdefault(warning, []).append(line)
