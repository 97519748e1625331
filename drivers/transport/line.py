"""Reads and writes a serial line's settings in their short form: 1200,7E1,CR."""

import re
from dataclasses import dataclass, replace
from typing import Literal

from drivers.errors import InstrumentError

Parity = Literal["N", "E", "O"]

_PARITIES: dict[str, Parity] = {"N": "N", "E": "E", "O": "O"}
_TERMINATORS = {"CRLF": b"\r\n", "CR": b"\r", "NONE": b""}
_FORM = re.compile(r"(?:(\d{2,6})(?:,|$))?(?:([78])([NEO])([12])(?:,|$))?(CRLF|CR|NONE)?", re.ASCII)
_SLOWEST_BAUD = 50


@dataclass(frozen=True)
class LineSettings:
    baud: int
    bits: int = 8
    parity: Parity = "N"
    stop_bits: int = 1
    terminator: bytes = b"\r\n"

    def __post_init__(self) -> None:
        frame = f"{self.bits}{self.parity}{self.stop_bits}"
        is_sound = self.baud >= _SLOWEST_BAUD and _FORM.fullmatch(f"{self.baud},{frame}")
        if not is_sound or self.terminator not in _TERMINATORS.values():
            raise _not_a_setting(f"{self.baud},{frame} with the terminator {self.terminator!r}")

    def __str__(self) -> str:
        endings = {b"\r": ",CR", b"": ",NONE"}
        frame = f"{self.bits}{self.parity}{self.stop_bits}"
        return f"{self.baud},{frame}{endings.get(self.terminator, '')}"

    def seconds_for(self, characters: int) -> float:
        return characters * (1 + self.bits + (self.parity != "N") + self.stop_bits) / self.baud


def parse_line(text: str, default: LineSettings) -> LineSettings:
    """Whatever the text leaves out is taken from `default`."""
    tidy = re.sub(r"[\s,]+", ",", text.upper()).strip(",")
    match = _FORM.fullmatch(re.sub(r"CR[,/+]LF", "CRLF", tidy))
    if match is None or (match[1] and int(match[1]) < _SLOWEST_BAUD):
        raise _not_a_setting(text.strip())
    baud, bits, parity, stop_bits, ending = match.groups()
    line = replace(default, baud=int(baud or default.baud))
    if bits:
        line = replace(line, bits=int(bits), parity=_PARITIES[parity], stop_bits=int(stop_bits))
    return replace(line, terminator=_TERMINATORS[ending]) if ending else line


def _not_a_setting(text: str) -> InstrumentError:
    return InstrumentError(
        f"{text} is not a line setting.", "Write it like 9600, or 2400,7E1, or 1200,7E1,CR."
    )
