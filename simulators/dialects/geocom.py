"""A Leica total station answering GeoCOM calls, with the quirks reported of real ones."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from simulators.dialects.geocom_framing import format_reply, parse_request
from simulators.simulator import Answer
from simulators.station import LEFT_OVER_DISTANCE, Station

_OK, _BAD_PARAMETER, _NOT_IMPLEMENTED = 0, 2, 5
_UNCORRECTED, _UNSTEADY, _NO_DISTANCE, _NO_ANGLE, _BUSY = 1283, 1284, 1285, 1290, 1293
_WITHOUT_DISTANCE = {_OK: _NO_DISTANCE, _UNCORRECTED: 1288, _UNSTEADY: 1289}
_NOT_DECODED, _UNKNOWN_CALL, _BAD_CHECKSUM = 3080, 3081, 3101
_MOTOR_FAULT = 8707

_EDM_STOP, _EDM_START, _EDM_CLEAR = 0, 1, 3
_LEICA_OFFSET = 0.0344
_TACHYMETER, _MOTORISED = 0b010, 0b100
_READING_CALLS = (2107, 2108, 17017)
_NEWER_CALLS = (2126, 5035, 17022)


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
        parsed = parse_request(request)
        return parsed is not None and parsed.call in _READING_CALLS

    def answer(self, request: bytes) -> Answer:
        parsed = parse_request(request)
        if parsed is None:
            return Answer(format_reply(None, _NOT_DECODED))
        if parsed.call not in self._calls:
            return Answer(format_reply(parsed, _UNKNOWN_CALL))
        is_reading = parsed.call in _READING_CALLS
        if parsed.checksum_holds is False or (is_reading and self._strikes("bad-checksum")):
            return Answer(format_reply(parsed, _BAD_CHECKSUM))
        handler, needed = self._calls[parsed.call]
        if len(parsed.arguments) < needed:
            result = _Result(_BAD_PARAMETER)
        elif is_reading and self._strikes("busy"):
            result = _Result(_BUSY)
        else:
            result = handler(*parsed.arguments[:needed])
        if is_reading and self._strikes("empty-reply"):
            result = _Result(seconds=result.seconds)
        return Answer(format_reply(parsed, _OK, result.code, result.values), result.seconds)

    def _command_edm(self, command: float) -> _Result:
        if command not in (_EDM_STOP, _EDM_START, _EDM_CLEAR):
            return _Result(_BAD_PARAMETER)
        if self._strikes("stale-distance"):
            self._held_distance = LEFT_OVER_DISTANCE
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
            angles, distance = replace(angles, code=code), LEFT_OVER_DISTANCE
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
        if self._strikes("motor-blocked"):
            return _Result(_MOTOR_FAULT)
        return _Result(seconds=self._station.turn_to(hz, vertical))

    def _leica_constant(self) -> float:
        return self._station.settings.prism_constant + _LEICA_OFFSET

    def _set_prism_constant(self, leica_constant: float) -> _Result:
        self._station.settings.prism_constant = leica_constant - _LEICA_OFFSET
        return _Result()


def _always(*values: float | str) -> Callable[[], _Result]:
    return lambda: _Result(values=values)
