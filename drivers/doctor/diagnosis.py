"""Words what the doctor's attempts heard, and what the operator should do about it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from drivers.makes import DRIVERS, sharing_probe
from drivers.transport.line import LineSettings

Heard = Literal["nothing", "noise", "an echo", "another protocol", "an answer"]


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
        return _answered(attempts, chosen)
    heard, advice = _unanswered(attempts)
    if was_stopped:
        heard = f"Stopped before every setting was tried. {heard}"
    if chosen:
        advice += f" {DRIVERS[chosen].menu_hint}, at {DRIVERS[chosen].line}."
    else:
        advice += " In its communication menu, turn the serial port on and note its settings."
    return Diagnosis(tuple(attempts), None, None, "", heard, advice)


def _answered(attempts: Sequence[Attempt], chosen: str | None) -> Diagnosis:
    last = attempts[-1]
    makes = sharing_probe(last.protocol)
    marked = (each for each in makes if each.tell_by and re.search(each.tell_by, last.data))
    driver = next(marked, makes[0])
    named = driver.probe.model and re.search(driver.probe.model, last.data)
    model = named[1].decode("ascii") if named else ""
    heard = f"{model or 'An instrument'} answered at {last.line}, as {driver.title}."
    advice = f"Connect as {driver.name} with the line settings {last.line}."
    if chosen and DRIVERS[chosen] not in makes:
        advice += f" To use {chosen} instead: {DRIVERS[chosen].menu_hint}."
    return Diagnosis(tuple(attempts), driver.name, last.line, model, heard, advice)


def _unanswered(attempts: Sequence[Attempt]) -> tuple[str, str]:
    first = {attempt.heard: attempt for attempt in reversed(attempts)}
    if known := next((each for each in attempts if each.sounds_like), None):
        driver = DRIVERS[known.sounds_like or ""]
        return (
            f"At {known.line} it sounded like {driver.title}, but gave no answer.",
            f"{driver.menu_hint}. Check that the cable carries both directions.",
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
