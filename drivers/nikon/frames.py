"""Builds and checks Nikon's frames: SOH, sender, receiver, STX, text, ETX, check and EOT."""

import re

RECORD = re.compile(rb"\x01TR\x02[^\x01\x04]*\x04")
"""What the record key sends: it is addressed to a data recorder, not to the computer."""

_DATA = re.compile(rb"\x01TC\x02[^\x01\x04]*\x04")


def _sealed(body: bytes) -> bytes:
    return b"\x01" + body + bytes([sum(body) % 64 + 32]) + b"\x04"


def command(text: str) -> bytes:
    return _sealed(b"CT\x02" + text.encode("ascii") + b"\x03")


ACK, NAK, RECORDER_ACK, RECORDER_NAK = ASIDES = tuple(
    map(_sealed, (b"CT\x06", b"CT\x15", b"RT\x06", b"RT\x15"))
)
_TAKEN, _REFUSED = _sealed(b"TC\x06"), _sealed(b"TC\x15")


def is_accepted(heard: bytes) -> bool | None:
    """Whether the instrument took the command; None until it says."""
    return True if _TAKEN in heard else False if _REFUSED in heard else None


def checked_text(frame: bytes) -> str | None:
    is_sound = frame == _sealed(frame[1:-2]) and frame[-3:-2] == b"\x03"
    return frame[4:-3].decode("latin-1") if is_sound else None


def data_frames(heard: bytes) -> list[str | None]:
    """The text of each frame after the ACK, or None for one that fails its check."""
    return [checked_text(frame) for frame in _DATA.findall(heard.partition(_TAKEN)[2])]


def answer_in(heard: bytes, label: str) -> str | None:
    return next((text for text in data_frames(heard) if text and is_answer(text, label)), None)


def is_answer(text: str, label: str) -> bool:
    """The four characters before the settings are not known, so those go by their length."""
    return text.startswith(label) if label else len(text) == 24
