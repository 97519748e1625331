"""What the doctor heard, and what the operator should do about it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from drivers.instruments import INSTRUMENTS
from drivers.transport.line import LineSettings

Heard = Literal["nothing", "noise", "an echo", "another protocol", "an answer"]

_GSI_MENU = "Set its interface to GSI"
_MENUS = {
    "geocom": "Choose GeoCOM in its interface menu",
    "gsi": _GSI_MENU,
    "gsi-level": _GSI_MENU,
    "topcon": "Set its protocol to ACK/NAK and leave it showing angles",
    "sokkia": "Leave it on its measurement screen, with XON/XOFF off",
    "nikon": "Set its external communication to NIKON",
}
_MODEL = re.compile(rb"13\.{4}\+0*([!-~]+)|A ([ -+\--~]+),")
_LEVEL = re.compile(rb"\+0*(DNA|NA\d|LS\d)|@[WE]4\d\d")


@dataclass(frozen=True)
class Attempt:
    line: LineSettings
    protocol: str
    heard: Heard
    data: bytes
    sounds_like: str | None = None
    fault: str = ""
    """Why the port could not be used with these settings."""


@dataclass(frozen=True)
class Diagnosis:
    attempts: tuple[Attempt, ...]
    instrument: str | None
    line: LineSettings | None
    model: str
    heard: str
    advice: str


def conclude(
    attempts: Sequence[Attempt], chosen: str | None, was_stopped: bool = False
) -> Diagnosis:
    if attempts and attempts[-1].heard == "an answer":
        return _found(attempts, chosen)
    heard, advice = _not_found(attempts)
    if was_stopped:
        heard = f"Stopped before every setting was tried. {heard}"
    if chosen:
        advice += f" {_MENUS[chosen]}, at {INSTRUMENTS[chosen].line}."
    else:
        advice += " In its communication menu, turn the serial port on and note its settings."
    return Diagnosis(tuple(attempts), None, None, "", heard, advice)


def _found(attempts: Sequence[Attempt], chosen: str | None) -> Diagnosis:
    last = attempts[-1]
    name = last.protocol
    if name.startswith("gsi"):
        name = "gsi-level" if _LEVEL.search(last.data) else "gsi"
    named = _MODEL.search(last.data)
    model = (named[1] or named[2]).decode("ascii") if named else ""
    heard = f"{model or 'An instrument'} answered at {last.line}, as {INSTRUMENTS[name].title}."
    advice = f"Connect as {name} with the line settings {last.line}."
    if chosen and not (chosen == name or {chosen, name} == {"gsi", "gsi-level"}):
        advice += f" To use {chosen} instead: {_MENUS[chosen]}."
    return Diagnosis(tuple(attempts), name, last.line, model, heard, advice)


def _not_found(attempts: Sequence[Attempt]) -> tuple[str, str]:
    first = {attempt.heard: attempt for attempt in reversed(attempts)}
    if known := next((each for each in attempts if each.sounds_like), None):
        name = known.sounds_like or ""
        return (
            f"At {known.line} it sounded like {INSTRUMENTS[name].title}, but gave no answer.",
            f"{_MENUS[name]}. Check that the cable carries both directions.",
        )
    if text := first.get("another protocol"):
        return (
            f"At {text.line} it sent text in a protocol that fieldlog does not know.",
            "Check that this is the instrument's port, and choose another protocol on it.",
        )
    if "an echo" in first:
        return "Only our own requests came back.", "Check the cable's wiring, or turn echo off."
    if "noise" in first:
        return (
            "Only noise was heard, as from a wrong baud rate or parity.",
            "The cable works, so set the instrument's baud rate to one from 1200 to 38400.",
        )
    return (
        "Nothing was heard.",
        "Check that the instrument is on, that this is its port, and that the cable suits it.",
    )
