"""The things that can be made to go wrong, each once for each time it is asked for."""

import threading
from collections import Counter

# These act on the bytes, so every protocol has them.
_LINE_FAULTS = (
    "silence",
    "late-reply",
    "lost-reply",
    "split-reply",
    "doubled-reply",
    "garbled-reply",
    "noise",
    "unasked-line",
    "cable-pulled",
)
# Each protocol reports these in its own way.
_INSTRUMENT_FAULTS = (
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
FAULTS: tuple[str, ...] = _LINE_FAULTS + _INSTRUMENT_FAULTS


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
