"""Collects a GSI instrument's memory download, and answers each line so that the next comes."""

import re

from drivers.gsi.words import HEADER
from drivers.transport.stream import LONGEST_BLOCK, STOPPED, Stream

_REFUSAL = re.compile(rb"@W[14]27\r\n?")


class GsiLines(Stream):
    """With its protocol on, the instrument waits for `?` after each line."""

    _line = b""

    @property
    def received(self) -> bytes:
        # With its protocol off, it may refuse each `?` as an unknown command.
        return _REFUSAL.sub(b"", super().received)

    def feed(self, data: bytes) -> list[bytes]:
        *lines, rest = (self._line + data).split(b"\r")
        self._line = rest[-LONGEST_BLOCK:]
        super().feed(data)
        if re.search(rb"\w", self._line.rpartition(b"\n")[2]):
            self.fault = STOPPED
        # Answering a refusal would only bring another.
        return [b"?" for line in lines if HEADER.search(line.decode("latin-1"))]
