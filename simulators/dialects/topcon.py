"""A Topcon GTS. It has no error record: what it cannot do, it passes over in silence."""

import math
import re

from simulators.display import read_angle, shown_circles, shown_length, write_angle
from simulators.memory import with_block_check
from simulators.simulator import Answer
from simulators.station import LEFT_OVER_DISTANCE, Station

_ACK, _NAK = with_block_check(b"\x06"), with_block_check(b"\x15")
_SET_CIRCLE = re.compile(r"J\+(\d{7})([dg])")
_TURN = re.compile(r"T1[03]([+-]\d{7})([+-]\d{7})d")


class Topcon:
    unasked_line = with_block_check(b"?+00077777m0880808+0770707d+00077736t**+00+00")

    def __init__(self, station: Station) -> None:
        self._station = station
        self._settings = station.settings
        self._strikes = station.faults.strikes
        self._in_slope_mode = False
        self._displayed: float | None = None
        self._unacknowledged = b""

    def split_requests(self, received: bytes) -> tuple[list[bytes], bytes]:
        *frames, rest = received.split(b"\x03")
        return [frame.rpartition(b"\n")[2].lstrip(b"\r") for frame in frames], rest

    def asks_for_reading(self, request: bytes) -> bool:
        return request == b"C067"

    def answer(self, request: bytes) -> Answer:
        text = request[:-3].decode("latin-1")
        if with_block_check(request[:-3])[:-3] != request:
            return Answer(_NAK)
        if text == "\x15":
            return Answer(self._unacknowledged)
        self._unacknowledged = b""
        if text == "\x06":
            return Answer(b"")
        if self._strikes("stale-distance"):
            self._displayed = LEFT_OVER_DISTANCE
        if text == "C":
            return Answer(_NAK) if self._strikes("busy") else self._send_data()
        if text == "C11" and self._has_motor:
            return Answer(_ACK + with_block_check(self._fine_record().encode()))
        return Answer(_ACK if self._obey(text) else _NAK)

    @property
    def _has_motor(self) -> bool:
        return self._station.motor and not self._station.old_model

    @property
    def _unit(self) -> str:
        return self._settings.angle_unit.replace("degrees", "dms")

    def _obey(self, text: str) -> bool:
        if text in ("Z10", "Z12", "Z20"):
            self._in_slope_mode, self._displayed = False, None
            self._settings.clockwise |= text == "Z12"
        elif text == "Z34" and self._station.edm:
            self._in_slope_mode = True
        elif found := _SET_CIRCLE.fullmatch(text):
            self._station.world.set_circle(
                read_angle(found[1], "gon" if found[2] == "g" else "dms")
            )
        elif (found := _TURN.fullmatch(text)) and self._has_motor:
            up, right = (int(f"{by[0]}1") * read_angle(by[1:], "dms") for by in found.groups())
            hz, zenith = self._station.world.read_circles()
            if not self._strikes("motor-blocked"):
                self._station.turn_to(hz + right, zenith - up)
        else:
            return text in ("J", "N")
        return True

    def _send_data(self) -> Answer:
        if any(map(self._strikes, ("out-of-level", "badly-tilted", "unsteady", "empty-reply"))):
            return Answer(_ACK)
        settings, seconds = self._settings, 0.0
        hz, vertical = shown_circles(settings, *self._station.world.read_circles())
        sign = "+" if settings.clockwise else "-"
        angles = write_angle(vertical, self._unit, 7) + sign + write_angle(hz, self._unit, 7)
        text = f"<{angles}+0000{self._unit[0]}"
        if self._in_slope_mode:
            # The worst case: it sends the displayed distance for as long as there is one.
            if self._displayed is None:
                self._displayed, seconds = self._station.measure_distance()
            if self._displayed is None:
                return Answer(_ACK)
            slope = shown_length(settings, self._displayed) * 1000
            level = slope * abs((math.sin if settings.vertical == "zenith" else math.cos)(vertical))
            text = (
                f"?{round(slope):+09d}{'m' if settings.length_unit == 'metres' else 'f'}{angles}"
                f"{self._unit[0]}{round(level):+09d}{'t' if settings.tilt_on else '*'}**"
                f"{round(settings.ppm):+03d}{round(settings.prism_constant * 1000):+03d}"
            )
        sent = self._unacknowledged = with_block_check(text.encode())
        if self._strikes("bad-checksum"):
            sent = sent[:5] + bytes([sent[5] ^ 1]) + sent[6:]
        return Answer(sent, seconds, at_once=_ACK)

    def _fine_record(self) -> str:
        hz, zenith = (write_angle(each, "dms", 8) for each in self._station.world.read_circles())
        return f"Q+000000000m{zenith}+{hz}d+000000000t15+0000+000000r"
