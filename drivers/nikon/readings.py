"""Decodes a Nikon's reading, in radians and metres, from the bytes of the call that took it."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from drivers import values
from drivers.errors import damaged, no_reading, wrong_setting
from drivers.nikon import frames
from drivers.station import Reading
from drivers.transport.caller import exchanges_of, last_call
from drivers.transport.wire import Transfer

SETTINGS, CONSTANT, MEASURE, CURRENT = map(frames.command, ("?CND", "?PSM", "$MSR", "$REC"))
LABELS = {SETTINGS: "", CONSTANT: "PSM:", MEASURE: " SD:", CURRENT: " PN:"}
"""How the answer to each request starts."""

_TEXT = re.compile(
    r"(?: PN:(?P<name>.*?))? SD:(?P<slope>.{9}) HA[:#](?P<hz>[-0]\d{8})"
    r" VA(?P<tilt>[:#])(?P<v>[-0]\d{8})(?: HT:.{9})?",
    re.ASCII,
)
_TILT, _LENGTH, _ANGLE, _VERTICAL, _CURVATURE = 0, 10, 11, 12, 15  # Among the settings' letters.
_DISTANCE = re.compile(r"[-0]\d{8}", re.ASCII)
_UNITS: dict[str, values.AngleUnit] = {"D": "dms", "G": "gon", "M": "mil"}
_LENGTHS = {
    "M": ("metres", 0.0001),
    "N": ("international feet", values.FOOT_M / 1000),
    "F": ("US feet", values.US_FOOT_M / 1000),
}
_VERTICALS = {"V": "zenith zero", "H": "horizon zero", "C": "compass"}
_SWITCH = {"I": "on", "O": "off"}


@dataclass(frozen=True)
class Settings:
    letters: str

    @property
    def angle_unit(self) -> values.AngleUnit:
        if self.letters[_ANGLE] not in _UNITS:
            raise wrong_setting("an unknown angle unit", "degrees, gon or mil")
        return _UNITS[self.letters[_ANGLE]]

    def slope_distance(self, field: str) -> float:
        if self.letters[_LENGTH] not in _LENGTHS:
            raise wrong_setting("an unknown length unit", "metres or decimal feet")
        if not _DISTANCE.fullmatch(field):
            raise damaged()
        return values.checked_distance(int(field) * _LENGTHS[self.letters[_LENGTH]][1])

    def angle(self, field: str) -> float:
        angle = values.angle_from(field[1:], self.angle_unit)
        return -angle % math.tau if field[0] == "-" else angle

    def zenith(self, field: str) -> float:
        if self.letters[_VERTICAL] not in "VH":
            # Both faces read alike there.
            raise wrong_setting("compass vertical angles", "zenith zero")
        angle = self.angle(field)
        return values.from_horizon(angle) if self.letters[_VERTICAL] == "H" else angle

    def in_words(self) -> dict[str, str]:
        unit = _UNITS.get(self.letters[_ANGLE])
        return {
            "Length unit": _LENGTHS.get(self.letters[_LENGTH], ("unknown",))[0],
            "Angle unit": values.UNIT_WORDS[unit] if unit else "unknown",
            "Vertical angle": _VERTICALS.get(self.letters[_VERTICAL], "unknown"),
            "Tilt correction": _SWITCH.get(self.letters[_TILT], "unknown"),
            "Curvature and refraction": _SWITCH.get(self.letters[_CURVATURE], "unknown"),
        }


def decode(wire: Sequence[Transfer]) -> Reading:
    exchanges = last_call(exchanges_of(wire, frames.ASIDES), SETTINGS)
    heard = {exchange.request: exchange.heard for exchange in exchanges}
    settings, request = Settings(_answer(SETTINGS, heard)[4:]), exchanges[-1].request
    if request == CONSTANT:
        reading = _recorded(wire[-1].data, settings)
    elif request in (MEASURE, CURRENT):
        reading, fields = _angles(_answer(request, heard), settings)
        if request == MEASURE:  # The current record's distance may be of any age.
            reading = replace(reading, slope_distance=settings.slope_distance(fields["slope"]))
    else:
        raise no_reading()
    # Which sign Nikon gives a constant is unconfirmed, so only zero is certain.
    constant = frames.answer_in(heard.get(CONSTANT, b""), LABELS[CONSTANT]) or ""
    if reading.slope_distance is not None and re.fullmatch(r"PSM:[-+ 0]{3}0", constant):
        return replace(reading, prism_constant=0.0)
    return reading


def _answer(request: bytes, heard: dict[bytes, bytes]) -> str:
    if (text := frames.answer_in(heard[request], LABELS[request])) is None:
        raise no_reading()
    return text


def _recorded(frame: bytes, settings: Settings) -> Reading:
    text = frames.checked_text(frame) if frames.RECORD.fullmatch(frame) else None
    if text is None:
        raise no_reading()
    reading, fields = _angles(text, settings)
    slope = settings.slope_distance(fields["slope"]) if fields["slope"].strip("0- *") else None
    name = "".join(filter(str.isprintable, fields["name"])).strip()
    return replace(reading, slope_distance=slope, name=name)


def _angles(text: str, settings: Settings) -> tuple[Reading, dict[str, str]]:
    match = _TEXT.fullmatch(text)
    if match is None:
        raise damaged()
    flags = (values.TILT_OFF,) * (match["tilt"] == "#")
    reading = Reading(settings.angle(match["hz"]), settings.zenith(match["v"]), None, flags=flags)
    return reading, match.groupdict("")
