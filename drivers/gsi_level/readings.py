"""A DNA level's reading, from the bytes of the call that took it."""

from collections.abc import Sequence

from drivers.errors import InstrumentError
from drivers.gsi.caller import get_request
from drivers.gsi.replies import Turn, turns_of
from drivers.gsi.words import FEET, METRES, Word
from drivers.level import StaffReading
from drivers.transport.wire import Transfer
from drivers.values import damaged

UNIT, INVERTED = 41, 127
STAFF_WORDS = _DISTANCE, _STAFF = 32, 330
NOT_PUT_BACK = "The level's inverted-staff setting may not have been put back: check it."

# Beyond any bar-code staff and any level's range, so only damage gives more.
_LONGEST_STAFF, _LONGEST_SIGHT = 6.0, 200.0


def decode_staff(wire: Sequence[Transfer]) -> StaffReading:
    turns = turns_of(wire)
    # Every call opens by asking for the unit.
    turns = turns[_last(turns, f"CONF/{UNIT}") :]
    at = _last(turns, get_request("M", STAFF_WORDS))
    words = turns[at].words(STAFF_WORDS)
    unit, modes = turns[0].setting(UNIT), _modes(turns[:at])
    if words is None or unit is None or not modes:
        raise _no_reading()
    staff, distance = _metres(words[_STAFF], unit), _metres(words[_DISTANCE], unit)
    if distance == 0:
        raise InstrumentError("The level gave a distance of zero.", "Aim at the staff again.")
    if abs(staff) > _LONGEST_STAFF or not 0 < distance < _LONGEST_SIGHT:
        raise damaged()
    if staff < 0 and not modes[-1]:
        raise InstrumentError(
            "The level gave a negative reading for an upright staff.",
            "Check which way up the staff is, then read it again.",
        )
    flags = words[_STAFF].doubt_about_unit(unit) or words[_DISTANCE].doubt_about_unit(unit)
    if _modes(turns)[-1] != modes[0]:
        flags += (NOT_PUT_BACK,)
    # Stored inverted readings are negative. Whether those sent online are is not known.
    signed = -abs(staff) if modes[-1] else staff
    return StaffReading(signed + 0.0, distance, flags=flags)


def _last(turns: Sequence[Turn], request: str) -> int:
    found = [index for index, turn in enumerate(turns) if turn.request == request]
    if not found:
        raise _no_reading()
    return found[-1]


def _modes(turns: Sequence[Turn]) -> list[int]:
    answers = (turn.setting(INVERTED) for turn in turns if turn.request == f"CONF/{INVERTED}")
    return [mode for mode in answers if mode is not None]


def _metres(word: Word, unit: int) -> float:
    if not word.in_feet:
        if unit != METRES and unit not in FEET:
            raise _unusable_unit()
        return word.length()
    if unit not in FEET:
        raise _unusable_unit()
    return word.length() * FEET[unit]


def _unusable_unit() -> InstrumentError:
    return InstrumentError(
        "The level's unit cannot be read.", "Set it to metres or decimal feet, then try again."
    )


def _no_reading() -> InstrumentError:
    return InstrumentError("These bytes hold no staff reading.", "Read the staff again.")
