"""Bytes to readings: one driver a protocol, all over the same recorded link."""

from drivers.errors import CancelledError, InstrumentError, LinkError, SilenceError
from drivers.instruments import INSTRUMENTS, InstrumentKind, decode, open_instrument
from drivers.ports import LineSettings, Port, PortInfo, list_ports
from drivers.station import Ability, Identity, Reading, TotalStation
from drivers.wire import Transfer

__all__ = [
    "INSTRUMENTS",
    "Ability",
    "CancelledError",
    "Identity",
    "InstrumentError",
    "InstrumentKind",
    "LineSettings",
    "LinkError",
    "Port",
    "PortInfo",
    "Reading",
    "SilenceError",
    "TotalStation",
    "Transfer",
    "decode",
    "list_ports",
    "open_instrument",
]
