"""GeoCOM's envelope, from the instrument's side."""

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class Request:
    call: int
    transaction: int
    arguments: tuple[float, ...]
    checksum_holds: bool | None
    """None if the request had no checksum."""


def parse_request(line: bytes) -> Request | None:
    header, colon, body = line.decode("latin-1").partition(":")
    kind, *fields = header.split(",")
    if kind != "%R1Q" or not colon or not 1 <= len(fields) <= 3 or b" " in line:
        return None
    if not all(field.isascii() and field.isdigit() and len(field) < 10 for field in fields):
        return None
    try:
        arguments = tuple(_number(word) for word in body.split(",")) if body else ()
    except (ValueError, OverflowError):
        return None
    call, transaction, *_ = [*map(int, fields), 0]
    holds = None
    if len(fields) == 3:
        holds = int(fields[2]) == _crc16(f"%R1Q,{fields[0]},{fields[1]}:{body}")
    return Request(call, transaction % 32768, arguments, holds)


def format_reply(
    request: Request | None, link_code: int, code: int = 0, values: tuple[float | str, ...] = ()
) -> bytes:
    header = f"%R1P,{link_code},{request.transaction if request else 0}"
    body = ",".join(map(_word, (code, *values)))
    if request is not None and request.checksum_holds is not None:
        header += f",{_crc16(f'{header}:{body}')}"
    return f"{header}:{body}\r\n".encode("latin-1")


def _number(word: str) -> float:
    number = float(int(word, 16)) if word.lower().startswith("0x") else float(word)
    if not math.isfinite(number):
        raise ValueError(word)
    return number


def _word(value: float | str) -> str:
    if isinstance(value, str):
        return '"' + "".join(f"\\{each}" if each in '\\"%~' else each for each in value) + '"'
    return f"{value:.15f}".rstrip("0").removesuffix(".")


def _crc16(message: str) -> int:
    """CRC-16/ARC."""
    crc = 0
    for byte in message.encode("latin-1"):
        crc ^= byte
        for _ in range(8):
            crc = (crc >> 1) ^ (0xA001 if crc & 1 else 0)
    return crc
