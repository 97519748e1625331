"""Decodes a GSI reading, in radians and metres, from the bytes of the call that took it."""

from collections.abc import Sequence
from dataclasses import replace

from drivers import values
from drivers.errors import damaged, no_reading, wrong_setting
from drivers.gsi.caller import get_request
from drivers.gsi.record_key import POINT, RECORD, words_of
from drivers.gsi.replies import Exchange, exchanges_of, since_last
from drivers.gsi.words import FEET, METRES, Word
from drivers.station import Reading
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


def decode(wire: Sequence[Transfer]) -> Reading:
    if not (exchanges := since_last(f"CONF/{LENGTH_UNIT}", exchanges_of(wire))):
        raise no_reading()
    # A stray refusal can push an answer into a later exchange, but each answer names itself.
    heard = Exchange("", [line for exchange in exchanges for line in exchange.lines])
    indexes = _REQUESTS.get(exchanges[-1].request)
    if indexes is None:
        return _recorded(wire[-1], heard)
    words = exchanges[-1].words(indexes)
    if words is None:
        raise no_reading()
    return reading_of(words, heard)


def reading_of(words: dict[int, Word], settings: Exchange) -> Reading:
    vertical = settings.setting(VERTICAL)
    if vertical:
        raise wrong_setting("vertical angles from the horizon or in per cent", "zenith zero")
    if settings.setting(DIRECTION):
        raise wrong_setting("count Hz counter-clockwise", "clockwise (right)")
    if words[HZ].sign == "-" or words[V].sign == "-":
        raise wrong_setting("signed angles", "zenith zero and a clockwise circle")
    if words[HZ].unit != words[V].unit:
        raise damaged()
    zenith = words[V].angle()
    flags = values.steepness_flags(zenith) if vertical is None else ()
    if words[V].is_uncompensated:
        flags += (values.TILT_OFF,)
    reading = Reading(words[HZ].angle(), zenith, None, flags=flags)
    return _with_distance(reading, words, settings) if SLOPE in words else reading


def _recorded(last: Transfer, settings: Exchange) -> Reading:
    if last.direction != "in" or not RECORD.fullmatch(last.data):
        raise no_reading()
    words = _without_blank_distances(words_of(last.data))
    if HZ not in words or V not in words:
        raise wrong_setting("record no angles", "record Hz, V and slope distance")
    if HORIZONTAL in words and SLOPE not in words:
        raise wrong_setting("record horizontal distances", "record Hz, V and slope distance")
    code = words[CODE].text.strip("-") if CODE in words else ""
    return replace(reading_of(words, settings), name=words[POINT].text or "0", code=code)


def _without_blank_distances(words: dict[int, Word]) -> dict[int, Word]:
    """A point recorded without measuring holds zeros or dashes for its distance."""
    return {i: w for i, w in words.items() if i not in (SLOPE, HORIZONTAL) or w.data.strip("0-")}


def _with_distance(reading: Reading, words: dict[int, Word], settings: Exchange) -> Reading:
    distance, unit = words[SLOPE].length(), settings.setting(LENGTH_UNIT)
    if words[SLOPE].in_feet:
        if unit in _FEET_AND_INCHES:
            raise wrong_setting("feet and inches", "metres or decimal feet")
        distance *= FEET.get(unit or 0, values.FOOT_M)
        if unit not in (METRES, *FEET):
            reading = replace(reading, flags=(*reading.flags, values.UNNAMED_FOOT))
    reading = replace(reading, flags=reading.flags + words[SLOPE].unit_flags(unit))
    reading = replace(reading, slope_distance=values.checked_distance(distance))
    if CORRECTIONS not in words:
        return reading
    ppm, millimetres = words[CORRECTIONS].corrections()
    constant = millimetres / 1000
    # Word 51 drops the tenths of a millimetre that word 58 keeps.
    finer = settings.words([CONSTANT], strict=False)
    if finer and abs(finer[CONSTANT].metres() - constant) < 0.001:
        constant = finer[CONSTANT].metres()
    return replace(reading, ppm=float(ppm), prism_constant=values.from_leica(constant))
