"""A cable to a simulator in the same process, shaped like a pyserial port."""

import time

from simulators.simulator import Simulator

_READ_SECONDS = 0.05


class InProcessPort:
    def __init__(self, simulator: Simulator) -> None:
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
        self._simulator.receive(data)
        return len(data)

    def _collect(self) -> None:
        self._require_open()
        # Only once the last bytes are read, so that a pulled cable does not swallow them.
        if not self._arrived:
            try:
                self._arrived = self._simulator.transmit()
            except ConnectionError:
                self.close()
                raise

    def _require_open(self) -> None:
        if not self.is_open:
            raise ConnectionError("The port is closed.")
