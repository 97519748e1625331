"""Correcting or voiding entries: the new values, a reason, and a look at what will move."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from textual.content import Content

from fieldlog.documents.amendment_words import FIELD_NAMES
from fieldlog.documents.words import counted, named
from fieldlog.errors import InputError
from fieldlog.geodesy.units import Units, millimetres
from fieldlog.job import corrections
from fieldlog.job.corrections import parse, previews
from fieldlog.journal.entries import (
    AnyEntry,
    ClockCheck,
    Control,
    LevelLine,
    Setup,
    Sight,
    Staff,
    kind_of,
)
from fieldlog.journal.records import Record
from fieldlog.tui.kit.dialogs import Reader
from fieldlog.tui.kit.form import Answers, Form, Question
from fieldlog.tui.kit.job_screen import JobScreen
from fieldlog.tui.kit.widgets.text import styled, toned

_MOST_LISTED = 200
_REASON = Question("reason", "Reason", hint="In a few words. It is printed in the daily log.")
_Proposal = tuple[list[AnyEntry], previews.Preview]


async def correct(screen: JobScreen, records: Sequence[Record]) -> None:
    results, units = screen.results, screen.units
    asked = [
        _question(key, value, units) for key, value in _present_values(records, screen).items()
    ]

    def propose(answers: Answers) -> _Proposal:
        keys = [key for key in answers.typed if key in answers.changed and key != "reason"]
        changes = {key: parse.parse_change(key, answers.typed[key], units) for key in keys}
        entries = parse.Amendment(changes, answers["reason"]).of(records, results)
        return entries, previews.preview(screen.field.job, entries)

    await _settle(screen, Form(f"Correct {named(records)}", [*asked, _REASON], propose))


async def void(screen: JobScreen, records: Sequence[Record], *, restore: bool) -> None:
    make = corrections.restore if restore else corrections.void
    make(screen.results, records, "a trial, to refuse before a reason is typed")

    def propose(answers: Answers) -> _Proposal:
        entries = make(screen.results, records, answers["reason"])
        return entries, previews.preview(screen.field.job, entries)

    await _settle(
        screen, Form(f"{'Restore' if restore else 'Void'} {named(records)}", [_REASON], propose)
    )


async def _settle(screen: JobScreen, form: Form[_Proposal]) -> None:
    if proposal := await screen.visit(form):
        await confirm(screen, *proposal)


async def confirm(screen: JobScreen, entries: list[AnyEntry], preview: previews.Preview) -> None:
    changed = counted(len(preview.moved), "point")
    text: list[Content] = [toned(warning, "bad") for warning in preview.warnings[:_MOST_LISTED]]
    text += [styled(moved.describe(screen.units)) for moved in preview.moved[:_MOST_LISTED]]
    if await screen.visit(Reader(f"This changes {changed}", text or ["No point moves."], "Accept")):
        if screen.field.job.can_take(preview.draft):
            screen.field.job.commit(preview.draft)  # Its results need not be computed again.
        else:
            screen.field.append(*entries)
        screen.say(f"Stored. It changed {changed}.", "good")


def _present_values(records: Sequence[Record], screen: JobScreen) -> dict[str, Any]:
    """What may be corrected, with None where the records differ."""
    entry = records[-1].entry
    if isinstance(entry, Sight):
        fields = {key: "target" if key == "name" else key for key in parse.SIGHT_CHANGES}
        values = {key: {getattr(r.entry, field) for r in records} for key, field in fields.items()}
        if len(values["name"]) > 1:
            del values["name"]
        return {key: found.pop() if len(found) == 1 else None for key, found in values.items()}
    if isinstance(entry, Setup):
        own = {key: getattr(entry, key, entry.station) for key in parse.SETUP_CHANGES}
        return own | {"target_height": None, "prism_constant": None}
    if isinstance(entry, Staff):
        return {key: getattr(entry, key, entry.point) for key in parse.STAFF_CHANGES}
    if isinstance(entry, LevelLine):
        return {key: getattr(entry, key) for key in parse.LINE_CHANGES}
    if isinstance(entry, ClockCheck):
        return {"correction": round(entry.correction, 2)}
    if isinstance(entry, Control):
        shown = entry if len(records) == 1 else screen.results.points[entry.name]
        return {key: getattr(shown, key) for key in parse.CONTROL_CHANGES}
    raise InputError(
        f"A {kind_of(entry)} entry has nothing to correct.",
        "Sights, staffs, setups, given points and clock checks can be.",
    )


def _question(key: str, value: Any, units: Units) -> Question:
    show: Callable[[Any], str] = str
    unit = ""
    if key == "prism_constant":
        show, unit = millimetres, "mm"
    elif key == "ppm":
        show = "{:.1f}".format
    elif key == "bearing":
        show, unit = units.angle, units.angles or ""
    elif key == "reading":
        show, unit = partial(units.length, decimals=4), units.lengths
    elif key in ("east", "north", "distance") or key.endswith("height"):
        show, unit = units.length, units.lengths
    is_for_all = value is None and key in ("target_height", "prism_constant")
    return Question(
        key,
        FIELD_NAMES.get(key, key).replace("_", " ").capitalize(),
        "" if value is None else show(value),
        lambda text: parse.parse_change(key, text, units),
        unit,
        "For all of its sights. Empty leaves them as they are." if is_for_all else "",
        optional=True,
    )
