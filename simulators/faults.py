"""Lists the faults that can be injected, and strikes once for each time that one is asked for."""

import threading
from collections import Counter

FAULTS: tuple[str, ...] = (
    # These act on the bytes, so every protocol has them.
    "silence",
    "late-reply",
    "lost-reply",
    "split-reply",
    "doubled-reply",
    "garbled-reply",
    "noise",
    "unasked-line",
    "cable-pulled",
    # Each protocol reports these in its own way.
    "no-prism",
    "out-of-level",
    "badly-tilted",
    "unsteady",
    "busy",
    "bad-checksum",
    "stale-distance",
    "zero-distance",
    "empty-reply",
    "motor-blocked",
    "dark-staff",
    "inverted-staff",
)


class PendingFaults:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._counts: Counter[str] = Counter()

    def add(self, fault: str) -> None:
        if fault not in FAULTS:
            raise ValueError(f"There is no fault called {fault}. Choose from {', '.join(FAULTS)}.")
        with self._lock:
            self._counts[fault] += 1

    def strikes(self, fault: str) -> bool:
        """Whether this fault is due. Asking uses it up."""
        with self._lock:
            if not self._counts[fault]:
                return False
            self._counts[fault] -= 1
            return True

    def reply(self, replies: dict[str, str]) -> str | None:
        """The reply for the first of these faults that strikes."""
        return next((reply for fault, reply in replies.items() if self.strikes(fault)), None)
