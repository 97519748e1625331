"""The kinds of instrument by name, and how to open one or decode its recorded bytes."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from types import MappingProxyType

from drivers import geocom, gsi, nikon, sokkia, topcon
from drivers.errors import InstrumentError
from drivers.level import Level, StaffReading
from drivers.line import LineSettings
from drivers.link import Link, link_to
from drivers.ports import Port
from drivers.probes import PROBES
from drivers.station import Reading, TotalStation
from drivers.wire import Transfer


@dataclass(frozen=True)
class Driver:
    connect: Callable[[Link, float | None], TotalStation]
    decode: Callable[[Sequence[Transfer]], Reading]


@dataclass(frozen=True)
class LevelDriver:
    connect: Callable[[Link, float | None], Level]
    decode: Callable[[Sequence[Transfer]], StaffReading]


@dataclass(frozen=True)
class InstrumentKind:
    name: str
    title: str
    line: LineSettings
    """The make's usual settings."""
    _driver: Driver | LevelDriver | None = field(default=None, repr=False)
    is_level: bool = False

    @property
    def is_typed(self) -> bool:
        """Whether the operator types its readings."""
        return self._driver is None


_KINDS = (
    InstrumentKind(
        "geocom", "Leica GeoCOM", LineSettings(19200), Driver(geocom.Station, geocom.decode)
    ),
    InstrumentKind(
        "gsi", "Wild/Leica GSI Online", LineSettings(19200), Driver(gsi.Station, gsi.decode)
    ),
    InstrumentKind(
        "topcon",
        "Topcon, South",
        LineSettings(1200, 7, "E"),
        Driver(topcon.Station, topcon.decode),
    ),
    InstrumentKind(
        "sokkia", "Sokkia, Kolida", LineSettings(1200), Driver(sokkia.Station, sokkia.decode)
    ),
    InstrumentKind("nikon", "Nikon", LineSettings(4800), Driver(nikon.Station, nikon.decode)),
    InstrumentKind("manual", "Any theodolite, readings typed", LineSettings(9600)),
    InstrumentKind(
        "gsi-level",
        "Leica DNA digital level",
        LineSettings(9600),
        LevelDriver(gsi.DnaLevel, gsi.decode_staff),
        is_level=True,
    ),
    InstrumentKind(
        "manual-level", "Any optical level, readings typed", LineSettings(9600), is_level=True
    ),
)
INSTRUMENTS: Mapping[str, InstrumentKind] = MappingProxyType({kind.name: kind for kind in _KINDS})


def open_station(
    name: str,
    port: str | Port,
    *,
    timeout: float | None = None,
    line: LineSettings | None = None,
) -> TotalStation:
    """Open the port without sending anything. `timeout` is the wait for each reply, in seconds."""
    return _station_driver(name).connect(_open_link(name, port, timeout, line), timeout)


def open_level(
    name: str,
    port: str | Port,
    *,
    timeout: float | None = None,
    line: LineSettings | None = None,
) -> Level:
    """As `open_station`, for a digital level."""
    return _level_driver(name).connect(_open_link(name, port, timeout, line), timeout)


def decode(name: str, wire: Sequence[Transfer]) -> Reading:
    """The reading that the last call in `wire` returned, from its bytes alone."""
    return _station_driver(name).decode(wire)


def decode_staff(name: str, wire: Sequence[Transfer]) -> StaffReading:
    """As `decode`, for a digital level."""
    return _level_driver(name).decode(wire)


def _open_link(
    name: str, port: str | Port, timeout: float | None, line: LineSettings | None
) -> Link:
    if timeout is not None and not 0 < timeout < math.inf:
        raise InstrumentError(f"{timeout:g} is not a time-out.", "Give seconds, more than zero.")
    line = line or INSTRUMENTS[name].line
    if not line.terminator and name != "topcon":
        raise InstrumentError(f"A {name} instrument needs a terminator.", "Choose CR or CRLF.")
    link = link_to(port, line, PROBES[name])
    link.begin_call()
    return link


def _station_driver(name: str) -> Driver:
    if isinstance(driver := _driver(name), Driver):
        return driver
    raise InstrumentError(
        f"{name} is a level, and measures no angles.", "Connect a total station for this."
    )


def _level_driver(name: str) -> LevelDriver:
    if isinstance(driver := _driver(name), LevelDriver):
        return driver
    raise InstrumentError(
        f"{name} is a total station, and cannot read a staff.", "Connect a level for this."
    )


def kind_of(name: str) -> InstrumentKind:
    if name not in INSTRUMENTS:
        raise InstrumentError(
            f"There is no instrument called {name}.", f"Choose one of: {', '.join(INSTRUMENTS)}."
        )
    return INSTRUMENTS[name]


def _driver(name: str) -> Driver | LevelDriver:
    driver = kind_of(name)._driver
    if driver is None:
        raise InstrumentError(f"A {name} instrument has no port.", "Type its readings instead.")
    return driver
