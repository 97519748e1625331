"""The line to an instrument, whatever it speaks: deadlines, cancelling, reopening, recording."""

import errno
import threading
import time
from collections.abc import Iterator
from concurrent.futures import Future, wait
from contextlib import contextmanager, suppress

from drivers.errors import CancelledError, LinkError
from drivers.ports import LineSettings, Port
from drivers.wire import Recorder

_CANCEL_CHECK_SECONDS = 0.05
_DRAIN_SECONDS = 0.05


class Link:
    """Used by one thread at a time; `cancel` and `close` may come from any."""

    def __init__(self, port: Port, name: str, line: LineSettings) -> None:
        self.line = line
        self.recorder = Recorder()
        self.times_opened = 0
        self._port = port
        self._name = name
        self._cancelled = threading.Event()
        self._opening: Future[None] | None = None
        self._is_up = False
        self._is_closed = False

    def begin_call(self) -> None:
        """Forget any earlier cancel, and open the port if it is not open."""
        self._cancelled.clear()
        if self._is_closed:
            raise LinkError("The instrument is disconnected.", "Connect to it again.")
        self.recorder.begin_call()
        if not self._is_up:
            self._open()

    def send(self, data: bytes) -> None:
        """Write a request. What arrived before it is recorded, but cannot be its answer."""
        self._stop_if_cancelled()
        give_up = time.monotonic() + _DRAIN_SECONDS
        with self._watching_port():
            while self._port.in_waiting and time.monotonic() < give_up:
                self._read()
            self._port.write(data)
        self.recorder.add("out", data)

    def listen(self, seconds: float) -> Iterator[bytes]:
        """Bytes as they arrive, until the time is up."""
        deadline = time.monotonic() + seconds
        while time.monotonic() < deadline:
            self._stop_if_cancelled()
            with self._watching_port():
                data = self._read()
            if data:
                yield data

    def pause(self, seconds: float) -> None:
        self._cancelled.wait(seconds)
        self._stop_if_cancelled()

    def cancel(self) -> None:
        self._cancelled.set()

    def close(self) -> None:
        self._is_closed = True
        self.cancel()
        if (opening := self._opening) is not None:
            opening.add_done_callback(lambda _: self._close_port())
        else:
            self._close_port()

    def _read(self) -> bytes:
        data = self._port.read(max(1, self._port.in_waiting))
        if data:
            self.recorder.add("in", data)
        return data

    def _stop_if_cancelled(self) -> None:
        if self._cancelled.is_set():
            raise CancelledError("Cancelled.", "Try again when ready.")

    def _open(self) -> None:
        # Bluetooth and network ports can take many seconds to open, and cannot be interrupted.
        if self._opening is None:
            self._opening = Future()
            threading.Thread(target=self._open_port, args=[self._opening], daemon=True).start()
        while not wait([self._opening], _CANCEL_CHECK_SECONDS).done:
            self._stop_if_cancelled()
        error, self._opening = self._opening.exception(), None
        if error is not None:
            raise _cannot_open(self._name, error) from error
        self._is_up = True
        self.times_opened += 1

    def _open_port(self, outcome: Future[None]) -> None:
        try:
            if not self._port.is_open:
                self._port.open()
        except Exception as error:
            outcome.set_exception(error)
        else:
            outcome.set_result(None)

    def _close_port(self) -> None:
        self._is_up = False
        with suppress(Exception):  # A port that has gone may fail even to close.
            self._port.close()

    @contextmanager
    def _watching_port(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:  # Besides OSError, pyserial lets termios.error and others out.
            self._close_port()
            self._stop_if_cancelled()
            raise LinkError(
                f"The connection on {self._name} was lost.",
                "Check the cable or Bluetooth, then try again.",
            ) from error


def _cannot_open(name: str, error: BaseException) -> LinkError:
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
