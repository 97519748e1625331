"""The kinds of instrument by name, and how to open one or decode its recorded bytes."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from importlib import import_module
from types import MappingProxyType, ModuleType
from typing import Protocol, cast

from drivers.errors import InstrumentError
from drivers.level import Level, StaffReading
from drivers.station import Reading, TotalStation
from drivers.transport.line import LineSettings
from drivers.transport.link import Link, link_to
from drivers.transport.ports import Port
from drivers.transport.probe import PROBES
from drivers.transport.wire import Transfer


class _StationDriver(Protocol):
    """What a make's package offers.

    It is loaded at its first use, so that a program starts fast.
    """

    Station: Callable[[Link, float | None], TotalStation]
    decode: Callable[[Sequence[Transfer]], Reading]


class _LevelDriver(Protocol):
    DigitalLevel: Callable[[Link, float | None], Level]
    decode_staff: Callable[[Sequence[Transfer]], StaffReading]


@dataclass(frozen=True)
class InstrumentKind:
    name: str
    title: str
    line: LineSettings
    """The make's usual settings."""
    _package: str | None = field(default=None, repr=False)
    is_level: bool = False

    @property
    def is_typed(self) -> bool:
        """Whether the operator types its readings."""
        return self._package is None


_KINDS = (
    InstrumentKind("geocom", "Leica GeoCOM", LineSettings(19200), "geocom"),
    InstrumentKind("gsi", "Wild/Leica GSI Online", LineSettings(19200), "gsi"),
    InstrumentKind(
        "topcon",
        "Topcon, South",
        LineSettings(1200, 7, "E"),
        "topcon",
    ),
    InstrumentKind("sokkia", "Sokkia, Kolida", LineSettings(1200), "sokkia"),
    InstrumentKind("nikon", "Nikon", LineSettings(4800), "nikon"),
    InstrumentKind("manual", "Any theodolite, readings typed", LineSettings(9600)),
    InstrumentKind(
        "gsi-level",
        "Leica DNA digital level",
        LineSettings(9600),
        "gsi",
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
    return _station_driver(name).Station(_open_link(name, port, timeout, line), timeout)


def open_level(
    name: str,
    port: str | Port,
    *,
    timeout: float | None = None,
    line: LineSettings | None = None,
) -> Level:
    """As `open_station`, for a digital level."""
    return _level_driver(name).DigitalLevel(_open_link(name, port, timeout, line), timeout)


def decode(name: str, wire: Sequence[Transfer]) -> Reading:
    """The reading that the last call in `wire` returned, from its bytes alone."""
    return _station_driver(name).decode(wire)


def decode_staff(name: str, wire: Sequence[Transfer]) -> StaffReading:
    """As `decode`, for a digital level."""
    return _level_driver(name).decode_staff(wire)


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


def _station_driver(name: str) -> _StationDriver:
    package = _package_of(name)
    if kind_of(name).is_level:
        raise InstrumentError(
            f"{name} is a level, and measures no angles.", "Connect a total station for this."
        )
    return cast(_StationDriver, package)


def _level_driver(name: str) -> _LevelDriver:
    package = _package_of(name)
    if not kind_of(name).is_level:
        raise InstrumentError(
            f"{name} is a total station, and cannot read a staff.", "Connect a level for this."
        )
    return cast(_LevelDriver, package)


def kind_of(name: str) -> InstrumentKind:
    if name not in INSTRUMENTS:
        raise InstrumentError(
            f"There is no instrument called {name}.", f"Choose one of: {', '.join(INSTRUMENTS)}."
        )
    return INSTRUMENTS[name]


def _package_of(name: str) -> ModuleType:
    if (package := kind_of(name)._package) is None:
        raise InstrumentError(f"A {name} instrument has no port.", "Type its readings instead.")
    return import_module(f"drivers.{package}")
