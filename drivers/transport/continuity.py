"""Counts the breaks in a link, after any of which the tripod may have been disturbed."""

import threading
import time

_SLEEP_SECONDS = 5.0


class Continuity:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._count = 0
        self._is_broken = False
        self._has_slept = False
        self._offset = _clock_offset()

    @property
    def interruptions(self) -> int:
        with self._lock:
            self._look_for_sleep()
            return self._count

    def woke(self) -> bool:
        """Whether the computer has slept since this was last asked."""
        with self._lock:
            self._look_for_sleep()
            has_slept, self._has_slept = self._has_slept, False
            return has_slept

    def broke(self) -> None:
        with self._lock:
            self._is_broken = True

    def mended(self) -> None:
        with self._lock:
            self._count += self._is_broken
            self._is_broken = False

    def _look_for_sleep(self) -> None:
        before, self._offset = self._offset, _clock_offset()
        if abs(self._offset - before) > _SLEEP_SECONDS:
            self._count += 1
            self._has_slept = True


def _clock_offset() -> float:
    """The monotonic clock stands still during sleep, and wall time does not."""
    return time.time() - time.monotonic()
