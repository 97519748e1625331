"""Collects the bytes of a memory download that has no framing; a make's framing extends this."""

import re

STX, ETX, EOT = b"\x02", b"\x03", b"\x04"
STOPPED = "The transfer stopped before its end."
LONGEST_BLOCK = 1024

_SDR_START = re.compile(rb"\s*\x02\s*00")
_ENDING = re.compile(rb"\x04[\r\n\x00]*\Z")


class Stream:
    def __init__(self) -> None:
        self.is_complete = False
        self.may_be_complete = False
        self.fault = ""
        """What is wrong with the file if nothing more comes."""
        self._data = bytearray()
        self._has_etx = False

    @staticmethod
    def recognises(start: bytes) -> bool:
        """Whether a download from an unnamed make has this framing."""
        return False

    @property
    def size(self) -> int:
        return len(self._data)

    @property
    def received(self) -> bytes:
        return _ENDING.sub(b"", self._data)

    def feed(self, data: bytes) -> list[bytes]:
        """Take more bytes, and return the answers owed."""
        self._data += data
        # Only silence ends it: an EOT may be noise, and an SDR file has a checksum after its ETX.
        tail = self._data[-12:]
        self.may_be_complete = ETX in tail or EOT in tail
        self._has_etx |= ETX in data
        self.fault = STOPPED if _SDR_START.match(self._data) and not self._has_etx else ""
        return []
