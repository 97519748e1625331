"""Collects a Topcon's memory download from its blocks, and answers each with ACK or NAK."""

import re

from drivers.topcon.frames import ACK, NAK, block_check
from drivers.transport.stream import EOT, ETX, LONGEST_BLOCK, STOPPED, STX, Stream

_BLOCK = re.compile(rb"\x02([^\x02\x03]*)(\d)(\d{3})\x03")
_MOST_NAKS = 10


class TopconBlocks(Stream):
    """STX, text, a block number of one digit, a block check and ETX; then EOT after the last."""

    def __init__(self) -> None:
        super().__init__()
        self._unfinished = b""
        self._last = self._rejected = b""
        self._number: int | None = None
        self._naks = 0
        self._has_gap = False

    @staticmethod
    def recognises(start: bytes) -> bool:
        return _sound_block(start) is not None

    @property
    def size(self) -> int:
        return len(self._data) + len(self._unfinished)

    @property
    def received(self) -> bytes:
        text = self._data + self._rejected + self._unfinished.strip(b"\r\n\x02\x04")
        return bytes(text).rstrip(b" ")  # The last block is padded with blanks.

    def feed(self, data: bytes) -> list[bytes]:
        *blocks, self._unfinished = (self._unfinished + data).split(ETX)
        answers = [self._take(block + ETX) for block in blocks]
        has_ended = EOT in self._unfinished[:4] and STX not in self._unfinished
        if has_ended:
            self._unfinished = b""
        if len(self._unfinished) > LONGEST_BLOCK:  # Not blocks at all.
            self._data += self._unfinished
            self._unfinished, self._has_gap = b"", True
        self.is_complete = has_ended or self._naks > _MOST_NAKS
        self.fault = "" if has_ended else STOPPED
        if self._has_gap or self._naks:
            self.fault = "A block of the file was damaged, and was not sent again."
        return answers

    def _take(self, block: bytes) -> bytes:
        match = _sound_block(block)
        if match is None:
            self._naks += 1
            self._rejected = block[:-5].lstrip(b"\r\n\x02")
            return NAK
        if match[0] != self._last:  # Otherwise our ACK was lost.
            number = int(match[2])
            # In one-way mode a NAK is ignored, and the next block simply follows.
            if (self._number is not None or self._naks) and number != (self._number or 0):
                self._has_gap = True
                self._data += self._rejected
            self._data += match[1]
            self._last, self._number = match[0], (number + 1) % 10
        self._naks, self._rejected = 0, b""
        return ACK


def _sound_block(data: bytes) -> re.Match[bytes] | None:
    match = _BLOCK.search(data)
    return match if match and block_check(match[1] + match[2]) == match[3] else None
