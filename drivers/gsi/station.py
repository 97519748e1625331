"""Measures, turns and sets a Wild or Leica total station or theodolite, by GSI Online."""

import re

from drivers import values
from drivers.gsi import readings
from drivers.gsi.caller import Caller
from drivers.gsi.readings import ANGLES, CONSTANT, CORRECTIONS, HZ, SHOT, SLOPE, decode
from drivers.gsi.record_key import RECORD, judge
from drivers.gsi.words import MODEL, SERIAL_NUMBER, Word
from drivers.instrument import Identity
from drivers.station import Ability, Reading, TotalStation, checked_constant, in_millimetres
from drivers.transport.caller import REPLY_SECONDS, WORK_SECONDS
from drivers.transport.inbox import Inbox
from drivers.transport.link import Link

_EVERY_MODEL: frozenset[Ability] = frozenset({"set_circle", "record_key"})
_MOTORISED = re.compile(r"TC?R?[MA]|TCRP")
_THEODOLITE = re.compile(r"TM?\d")
_SETTING_WORDS = {
    readings.LENGTH_UNIT: ("Length unit", ("metres", "US feet", "international feet")),
    readings.VERTICAL: ("Vertical angle", ("zenith zero", "horizon zero", "per cent")),
    readings.DIRECTION: ("Horizontal circle", ("clockwise", "counter-clockwise")),
}


class Station(TotalStation):
    def __init__(self, link: Link, timeout: float | None) -> None:
        super().__init__(link)
        self.abilities = _EVERY_MODEL | {"distance"}
        self._caller = Caller(link, timeout or REPLY_SECONDS)
        self._work_seconds = timeout or WORK_SECONDS
        self._inbox = Inbox(link, RECORD, judge)
        self._sends_corrections = False

    def identify(self) -> Identity:
        self._caller.start_afresh()
        self._begin()
        model, serial_number, slope, constant = map(
            self._caller.word_if_known, (MODEL, SERIAL_NUMBER, SLOPE, CONSTANT)
        )
        name = model.text if model else ""
        evidence: dict[Ability, object] = {
            # A theodolite with a Distomat on top has a distance word like any other.
            "distance": slope or not _THEODOLITE.match(name),
            "motor": _MOTORISED.match(name),
            "set_prism": constant,
        }
        self.abilities = _EVERY_MODEL | {ability for ability in evidence if evidence[ability]}
        self._sends_corrections = False
        return Identity(name or "Wild/Leica", serial_number.text if serial_number else "")

    def settings(self) -> dict[str, str]:
        settings = {}
        for parameter, value in self._begin().items():
            title, words = _SETTING_WORDS[parameter]
            if value is not None:
                settings[title] = words[value] if value < len(words) else f"number {value}"
        if hz := self._caller.word_if_known(HZ):
            settings["Angle unit"] = values.UNIT_WORDS[hz.angle_unit]
        if corrections := self._caller.word_if_known(CORRECTIONS):
            settings["Scale correction"] = f"{corrections.corrections()[0]} ppm"
        if constant := self._caller.word_if_known(CONSTANT):
            settings["Prism constant"] = in_millimetres(constant.metres() + values.LEICA_ZERO_M)
        return settings

    def measure(self) -> Reading:
        self._require("distance")
        self._begin()
        self._caller.command("c")  # Clears any distance that is held.
        if not self._sends_corrections:
            self._sends_corrections = self._caller.knows(CORRECTIONS)
        self._caller.word_if_known(CONSTANT)
        indexes = (*SHOT, CORRECTIONS) if self._sends_corrections else SHOT
        self._caller.measure(indexes, self._work_seconds)
        return decode(self._link.recorder.this_call())

    def read_angles(self) -> Reading:
        self._begin()
        return self._angles()

    def wait_for_record(self, seconds: float) -> Reading | None:
        if not self._inbox.collect(seconds, self._ask_for_record_settings):
            return None
        return decode(self._link.recorder.this_call())

    def set_circle(self, hz: float) -> None:
        hz = values.on_circle(hz)
        self._begin()
        word = self._hz_word()
        self._put(word, f"21...{word.unit}", int(values.digits_of(hz, word.angle_unit, 8)))
        self._confirm_circle(hz, self._angles())

    def set_prism_constant(self, absolute_metres: float) -> None:
        leica = checked_constant(absolute_metres, 0.9) - values.LEICA_ZERO_M
        self._require("set_prism")
        self._begin()
        self._put(self._caller.word(CONSTANT), "58...6", round(leica * 10_000))
        self._confirm_constant(leica, self._caller.word(CONSTANT).metres())

    def turn_to(self, hz: float, zenith: float) -> None:
        hz, zenith = values.on_circle(hz), values.on_circle(zenith)
        self._require("motor")
        self._begin()
        unit = self._hz_word().angle_unit
        point = 4 if unit == "mil" else 3
        angles = (values.digits_of(angle, unit, 8) for angle in (hz, zenith))
        target = "/".join(f"{int(digits[:point])}.{digits[point:]}" for digits in angles)
        self._caller.command(f"POSIT/A/{target}", self._work_seconds)
        self._await_turn(hz, zenith, self._angles, self._work_seconds)

    def _begin(self) -> dict[int, int | None]:
        self._link.begin_call()
        return self._ask_for_settings()

    def _ask_for_settings(self) -> dict[int, int | None]:
        """Every time: the operator can change them, and the answers flush out late replies."""
        return {each: self._caller.setting_if_known(each) for each in _SETTING_WORDS}

    def _ask_for_record_settings(self) -> None:
        self._ask_for_settings()
        self._caller.word_if_known(CONSTANT)

    def _angles(self) -> Reading:
        self._caller.read(ANGLES)
        return decode(self._link.recorder.this_call())

    def _hz_word(self) -> Word:
        """Shows the unit and width to write in, once the settings are known to be usable."""
        words = self._caller.read(ANGLES)
        decode(self._link.recorder.this_call())
        return words[HZ]

    def _put(self, like: Word, header: str, steps: int) -> None:
        width = len(like.data)
        self._caller.command(f"PUT/{'*' * (width == 16)}{header}{steps:+0{width + 1}d} ")
