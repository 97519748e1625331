"""Decodes a DNA level's staff reading and distance, in metres, from the bytes of its call."""

from collections.abc import Sequence

from drivers.errors import InstrumentError, damaged
from drivers.gsi.caller import get_request
from drivers.gsi.replies import Exchange, exchanges_of, since_last
from drivers.gsi.words import FEET, METRES, Word
from drivers.level import StaffReading
from drivers.transport.wire import Transfer

UNIT, INVERTED = 41, 127
STAFF_WORDS = _DISTANCE, _STAFF = 32, 330
NOT_PUT_BACK = "The level's inverted-staff setting may not have been put back: check it."

# Beyond any bar-code staff and any level's range, so only damage gives more.
_LONGEST_STAFF_M, _LONGEST_SIGHT_M = 6.0, 200.0


def decode(wire: Sequence[Transfer]) -> StaffReading:
    # Every call opens by asking for the unit.
    call = since_last(f"CONF/{UNIT}", exchanges_of(wire))
    measuring = since_last(get_request("M", STAFF_WORDS), call)
    words = measuring[0].words(STAFF_WORDS) if measuring else None
    modes = _modes(call[: -len(measuring)])
    if words is None or not modes or (unit := call[0].setting(UNIT)) is None:
        raise InstrumentError("These bytes hold no staff reading.", "Read the staff again.")
    staff, distance = _metres(words[_STAFF], unit), _metres(words[_DISTANCE], unit)
    _check_range(staff, distance, is_inverted=bool(modes[-1]))
    flags = words[_STAFF].unit_flags(unit) or words[_DISTANCE].unit_flags(unit)
    if _modes(call)[-1] != modes[0]:
        flags += (NOT_PUT_BACK,)
    # Stored inverted readings are negative. Whether those sent online are is not known.
    signed = -abs(staff) if modes[-1] else staff
    return StaffReading(signed + 0.0, distance, flags=flags)


def _check_range(staff: float, distance: float, is_inverted: bool) -> None:
    if distance == 0:
        raise InstrumentError("The level gave a distance of zero.", "Aim at the staff again.")
    if abs(staff) > _LONGEST_STAFF_M or not 0 < distance < _LONGEST_SIGHT_M:
        raise damaged()
    if staff < 0 and not is_inverted:
        raise InstrumentError(
            "The level gave a negative reading for an upright staff.",
            "Check which way up the staff is, then read it again.",
        )


def _modes(exchanges: Sequence[Exchange]) -> list[int]:
    """Each answer about the inverted-staff setting."""
    answers = (each.setting(INVERTED) for each in exchanges if each.request == f"CONF/{INVERTED}")
    return [mode for mode in answers if mode is not None]


def _metres(word: Word, unit: int) -> float:
    if unit not in FEET and (word.in_feet or unit != METRES):
        raise InstrumentError(
            "The level's unit cannot be read.", "Set it to metres or decimal feet, then try again."
        )
    return word.length() * (FEET[unit] if word.in_feet else 1)
