"""Opens an instrument by its make's name, or decodes a reading from its recorded bytes."""

import math
from collections.abc import Sequence
from pkgutil import resolve_name
from typing import cast

from drivers.driver import Driver
from drivers.errors import InstrumentError
from drivers.level import Level, StaffReading
from drivers.makes import DRIVERS, kind_of
from drivers.station import Reading, TotalStation
from drivers.transport.line import LineSettings
from drivers.transport.link import link_to
from drivers.transport.ports import Port
from drivers.transport.wire import Transfer


def open_station(
    name: str, port: str | Port, *, timeout: float | None = None, line: LineSettings | None = None
) -> TotalStation:
    """Open the port without sending anything. `timeout` is the wait for each reply, in seconds."""
    return cast(TotalStation, _open(_driver(name, is_level=False), port, timeout, line))


def open_level(
    name: str, port: str | Port, *, timeout: float | None = None, line: LineSettings | None = None
) -> Level:
    """As `open_station`, for a digital level."""
    return cast(Level, _open(_driver(name, is_level=True), port, timeout, line))


def decode(name: str, wire: Sequence[Transfer]) -> Reading:
    """The reading that the last call in `wire` returned, from its bytes alone."""
    return cast(Reading, resolve_name(_driver(name, is_level=False).decoder)(wire))


def decode_staff(name: str, wire: Sequence[Transfer]) -> StaffReading:
    """As `decode`, for a digital level."""
    return cast(StaffReading, resolve_name(_driver(name, is_level=True).decoder)(wire))


def _open(
    driver: Driver, port: str | Port, timeout: float | None, line: LineSettings | None
) -> object:
    if timeout is not None and not 0 < timeout < math.inf:
        raise InstrumentError(f"{timeout:g} is not a time-out.", "Give seconds, more than zero.")
    name, line = driver.name, line or driver.line
    if not line.terminator and driver.needs_terminator:
        raise InstrumentError(f"A {name} instrument needs a terminator.", "Choose CR or CRLF.")
    link = link_to(port, line, driver.probe)
    link.begin_call()
    return resolve_name(driver.instrument)(link, timeout)


def _driver(name: str, *, is_level: bool) -> Driver:
    if kind_of(name).is_typed:
        raise InstrumentError(f"A {name} instrument has no port.", "Type its readings instead.")
    if DRIVERS[name].is_level == is_level:
        return DRIVERS[name]
    if is_level:
        cause = f"{name} is a total station, and cannot read a staff."
        raise InstrumentError(cause, "Connect a level for this.")
    cause = f"{name} is a level, and measures no angles."
    raise InstrumentError(cause, "Connect a total station for this.")
