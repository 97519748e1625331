"""Receives an instrument's memory as a file. The operator starts it; we only acknowledge."""

import time
from collections.abc import Callable

from drivers.errors import CancelledError, InstrumentError, LinkError, SilenceError
from drivers.makes import DRIVERS, kind_of
from drivers.transport.line import LineSettings
from drivers.transport.link import Link, link_to
from drivers.transport.ports import Port
from drivers.transport.stream import Stream

_LARGEST_DOWNLOAD_BYTES = 32_000_000
_FLOW_CONTROL = b"\x11\x13"
_STEP_SECONDS = 0.05
_AFTER_END_SECONDS = 0.5
_FIRST_BLOCK_BYTES = 512
_AGAIN = "Check the cable and the line settings, then send the file again."


class DownloadError(InstrumentError):
    """The file is not whole. `received` is as much of it as came."""

    received = b""


class _DownloadCancelledError(DownloadError, CancelledError):
    pass


class _DownloadLinkError(DownloadError, LinkError):
    pass


class _DownloadSilenceError(DownloadError, SilenceError):
    pass


def receive_file(
    port: str | Port,
    line: LineSettings,
    *,
    instrument: str | None = None,
    progress: Callable[[int], None] = lambda _: None,
    cancelled: Callable[[], bool] = lambda: False,
    first_wait: float = 60,
    quiet: float = 3,
    limit: int = _LARGEST_DOWNLOAD_BYTES,
) -> bytes:
    """The file, without the framing of its transfer. `progress` is told the bytes so far."""
    if instrument is not None:
        kind_of(instrument)
    if not (first_wait > 0 and quiet > 0):
        raise InstrumentError("A download's waits must be more than zero.", "Give seconds.")
    download = _Download(link_to(port, line), instrument, limit)
    download.link.also_cancelled = cancelled
    try:
        download.run(progress, first_wait, quiet)
    except DownloadError as error:
        error.received = download.stream.received
        raise
    finally:
        download.link.close()
    return download.stream.received


class _Download:
    def __init__(self, link: Link, instrument: str | None, limit: int) -> None:
        self.link = link
        self.stream = DRIVERS[instrument].framing() if instrument in DRIVERS else Stream()
        self._may_guess = instrument is None
        self._limit = limit

    def run(self, progress: Callable[[int], None], first_wait: float, quiet: float) -> None:
        try:
            self.link.begin_call()
            self._listen(progress, first_wait, quiet)
        except CancelledError as error:
            raise _DownloadCancelledError(error.cause, error.remedy) from error
        except LinkError as error:
            raise _DownloadLinkError(error.cause, error.remedy) from error
        if not self.stream.received.strip():
            raise _DownloadSilenceError(
                "The instrument sent nothing.",
                "Start the download here first, then send the file from the instrument's menu.",
            )
        if self.stream.fault:
            raise DownloadError(self.stream.fault, _AGAIN)

    def _listen(self, progress: Callable[[int], None], first_wait: float, quiet: float) -> None:
        deadline = time.monotonic() + first_wait
        while time.monotonic() < deadline:
            for data in self.link.listen(_STEP_SECONDS):
                # Switching an instrument on puts a stray byte on the line: that is not the start.
                data = data.translate(None, _FLOW_CONTROL)
                if not (data := data if self.stream.size else data.lstrip(b"\x00\xff")):
                    continue
                self._take(data)
                progress(self.stream.size)
                if self.stream.is_complete:
                    return
                wait = min(quiet, _AFTER_END_SECONDS) if self.stream.may_be_complete else quiet
                deadline = time.monotonic() + wait
            self.link.recorder.take()

    def _take(self, data: bytes) -> None:
        if self._may_guess and self.stream.size < _FIRST_BLOCK_BYTES:
            start = self.stream.received + data
            framings = (driver.framing for driver in DRIVERS.values())
            if framing := next((each for each in framings if each.recognises(start)), None):
                self.stream, self._may_guess, data = framing(), False, start
        for answer in self.stream.feed(data):
            self.link.write(answer)
        if self.stream.size > self._limit:
            raise DownloadError(
                f"The file is larger than {self._limit:,} bytes.",
                "Stop any tracking on the instrument, and send one job at a time.",
            )
