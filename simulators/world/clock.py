"""Keeps true UTC in the simulated world, which can run fast or skip ahead."""

import threading
import time
from collections.abc import Callable
from datetime import UTC, datetime, timedelta


class Clock:
    """Runs from `start` at `speed` times the real rate. At speed 0 it moves only when skipped."""

    def __init__(
        self,
        start: datetime | None = None,
        speed: float = 1.0,
        ticks: Callable[[], float] = time.monotonic,
    ) -> None:
        self._lock = threading.RLock()
        self._ticks = ticks
        self._speed = speed
        self.skip_to(start or datetime.now(UTC))

    def now(self) -> datetime:
        with self._lock:
            return self._time + timedelta(seconds=(self._ticks() - self._tick) * self._speed)

    def skip_to(self, time: datetime) -> None:
        if time.utcoffset() is None:
            raise ValueError(f"The time {time} has no zone.")
        with self._lock:
            self._time, self._tick = time.astimezone(UTC), self._ticks()

    def skip(self, seconds: float) -> None:
        with self._lock:
            self.skip_to(self.now() + timedelta(seconds=seconds))

    def run_at(self, speed: float) -> None:
        with self._lock:
            self.skip_to(self.now())
            self._speed = speed
