"""Answers GeoCOM calls as a Leica total station, with the quirks reported of real ones."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass, replace

from simulators.dialect import Answer, Make, as_text
from simulators.station import STALE_DISTANCE_M, Station

_OK, _BAD_PARAMETER, _NOT_IMPLEMENTED = 0, 2, 5
_UNCORRECTED, _UNSTEADY, _NO_DISTANCE, _NO_ANGLE, _BUSY = 1283, 1284, 1285, 1290, 1293
_WITHOUT_DISTANCE = {_OK: _NO_DISTANCE, _UNCORRECTED: 1288, _UNSTEADY: 1289}
_NOT_DECODED, _UNKNOWN_CALL, _BAD_CHECKSUM = 3080, 3081, 3101
_MOTOR_FAULT = 8707

_EDM_STOP, _EDM_START, _EDM_CLEAR = 0, 1, 3
_LEICA_OFFSET_M = 0.0344
_TACHYMETER, _MOTORISED = 0b010, 0b100
_READING_CALLS = (2107, 2108, 17017)
_NEWER_CALLS = (2126, 5035, 17022)
_REQUEST = re.compile(r"%R1Q,(\d{1,9})(?:,(\d{1,9})(?:,(\d{1,9}))?)?:([^ ]*)", re.ASCII)


@dataclass(frozen=True)
class _Request:
    call: int
    transaction: int
    arguments: tuple[float, ...]
    checksum_holds: bool | None
    """None if the request had no checksum."""


@dataclass(frozen=True)
class _Result:
    code: int = _OK
    values: tuple[float | str, ...] = ()
    seconds: float = 0.0


class GeoCom:
    unasked_line = b"%N1,0,255,,0%T0,0,0,:%R1P,0,0:0\r\n"

    def __init__(self, station: Station) -> None:
        self._station = station
        self._strikes = station.faults.strikes
        self._held_distance: float | None = None
        self._edm_seconds = 0.0
        name = 'TC1100 3" simulator' if station.old_model else 'TS1200 3" simulator'
        flags = _TACHYMETER | (_MOTORISED if station.motor else 0)
        # Each call's handler, and how many arguments it cannot do without.
        self._calls: dict[int, tuple[Callable[..., _Result], int]] = {
            0: (_always(), 0),
            108: (_always(15), 0),
            110: (_always(1, 50, 0), 0),
            2008: (self._command_edm, 1),
            2023: (lambda: _Result(values=(self._leica_constant(),)), 0),
            2024: (self._set_prism_constant, 1),
            2107: (self._angles, 0),
            2108: (self._result, 1),
            2113: (self._set_circle, 1),
            2126: (lambda: _Result(values=(station.settings.ppm, self._leica_constant())), 0),
            5003: (_always(900001), 0),
            5004: (_always(name), 0),
            5034: (_always(1, 0, 0), 0),
            5035: (_always(102, flags), 0),
            9027: (self._turn, 2),
            17017: (self._measure_and_fetch, 0),
            17022: (_always(0), 0),
        }
        if station.old_model:
            for call in _NEWER_CALLS:
                del self._calls[call]

    def split_requests(self, received: bytes) -> tuple[list[bytes], bytes]:
        *lines, rest = received.split(b"\n")
        # A line feed with no carriage return before it empties the buffer.
        return [line[:-1] for line in lines if line.endswith(b"\r") and line != b"\r"], rest

    def asks_for_reading(self, request: bytes) -> bool:
        parsed = _parse_request(request)
        return parsed is not None and parsed.call in _READING_CALLS

    def answer(self, request: bytes) -> Answer:
        parsed = _parse_request(request)
        if parsed is None:
            return Answer(_format_reply(None, _NOT_DECODED))
        if parsed.call not in self._calls:
            return Answer(_format_reply(parsed, _UNKNOWN_CALL))
        is_reading = parsed.call in _READING_CALLS
        if parsed.checksum_holds is False or (is_reading and self._strikes("bad-checksum")):
            return Answer(_format_reply(parsed, _BAD_CHECKSUM))
        result = self._carry_out(parsed)
        if is_reading and self._strikes("empty-reply"):
            result = _Result(seconds=result.seconds)
        return Answer(_format_reply(parsed, _OK, result.code, result.values), result.seconds)

    def _carry_out(self, request: _Request) -> _Result:
        handler, needed = self._calls[request.call]
        if len(request.arguments) < needed:
            return _Result(_BAD_PARAMETER)
        if request.call in _READING_CALLS and self._strikes("busy"):
            return _Result(_BUSY)
        return handler(*request.arguments[:needed])

    def _command_edm(self, command: float) -> _Result:
        if command not in (_EDM_STOP, _EDM_START, _EDM_CLEAR):
            return _Result(_BAD_PARAMETER)
        if self._strikes("stale-distance"):
            self._held_distance = STALE_DISTANCE_M
        if command == _EDM_CLEAR:
            self._held_distance, self._edm_seconds = None, 0.0
        # The worst case: a distance that was not cleared hides the new one.
        elif command == _EDM_START and self._held_distance is None:
            self._held_distance, self._edm_seconds = self._station.measure_distance()
        return _Result()

    def _angles(self) -> _Result:
        if self._strikes("badly-tilted"):
            return _Result(_NO_ANGLE, (0, 0))
        circles = self._station.world.read_circles()
        if self._strikes("out-of-level"):
            return _Result(_UNCORRECTED, circles)
        return _Result(_UNSTEADY if self._strikes("unsteady") else _OK, circles)

    def _result(self, wait_ms: float) -> _Result:
        """Measures nothing: hands over the held distance, once."""
        angles = self._angles()
        distance, seconds = self._held_distance, self._edm_seconds
        self._held_distance, self._edm_seconds = None, 0.0
        if distance is None:
            # Plausible numbers can come with this code, to catch a client that ignores it.
            code = _WITHOUT_DISTANCE.get(angles.code, angles.code)
            angles, distance = replace(angles, code=code), STALE_DISTANCE_M
        waited = max(0.0, min(seconds, wait_ms / 1000))
        return _Result(angles.code, (*angles.values, distance), waited)

    def _measure_and_fetch(self) -> _Result:
        self._held_distance, self._edm_seconds = self._station.measure_distance()
        result = self._result(wait_ms=1000 * self._edm_seconds)
        return replace(result, values=(*result.values, 2))

    def _set_circle(self, hz: float) -> _Result:
        if self._held_distance is not None:
            return _Result(_BUSY)
        self._station.world.set_circle(hz)
        return _Result()

    def _turn(self, hz: float, vertical: float) -> _Result:
        if not self._station.motor:
            return _Result(_NOT_IMPLEMENTED)
        seconds = self._station.turn_to(hz, vertical)
        return _Result(_MOTOR_FAULT) if seconds is None else _Result(seconds=seconds)

    def _leica_constant(self) -> float:
        return self._station.settings.prism_constant + _LEICA_OFFSET_M

    def _set_prism_constant(self, leica_constant: float) -> _Result:
        self._station.settings.prism_constant = leica_constant - _LEICA_OFFSET_M
        return _Result()


def _always(*values: float | str) -> Callable[[], _Result]:
    return lambda: _Result(values=values)


def _parse_request(line: bytes) -> _Request | None:
    if not (match := _REQUEST.fullmatch(line.decode("latin-1"))):
        return None
    call, transaction, checksum, body = match.groups()
    try:
        arguments = tuple(_number(word) for word in body.split(",")) if body else ()
    except (ValueError, OverflowError):
        return None
    holds = int(checksum) == _crc16(f"%R1Q,{call},{transaction}:{body}") if checksum else None
    return _Request(int(call), int(transaction or 0) % 32768, arguments, holds)


def _format_reply(
    request: _Request | None, link_code: int, code: int = 0, values: tuple[float | str, ...] = ()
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


MAKE = Make("geocom", GeoCom, as_text)
