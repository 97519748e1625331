"""A cable to a simulator in the same process, shaped like a pyserial port."""

import time

from simulators.simulator import Simulator

_READ_SECONDS = 0.05


class InProcessPort:
    def __init__(self, simulator: Simulator, line: object = None) -> None:
        """`line` is this end's settings, or their text. Without it, they match the far end's."""
        self._line = line
        self._simulator = simulator
        self._arrived = b""
        self.is_open = True

    def open(self) -> None:
        self._simulator.plug_in()
        self._arrived = b""
        self.is_open = True

    def close(self) -> None:
        self.is_open = False

    @property
    def in_waiting(self) -> int:
        self._collect()
        return len(self._arrived)

    def read(self, size: int = 1) -> bytes:
        if not self.in_waiting:
            time.sleep(self._simulator.quiet_seconds(_READ_SECONDS))
            self._collect()
        data, self._arrived = self._arrived[:size], self._arrived[size:]
        return data

    def write(self, data: bytes) -> int:
        self._require_open()
        if self._is_matched:
            self._simulator.receive(data)
        else:
            # The worst case: the instrument complains of what it cannot read, unreadably.
            self._arrived += _scrambled(data)
        return len(data)

    @property
    def _is_matched(self) -> bool:
        ours, theirs = self._line, self._simulator.line
        return ours is None or theirs is None or _speed_and_frame(ours) == _speed_and_frame(theirs)

    def _collect(self) -> None:
        self._require_open()
        # Only once the last bytes are read, so that a pulled cable does not swallow them.
        if not self._arrived:
            try:
                data = self._simulator.transmit()
                self._arrived = data if self._is_matched else _scrambled(data)
            except ConnectionError:
                self.close()
                raise

    def _require_open(self) -> None:
        if not self.is_open:
            raise ConnectionError("The port is closed.")


def _speed_and_frame(line: object) -> list[str]:
    return [*str(line).upper().split(","), "8N1"][:2]


def _scrambled(data: bytes) -> bytes:
    return bytes(0x80 | byte * 37 % 128 for byte in data[::2])
