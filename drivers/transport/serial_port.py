"""Wraps a pyserial device as a port that can be waited on cheaply, and woken at once.

pyserial cannot do that itself: changing its time-out sets up the whole line again, network ports
cannot be woken, and Windows forgets a wake-up that comes just before the read. So a thread reads.
"""

import threading
import time
from collections.abc import Callable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from serial import Serial

READ_SECONDS = 2.0
"""The device's time-out. Only the reading thread waits for it."""

_MOST_UNREAD_BYTES = 65_536
_STOP_SECONDS = 0.01


class SerialPort:
    def __init__(self, make_device: Callable[[], "Serial"]) -> None:
        """Each opening gets a new device, so that the last one's thread cannot read from it."""
        self._make_device = make_device
        self._changed = threading.Condition()
        self._device: Serial | None = None
        self._reader = threading.Thread()
        self._unread = bytearray()
        self._failure: Exception | None = None
        self._is_woken = False

    def open(self) -> None:
        if self._device is not None:
            return
        device = self._make_device()
        device.open()
        with self._changed:
            self._device, self._unread, self._failure = device, bytearray(), None
            self._reader = threading.Thread(target=self._read, args=[device], daemon=True)
            self._reader.start()

    def close(self) -> None:
        with self._changed:
            device, reader, self._device = self._device, self._reader, None
            self._changed.notify_all()
        if device is None:
            return
        try:
            # A local device must not be closed under a read. Closing a network one ends the read.
            deadline = time.monotonic() + READ_SECONDS
            is_local = hasattr(device, "cancel_read")
            while is_local and reader.is_alive() and time.monotonic() < deadline:
                device.cancel_read()
                reader.join(_STOP_SECONDS)
        finally:
            device.close()

    def receive(self, seconds: float) -> bytes:
        with self._changed:
            self._changed.wait_for(
                lambda: self._unread or self._is_woken or self._failure or self._device is None,
                seconds,
            )
            self._is_woken = False
            if not self._unread:  # What came before a failure is handed over first.
                if self._failure:
                    raise ConnectionError("The port has failed.") from self._failure
                self._open_device()
                return b""
            data, self._unread = bytes(self._unread), bytearray()
            self._changed.notify_all()
            return data

    def wake(self) -> None:
        with self._changed:
            self._is_woken = True
            self._changed.notify_all()

    def send(self, data: bytes) -> None:
        self._open_device().write(data)

    def _open_device(self) -> "Serial":
        if (device := self._device) is None:
            raise ConnectionError("The port is closed.")
        return device

    def _read(self, device: "Serial") -> None:
        try:
            while self._device is device:
                if data := device.read(max(1, device.in_waiting)):
                    self._keep(device, data)
        except Exception as error:  # Besides OSError, pyserial lets termios.error and others out.
            with self._changed:
                if self._device is device:
                    self._failure = error
                    self._changed.notify_all()

    def _keep(self, device: "Serial", data: bytes) -> None:
        with self._changed:
            # An instrument left tracking must not fill the memory.
            while self._device is device and len(self._unread) >= _MOST_UNREAD_BYTES:
                self._changed.wait()
            if self._device is device:
                self._unread += data
                self._changed.notify_all()
