"""How each make frames a memory download, and the answers that keep it coming."""

import re

from drivers.gsi.words import HEADER
from drivers.topcon.frames import ACK, NAK, block_check

_STX, _ETX, _EOT = b"\x02", b"\x03", b"\x04"
_BLOCK = re.compile(rb"\x02([^\x02\x03]*)(\d)(\d{3})\x03")
_SDR_START = re.compile(rb"\s*\x02\s*00")
_GSI_REFUSAL = re.compile(rb"@W[14]27\r\n?")
_ENDING = re.compile(rb"\x04[\r\n\x00]*\Z")
_STOPPED = "The transfer stopped before its end."
_MOST_NAKS = 10
_LONGEST_BLOCK = 1024


class Stream:
    """Plain text, kept as it comes."""

    def __init__(self) -> None:
        self.is_complete = False
        self.may_be_complete = False
        self.fault = ""
        """What is wrong with the file if nothing more comes."""
        self._data = bytearray()
        self._has_etx = False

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
        self.may_be_complete = _ETX in tail or _EOT in tail
        self._has_etx |= _ETX in data
        self.fault = _STOPPED if _SDR_START.match(self._data) and not self._has_etx else ""
        return []


class GsiLines(Stream):
    """With its protocol on, the instrument waits for `?` after each line."""

    _line = b""

    @property
    def received(self) -> bytes:
        # With its protocol off, it may refuse each `?` as an unknown command.
        return _GSI_REFUSAL.sub(b"", super().received)

    def feed(self, data: bytes) -> list[bytes]:
        *lines, rest = (self._line + data).split(b"\r")
        self._line = rest[-_LONGEST_BLOCK:]
        super().feed(data)
        if re.search(rb"\w", self._line.rpartition(b"\n")[2]):
            self.fault = _STOPPED
        # Answering a refusal would only bring another.
        return [b"?" for line in lines if HEADER.search(line.decode("latin-1"))]


class TopconBlocks(Stream):
    """STX, text, a block number of one digit, a block check and ETX; then EOT after the last."""

    def __init__(self) -> None:
        super().__init__()
        self._unfinished = b""
        self._last = self._rejected = b""
        self._number: int | None = None
        self._naks = 0
        self._has_gap = False

    @property
    def size(self) -> int:
        return len(self._data) + len(self._unfinished)

    @property
    def received(self) -> bytes:
        # The last block is padded with blanks.
        return bytes(self._data + self._rejected + self._unfinished.strip(b"\r\n\x02\x04")).rstrip(
            b" "
        )

    def feed(self, data: bytes) -> list[bytes]:
        *blocks, self._unfinished = (self._unfinished + data).split(_ETX)
        answers = [self._take(block + _ETX) for block in blocks]
        has_ended = _EOT in self._unfinished[:4] and _STX not in self._unfinished
        if has_ended:
            self._unfinished = b""
        if len(self._unfinished) > _LONGEST_BLOCK:  # Not blocks at all.
            self._data += self._unfinished
            self._unfinished, self._has_gap = b"", True
        self.is_complete = has_ended or self._naks > _MOST_NAKS
        self.fault = "" if has_ended else _STOPPED
        if self._has_gap or self._naks:
            self.fault = "A block of the file was damaged, and was not sent again."
        return answers

    def _take(self, block: bytes) -> bytes:
        found = _sound_block(block)
        if found is None:
            self._naks += 1
            self._rejected = block[:-5].lstrip(b"\r\n\x02")
            return NAK
        if found[0] != self._last:  # Otherwise our ACK was lost.
            number = int(found[2])
            # In one-way mode a NAK is ignored, and the next block simply follows.
            if (self._number is not None or self._naks) and number != (self._number or 0):
                self._has_gap = True
                self._data += self._rejected
            self._data += found[1]
            self._last, self._number = found[0], (number + 1) % 10
        self._naks, self._rejected = 0, b""
        return ACK


def is_topcon(start: bytes) -> bool:
    return _sound_block(start) is not None


def _sound_block(data: bytes) -> re.Match[bytes] | None:
    found = _BLOCK.search(data)
    return found if found and block_check(found[1] + found[2]) == found[3] else None
