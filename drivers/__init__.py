"""Bytes to readings: one driver a protocol, all over the same recorded link."""

from drivers.errors import CancelledError, InstrumentError, LinkError, SilenceError
from drivers.instrument import Identity, Instrument
from drivers.instruments import (
    INSTRUMENTS,
    InstrumentKind,
    decode,
    decode_staff,
    open_instrument,
    open_level,
)
from drivers.level import Level, StaffReading
from drivers.ports import LineSettings, Port, PortInfo, list_ports
from drivers.station import Ability, Reading, TotalStation
from drivers.wire import Transfer

__all__ = [
    "INSTRUMENTS",
    "Ability",
    "CancelledError",
    "Identity",
    "Instrument",
    "InstrumentError",
    "InstrumentKind",
    "Level",
    "LineSettings",
    "LinkError",
    "Port",
    "PortInfo",
    "Reading",
    "SilenceError",
    "StaffReading",
    "TotalStation",
    "Transfer",
    "decode",
    "decode_staff",
    "list_ports",
    "open_instrument",
    "open_level",
]
