"""Lists this computer's ports, and turns a port's name into something to read and write."""

import errno
import os
import re
from dataclasses import dataclass, replace
from typing import Protocol
from urllib.parse import urlsplit

from drivers.errors import LinkError
from drivers.transport.line import LineSettings
from drivers.transport.serial_port import READ_SECONDS, SerialPort

_WRITE_SECONDS = 2.0
_NETWORK_SCHEMES = ("socket", "rfc2217")
_NAME_A_PORT = (
    "Name a serial device such as COM3 or /dev/ttyUSB0, socket://HOST:PORT or rfc2217://HOST:PORT."
)


@dataclass(frozen=True)
class PortInfo:
    device: str
    description: str


class Port(Protocol):
    """Anything that carries bytes to an instrument. All but `wake` may raise OSError."""

    def open(self) -> None:
        """Do nothing if it is open. It may be opened again after closing."""

    def close(self) -> None: ...

    def send(self, data: bytes, /) -> None: ...

    def receive(self, seconds: float, /) -> bytes:
        """The bytes that have come. If there are none, wait at most this long for the first."""

    def wake(self) -> None:
        """From any thread: end the wait of the `receive` under way, or else of the next."""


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
    is_path = name.startswith("/") and name.isprintable()
    if is_path and os.path.realpath(name).startswith("/dev/pts/"):
        # A pseudo-terminal has no parity, and refuses to be asked for it a second time.
        line = replace(line, bits=8, parity="N")
    return SerialPort(
        lambda: serial.serial_for_url(
            name,
            do_not_open=True,
            baudrate=line.baud,
            bytesize=line.bits,
            parity=line.parity,
            stopbits=line.stop_bits,
            timeout=READ_SECONDS,
            # pyserial refuses a write time-out on RFC 2217.
            write_timeout=None if name.lower().startswith("rfc2217://") else _WRITE_SECONDS,
            # Two programs on one port would each hear parts of the other's replies.
            exclusive=True,
        )
    )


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


def cannot_open(name: str, error: BaseException) -> LinkError:
    code = error.errno if isinstance(error, OSError) else None
    if code == errno.ENOENT:
        return LinkError(f"There is no port {name}.", "Plug in the cable, or choose another port.")
    if code in (errno.EBUSY, errno.EAGAIN):
        return LinkError(f"{name} is in use.", "Close the other program that has it open.")
    if code == errno.EACCES:
        return LinkError(
            f"This user may not open {name}.",
            "Join the group that owns the port (often dialout), then log in again.",
        )
    if "://" in name:
        return LinkError(
            f"Cannot connect to {name}.", "Check the address, and that the other end is running."
        )
    return LinkError(
        f"Cannot open {name}.",
        "Check the cable, the port's name and speed, and that no other program has it open.",
    )
