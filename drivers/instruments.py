"""The kinds of instrument by name, and how to open one or decode its recorded bytes."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from drivers import geocom, gsi
from drivers.errors import InstrumentError
from drivers.level import Level, StaffReading
from drivers.link import Link
from drivers.ports import LineSettings, Port, named_port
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
    driver: Driver | LevelDriver | None = None
    is_level: bool = False

    @property
    def typed(self) -> bool:
        """Whether the operator types its readings."""
        return self.driver is None


INSTRUMENTS: dict[str, InstrumentKind] = {
    kind.name: kind
    for kind in (
        InstrumentKind(
            "geocom", "Leica GeoCOM", LineSettings(19200), Driver(geocom.Station, geocom.decode)
        ),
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
}


def open_instrument(
    name: str, port: str | Port, *, timeout: float | None = None, baud: int | None = None
) -> TotalStation:
    """Open the port without sending anything. `timeout` is the wait for each reply, in seconds."""
    return _station_driver(name).connect(_open_link(name, port, timeout, baud), timeout)


def open_level(
    name: str, port: str | Port, *, timeout: float | None = None, baud: int | None = None
) -> Level:
    """As `open_instrument`, for a digital level."""
    return _level_driver(name).connect(_open_link(name, port, timeout, baud), timeout)


def decode(name: str, wire: Sequence[Transfer]) -> Reading:
    """The reading that the last call in `wire` returned, from its bytes alone."""
    return _station_driver(name).decode(wire)


def decode_staff(name: str, wire: Sequence[Transfer]) -> StaffReading:
    """As `decode`, for a digital level."""
    return _level_driver(name).decode(wire)


def _open_link(name: str, port: str | Port, timeout: float | None, baud: int | None) -> Link:
    if timeout is not None and not 0 < timeout < math.inf:
        raise InstrumentError(f"{timeout:g} is not a time-out.", "Give seconds, more than zero.")
    line = INSTRUMENTS[name].line
    if baud is not None:
        if baud <= 0:
            raise InstrumentError(f"{baud} is not a baud rate.", f"The usual one is {line.baud}.")
        line = replace(line, baud=baud)
    if isinstance(port, str):
        link = Link(named_port(port.strip(), line), port.strip(), line)
    else:
        link = Link(port, "the instrument's port", line)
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


def _driver(name: str) -> Driver | LevelDriver:
    if name not in INSTRUMENTS:
        raise InstrumentError(
            f"There is no instrument called {name}.", f"Choose one of: {', '.join(INSTRUMENTS)}."
        )
    driver = INSTRUMENTS[name].driver
    if driver is None:
        raise InstrumentError(f"A {name} instrument has no port.", "Type its readings instead.")
    return driver
