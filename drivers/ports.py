"""Finding ports, and turning a port's name into something to read and write."""

import re
from dataclasses import dataclass
from typing import Literal, Protocol
from urllib.parse import urlsplit

from drivers.errors import LinkError

# A read returns this often, so that a waiting call notices a cancel.
_READ_SECONDS = 0.05
_WRITE_SECONDS = 2.0
_NETWORK_SCHEMES = ("socket", "rfc2217")
_NAME_A_PORT = (
    "Name a serial device such as COM3 or /dev/ttyUSB0, socket://HOST:PORT or rfc2217://HOST:PORT."
)


@dataclass(frozen=True)
class LineSettings:
    baud: int
    bits: int = 8
    parity: Literal["N", "E", "O"] = "N"
    stop_bits: int = 1
    terminator: bytes = b"\r\n"


@dataclass(frozen=True)
class PortInfo:
    device: str
    description: str


class Port(Protocol):
    """The part of pyserial's interface that a link uses. Any method may raise OSError."""

    @property
    def is_open(self) -> bool: ...

    @property
    def in_waiting(self) -> int:
        """How many bytes can be read at once; at least 1 if there are any."""

    def open(self) -> None: ...

    def close(self) -> None: ...

    def read(self, size: int, /) -> bytes:
        """Up to `size` bytes, or none after about a twentieth of a second."""

    def write(self, data: bytes, /) -> int | None: ...


def list_ports() -> list[PortInfo]:
    """This computer's serial ports, with COM2 before COM10."""
    from serial.tools.list_ports import comports

    ports = [
        PortInfo(port.device, "" if port.description == "n/a" else port.description)
        for port in comports()
    ]
    return sorted(ports, key=lambda port: re.sub(r"\d+", lambda n: n[0].zfill(6), port.device))


def named_port(name: str, line: LineSettings) -> Port:
    """The port of that name, not yet open."""
    import serial

    _check_name(name)
    port: Port = serial.serial_for_url(
        name,
        do_not_open=True,
        baudrate=line.baud,
        bytesize=line.bits,
        parity=line.parity,
        stopbits=line.stop_bits,
        timeout=_READ_SECONDS,
        # pyserial refuses a write time-out on RFC 2217.
        write_timeout=None if name.lower().startswith("rfc2217://") else _WRITE_SECONDS,
        # Two programs on one port would each hear parts of the other's replies.
        exclusive=True,
    )
    return port


def _check_name(name: str) -> None:
    if not name:
        raise LinkError("No port is named.", _NAME_A_PORT)
    # pyserial's other schemes write files (spy://) or echo our own requests (loop://).
    if "://" in name and not _is_network_address(name):
        raise LinkError(f"{name} is not a port.", _NAME_A_PORT)


def _is_network_address(name: str) -> bool:
    try:
        parts = urlsplit(name)
        return parts.scheme in _NETWORK_SCHEMES and bool(parts.hostname) and bool(parts.port)
    except ValueError:
        return False
