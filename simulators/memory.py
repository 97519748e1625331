"""An instrument's memory on its way down the cable, in each make's framing."""

from collections import deque
from dataclasses import dataclass, field

_BLOCK = 128


@dataclass
class Upload:
    blocks: deque[bytes]
    go_on: bytes = b""
    """What the host says to get the next block; empty if nothing is waited for."""
    again: bytes = b""
    _heard: bytes = field(default=b"", init=False)

    def hear(self, data: bytes) -> bytes | None:
        """The block that the host's answer calls for, if any."""
        self._heard += data
        if self.go_on in self._heard:
            self.blocks.popleft()
        elif not (self.again and self.again in self._heard):
            return None
        self._heard = b""
        return self.blocks[0] if self.blocks else None


def as_text(data: bytes) -> Upload:
    return Upload(deque([data]))


def as_gsi_lines(data: bytes) -> Upload:
    return Upload(deque(line + b"\r\n" for line in data.splitlines() if line), go_on=b"?")


def as_sdr(data: bytes) -> Upload:
    # A checksum of zero means that there is none.
    return as_text(data if data.startswith(b"\x02") else b"\x02\r\n" + data + b"\x0300000\r\n")


def as_topcon_blocks(data: bytes) -> Upload:
    blocks: deque[bytes] = deque()
    for number, start in enumerate(range(0, len(data), _BLOCK)):
        text = data[start : start + _BLOCK].ljust(_BLOCK) + b"%d" % (number % 10)
        blocks.append(b"\x02" + with_block_check(text))
    return Upload(blocks + deque([b"\x04\r\n"]), b"\x06006\x03", b"\x15021\x03")


def with_block_check(text: bytes) -> bytes:
    check = 0
    for byte in text:
        check ^= byte
    return text + str(check).zfill(3).encode() + b"\x03\r\n"
