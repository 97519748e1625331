"""A Nikon's reading, from the bytes of the call that took it."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from drivers import values
from drivers.nikon import frames
from drivers.station import Reading
from drivers.transport.caller import last_call, no_reading, turns_of
from drivers.transport.wire import Transfer

SETTINGS, CONSTANT, MEASURE, CURRENT = map(frames.command, ("?CND", "?PSM", "$MSR", "$REC"))
LABELS = {SETTINGS: "", CONSTANT: "PSM:", MEASURE: " SD:", CURRENT: " PN:"}
"""How the answer to each request starts."""

_TEXT = re.compile(
    r"(?: PN:(?P<name>.*?))? SD:(?P<slope>.{9}) HA[:#](?P<hz>[-0]\d{8})"
    r" VA(?P<tilt>[:#])(?P<v>[-0]\d{8})(?: HT:.{9})?",
    re.ASCII,
)
_DISTANCE = re.compile(r"[-0]\d{8}", re.ASCII)
_UNITS: dict[str, values.AngleUnit] = {"D": "dms", "G": "gon", "M": "mil"}
_LENGTHS = {
    "M": ("metres", 0.0001),
    "N": ("international feet", values.FOOT / 1000),
    "F": ("US feet", values.US_FOOT / 1000),
}
_VERTICALS = {"V": "zenith zero", "H": "horizon zero", "C": "compass"}
_SWITCH = {"I": "on", "O": "off"}


@dataclass(frozen=True)
class Settings:
    letters: str

    @property
    def angle_unit(self) -> values.AngleUnit:
        if self.letters[11] not in _UNITS:
            raise values.wrong_setting("an unknown angle unit", "degrees, gon or mil")
        return _UNITS[self.letters[11]]

    def metres(self, field: str) -> float:
        if self.letters[10] not in _LENGTHS:
            raise values.wrong_setting("an unknown length unit", "metres or decimal feet")
        if not _DISTANCE.fullmatch(field):
            raise values.damaged()
        return int(field) * _LENGTHS[self.letters[10]][1]

    def angle(self, field: str) -> float:
        angle = values.angle_from(field[1:], self.angle_unit)
        return -angle % math.tau if field[0] == "-" else angle

    def zenith(self, field: str) -> float:
        if self.letters[12] not in "VH":
            # Both faces read alike there.
            raise values.wrong_setting("compass vertical angles", "zenith zero")
        angle = self.angle(field)
        return values.from_horizon(angle) if self.letters[12] == "H" else angle

    def in_words(self) -> dict[str, str]:
        unit = _UNITS.get(self.letters[11])
        return {
            "Length unit": _LENGTHS.get(self.letters[10], ("unknown",))[0],
            "Angle unit": values.UNIT_WORDS[unit] if unit else "unknown",
            "Vertical angle": _VERTICALS.get(self.letters[12], "unknown"),
            "Tilt correction": _SWITCH.get(self.letters[0], "unknown"),
            "Curvature and refraction": _SWITCH.get(self.letters[15], "unknown"),
        }


def decode(wire: Sequence[Transfer]) -> Reading:
    turns = last_call(turns_of(wire, frames.ASIDES), SETTINGS)
    answers = {
        turn.request: frames.answer_in(turn.heard, LABELS[turn.request])
        for turn in turns
        if turn.request in LABELS
    }
    letters, request = answers[SETTINGS], turns[-1].request
    if letters is None:
        raise no_reading()
    settings = Settings(letters[4:])
    # Which sign Nikon gives a constant is unconfirmed, so only zero is certain.
    constant = 0.0 if re.fullmatch(r"PSM:[-+ 0]{3}0", answers.get(CONSTANT) or "") else None
    if request == CONSTANT:
        sent = _recorded(wire[-1].data, settings)
        return sent if sent.slope_distance is None else replace(sent, prism_constant=constant)
    text = answers[request] if request in (MEASURE, CURRENT) else None
    if text is None:
        raise no_reading()
    reading, fields = _angles(text, settings)
    if request == CURRENT:  # Its distance may be of any age.
        return reading
    slope = values.checked_distance(settings.metres(fields["slope"]))
    return replace(reading, slope_distance=slope, prism_constant=constant)


def _recorded(frame: bytes, settings: Settings) -> Reading:
    text = frames.checked_text(frame) if frames.RECORD.fullmatch(frame) else None
    if text is None:
        raise no_reading()
    reading, fields = _angles(text, settings)
    slope = None
    if fields["slope"].strip("0- *"):
        slope = values.checked_distance(settings.metres(fields["slope"]))
    name = "".join(filter(str.isprintable, fields["name"])).strip()
    return replace(reading, slope_distance=slope, name=name)


def _angles(text: str, settings: Settings) -> tuple[Reading, dict[str, str]]:
    found = _TEXT.fullmatch(text)
    if found is None:
        raise values.damaged()
    flags = (values.TILT_OFF,) * (found["tilt"] == "#")
    reading = Reading(settings.angle(found["hz"]), settings.zenith(found["v"]), None, flags=flags)
    return reading, found.groupdict("")
