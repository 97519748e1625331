"""A Wild or Leica total station or theodolite answering GSI Online."""

import re

from simulators.display import read_angle, shown_circles, shown_length, write_angle
from simulators.simulator import Answer
from simulators.station import LEFT_OVER_DISTANCE, Station

_DONE, _BUSY, _BAD_COMMAND, _NO_DISTANCE, _TILTED = "?", "@W100", "@W127", "@E139", "@E158"
_ANGLE_CODES = {"gon": "2", "degrees": "3", "dms": "4", "mil": "5"}
_LEICA_OFFSET = 0.0344
_GET = re.compile(r"GET/([IM])((?:/WI\d{1,3})+)")
_PUT = re.compile(r"PUT/(?:(21|58)\.{3}(\d)([+-]\d{8})|\*(21|58)\.{3}(\d)([+-]\d{16})) ")
_TURN = re.compile(r"POSIT/A/(\d{1,4}\.\d{4,5})/(\d{1,4}\.\d{4,5})")


class Gsi:
    unasked_line = b"110042+00000042 21.324+07707070 22.324+08808080 31..00+00077777 \r\n"

    def __init__(self, station: Station) -> None:
        self._station = station
        self._settings = station.settings
        self._strikes = station.faults.strikes
        self._held: float | None = None
        self._records = self._unacknowledged = 0

    def split_requests(self, received: bytes) -> tuple[list[bytes], bytes]:
        *lines, rest = received.replace(b"\n", b"").split(b"\r")
        return [line for line in lines if line], rest

    def asks_for_reading(self, request: bytes) -> bool:
        return request.startswith(b"GET/") and b"WI21/WI22" in request

    def answer(self, request: bytes) -> Answer:
        text, seconds = request.decode("latin-1"), 0.0
        if text == _DONE and self._unacknowledged:
            self._unacknowledged -= 1
            return Answer(b"")
        if self._strikes("stale-distance"):
            self._held = LEFT_OVER_DISTANCE
        if text in ("a", "b", "c"):
            self._held, reply = None, _DONE
        elif found := _GET.fullmatch(text):
            indexes = [int(index) for index in found[2].split("/WI")[1:]]
            failure = self._failure() if self.asks_for_reading(request) else None
            if not failure and found[1] == "M" and 31 in indexes and self._station.edm:
                # The worst case: a distance that was not cleared hides the new one.
                if self._held is None:
                    self._held, seconds = self._station.measure_distance()
                failure = _NO_DISTANCE if self._held is None else None
            reply = failure or self._line(indexes)
        elif found := _PUT.fullmatch(text):
            reply = self._put(*filter(None, found.groups()))
        elif (found := _TURN.fullmatch(text)) and self._has_motor:
            unit = self._settings.angle_unit
            hz, v = (read_angle(each.replace(".", "").zfill(8), unit) for each in found.groups())
            reply = _DONE
            if not self._strikes("motor-blocked"):
                seconds = self._station.turn_to(*shown_circles(self._settings, hz, v))
        else:
            reply = self._configuration(text)
        return Answer(f"{reply}\r\n".encode(), seconds)

    def record(self, name: str, code: str) -> bytes:
        self._held = self._station.measure_distance()[0] if self._station.edm else None
        self._records += 1
        self._unacknowledged += 1
        words = self._line([21, 22, 31, 51] if self._station.edm else [21, 22]).lstrip("*")
        point = self._word(f"11{self._records % 10_000:04d}", name or str(self._records))
        last = self._word("71....", code) if code else ""
        return f"{'*' * self._settings.wide}{point}{words}{last}\r\n".encode("ascii", "replace")

    @property
    def _has_motor(self) -> bool:
        return self._station.motor and self._station.edm and not self._station.old_model

    def _failure(self) -> str | None:
        # There is no checksum: a request damaged on the line is merely not understood.
        replies = {"busy": _BUSY, "bad-checksum": _BAD_COMMAND, "empty-reply": _DONE}
        replies |= {"out-of-level": _TILTED, "badly-tilted": _TILTED, "unsteady": "@E151"}
        return next((reply for fault, reply in replies.items() if self._strikes(fault)), None)

    def _configuration(self, text: str) -> str:
        settings = self._settings
        value = {
            "CONF/41": ("metres", "us-feet", "feet").index(settings.length_unit),
            "CONF/44": ("zenith", "horizon", "other").index(settings.vertical),
            "CONF/137": int(settings.wide),
            "CONF/171": int(not settings.clockwise),
        }.get(text)
        if value is None or self._station.old_model:
            return _BAD_COMMAND
        return f"{text[5:].zfill(4)}/{value:04d}"

    def _put(self, index: str, code: str, number: str) -> str:
        units = {code: unit for unit, code in _ANGLE_CODES.items()}
        if index == "21" and code in units:
            self._station.world.set_circle(read_angle(number[-8:], units[code]))
        elif index == "58" and code == "6" and not self._station.old_model:
            self._settings.prism_constant = round(int(number) / 10_000 - _LEICA_OFFSET, 6)
        else:
            return "@E103"
        return _DONE

    def _line(self, indexes: list[int]) -> str:
        station, settings = self._station, self._settings
        model = "TCA11sim" if self._has_motor else "TC605sim" if station.edm else "T1600sim"
        words = {12: self._word("12....", "900003"), 13: self._word("13....", model)}
        if 21 in indexes or 22 in indexes:
            angles = shown_circles(settings, *station.world.read_circles())
            for index, angle in zip((21, 22), angles, strict=True):
                header = f"{index}.{3 * settings.tilt_on}2{_ANGLE_CODES[settings.angle_unit]}"
                words[index] = self._word(header, write_angle(angle, settings.angle_unit, 8))
        if station.edm:
            code, steps = ("6", 10_000) if settings.length_unit == "metres" else ("1", 1000)
            slope = round(shown_length(settings, self._held or 0.0) * steps)
            words[31] = self._word(f"31..0{code}", str(slope))
        if station.edm and not station.old_model:
            leica, width = (settings.prism_constant + _LEICA_OFFSET) * 1000, 9 + 8 * settings.wide
            words[51] = f"51....{round(settings.ppm):+0{width - 4}d}{round(leica):+04d} "
            words[58] = f"58..16{round(leica * 10):+0{width}d} "
        if not set(indexes) <= set(words):
            return _BAD_COMMAND
        return "*" * settings.wide + "".join(words[index] for index in indexes)

    def _word(self, header: str, data: str) -> str:
        width = 16 if self._settings.wide else 8
        return f"{header}+{data[-width:].rjust(width, '0')} "
