"""Records every byte that crosses a link, with its direction and time."""

import threading
import time
from collections import deque
from dataclasses import dataclass, replace
from typing import Literal

_CHUNK_SECONDS = 0.25
_CHUNK_BYTES = 512
_MOST_RECENT = 400


@dataclass(frozen=True)
class Transfer:
    """Bytes that went one way together, with the POSIX time of the first."""

    time: float
    direction: Literal["out", "in"]
    data: bytes


class Recorder:
    """Collects transfers, joining the single bytes that a port delivers into lines."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._transfers: list[Transfer] = []
        self._recent: deque[Transfer] = deque(maxlen=_MOST_RECENT)
        self._call_start = 0
        self._is_sealed = False

    def add(self, direction: Literal["out", "in"], data: bytes) -> None:
        now = time.time()
        with self._lock:
            if direction == "in" and self._line_is_arriving(now):
                last = self._transfers[-1]
                self._transfers[-1] = self._recent[-1] = replace(last, data=last.data + data)
            else:
                self._transfers.append(Transfer(now, direction, data))
                self._recent.append(self._transfers[-1])
            self._is_sealed = False

    def restate(self, data: bytes) -> None:
        """Add bytes that were heard earlier, as a transfer of their own."""
        with self._lock:
            self._transfers.append(Transfer(time.time(), "in", data))
            self._is_sealed = True

    def forget_call(self) -> None:
        with self._lock:
            del self._transfers[self._call_start :]

    def recent(self) -> tuple[Transfer, ...]:
        with self._lock:
            return tuple(self._recent)

    def begin_call(self) -> None:
        with self._lock:
            self._call_start = len(self._transfers)

    def this_call(self) -> tuple[Transfer, ...]:
        with self._lock:
            return tuple(self._transfers[self._call_start :])

    def take(self) -> tuple[Transfer, ...]:
        with self._lock:
            taken, self._transfers, self._call_start = self._transfers, [], 0
        return tuple(taken)

    def _line_is_arriving(self, now: float) -> bool:
        if self._is_sealed or len(self._transfers) == self._call_start:
            return False
        last = self._transfers[-1]
        return (
            last.direction == "in"
            and not last.data.endswith(b"\n")
            and len(last.data) < _CHUNK_BYTES
            and now - last.time < _CHUNK_SECONDS
        )
