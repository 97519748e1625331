"""A GSI total station's reading, from the bytes of the call that took it."""

import re
from collections.abc import Sequence
from dataclasses import replace

from drivers import values
from drivers.gsi.caller import get_request
from drivers.gsi.record_key import POINT, RECORD, words_of
from drivers.gsi.replies import Turn, turns_of
from drivers.gsi.words import FEET, METRES, Word
from drivers.station import Reading
from drivers.transport.caller import no_reading
from drivers.transport.wire import Transfer

LENGTH_UNIT, VERTICAL, DIRECTION = 41, 44, 171
HZ, V, SLOPE, HORIZONTAL, CORRECTIONS, CONSTANT, CODE = 21, 22, 31, 32, 51, 58, 71
ANGLES = (HZ, V)
SHOT = (HZ, V, SLOPE)

_REQUESTS = {
    get_request(mode, indexes): indexes
    for mode, indexes in (("I", ANGLES), ("M", SHOT), ("M", (*SHOT, CORRECTIONS)))
}
_FEET_AND_INCHES = (3, 4, 5)
_PPM_AND_MM = re.compile(r"([+-]\d+)([+-]\d+)", re.ASCII)


def decode(wire: Sequence[Transfer]) -> Reading:
    turns = turns_of(wire)
    openings = [at for at, turn in enumerate(turns) if turn.request == f"CONF/{LENGTH_UNIT}"]
    if not openings:
        raise no_reading()
    turns = turns[openings[-1] :]
    # A stray refusal can push an answer into a later turn, but each answer names itself.
    heard = Turn("", [line for turn in turns for line in turn.lines])
    indexes = _REQUESTS.get(turns[-1].request)
    if indexes is None:
        return _recorded(wire[-1], heard)
    words = turns[-1].words(indexes)
    if words is None:
        raise no_reading()
    return reading_of(words, heard)


def reading_of(words: dict[int, Word], settings: Turn) -> Reading:
    vertical = settings.setting(VERTICAL)
    if vertical:
        raise values.wrong_setting("vertical angles from the horizon or in per cent", "zenith zero")
    if settings.setting(DIRECTION):
        raise values.wrong_setting("count Hz counter-clockwise", "clockwise (right)")
    if words[HZ].sign == "-" or words[V].sign == "-":
        raise values.wrong_setting("signed angles", "zenith zero and a clockwise circle")
    if words[HZ].unit != words[V].unit:
        raise values.damaged()
    zenith = words[V].angle()
    flags = values.doubt_about(zenith) if vertical is None else ()
    if words[V].is_uncompensated:
        flags += (values.TILT_OFF,)
    reading = Reading(words[HZ].angle(), zenith, None, flags=flags)
    return _with_distance(reading, words, settings) if SLOPE in words else reading


def corrections_of(word: Word) -> tuple[int, int]:
    """The ppm, and the prism constant in Leica's millimetres."""
    found = _PPM_AND_MM.fullmatch(word.sign + word.data)
    if found is None:
        raise values.damaged()
    return int(found[1]), int(found[2])


def _recorded(last: Transfer, settings: Turn) -> Reading:
    if last.direction != "in" or not RECORD.fullmatch(last.data):
        raise no_reading()
    words = words_of(last.data)
    if HZ not in words or V not in words:
        raise values.wrong_setting("record no angles", "record Hz, V and slope distance")
    # A point recorded without measuring holds zeros or dashes for its distance.
    for index in (SLOPE, HORIZONTAL):
        if index in words and not words[index].data.strip("0-"):
            del words[index]
    if HORIZONTAL in words and SLOPE not in words:
        raise values.wrong_setting("record horizontal distances", "record Hz, V and slope distance")
    code = words[CODE].text.strip("-") if CODE in words else ""
    return replace(reading_of(words, settings), name=words[POINT].text or "0", code=code)


def _with_distance(reading: Reading, words: dict[int, Word], settings: Turn) -> Reading:
    distance, unit = words[SLOPE].length(), settings.setting(LENGTH_UNIT)
    if words[SLOPE].in_feet:
        if unit in _FEET_AND_INCHES:
            raise values.wrong_setting("feet and inches", "metres or decimal feet")
        distance *= FEET.get(unit or 0, values.FOOT)
        if unit not in (METRES, *FEET):
            reading = replace(reading, flags=(*reading.flags, values.UNNAMED_FOOT))
    reading = replace(reading, flags=reading.flags + words[SLOPE].doubt_about_unit(unit))
    reading = replace(reading, slope_distance=values.checked_distance(distance))
    if CORRECTIONS not in words:
        return reading
    ppm, millimetres = corrections_of(words[CORRECTIONS])
    constant = millimetres / 1000
    # Word 51 drops the tenths of a millimetre that word 58 keeps.
    finer = settings.words([CONSTANT], strict=False)
    if finer and abs(finer[CONSTANT].metres() - constant) < 0.001:
        constant = finer[CONSTANT].metres()
    return replace(
        reading, ppm=float(ppm), prism_constant=round(constant + values.LEICA_ZERO, 6) + 0.0
    )
