"""Correct or void entries: ask for the new values and a reason, and show what will move."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from textual.content import Content

from fieldlog.documents.amendment_words import FIELD_NAMES, LENGTH_FIELDS
from fieldlog.documents.doubt_words import cleared_in_words, raised_in_words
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
from fieldlog.reduction.results import Results
from fieldlog.tui.kit.dialogs import Reader
from fieldlog.tui.kit.form import Answers, Question
from fieldlog.tui.kit.job_screen import JobScreen
from fieldlog.tui.kit.widgets.text import styled, toned

_MOST_LISTED = 200
_REASON = Question("reason", "Reason", hint="In a few words. It is printed in the daily log.")
_Proposal = tuple[list[AnyEntry], previews.Preview]


async def correct(screen: JobScreen, records: Sequence[Record]) -> None:
    results, units = screen.results, screen.units
    present = _present_values(records, results)
    asked = [_question(key, value, units) for key, value in present.items()]

    def propose(answers: Answers) -> _Proposal:
        keys = [key for key in answers.typed if key in answers.changed and key != "reason"]
        changes = {key: parse.parse_change(key, answers.typed[key], units) for key in keys}
        entries = parse.Amendment(changes, answers["reason"]).of(records, results)
        return entries, previews.preview(screen.field.job, entries)

    if proposal := await screen.ask(f"Correct {named(records)}", [*asked, _REASON], propose):
        await confirm(screen, *proposal)


async def void(screen: JobScreen, records: Sequence[Record], *, restore: bool) -> None:
    make = corrections.restore if restore else corrections.void
    make(screen.results, records, "a trial, to refuse before a reason is typed")
    title = f"{'Restore' if restore else 'Void'} {named(records)}"
    await with_reason(screen, title, partial(make, screen.results, records))


async def with_reason(
    screen: JobScreen,
    title: str,
    make: Callable[[str], list[AnyEntry]],
    offered: str = "",
    intro: str = "",
) -> None:
    """Ask why, with a reason `offered`, and preview the entries that `make` gives from it."""
    asked = [replace(_REASON, default=offered)]
    if entries := await screen.ask(title, asked, lambda answers: make(answers["reason"]), intro):
        await store_previewed(screen, entries)


async def store_previewed(screen: JobScreen, entries: list[AnyEntry]) -> bool:
    preview = await screen.work(
        "Finding what would move", previews.preview, screen.field.job, entries
    )
    return await confirm(screen, entries, preview)


async def confirm(screen: JobScreen, entries: list[AnyEntry], preview: previews.Preview) -> bool:
    changed = counted(len(preview.moved), "point")
    warnings = [*raised_in_words(preview.doubts), *preview.warnings]
    text: list[Content] = [toned(warning, "bad") for warning in warnings[:_MOST_LISTED]]
    text += [toned(line, "good") for line in cleared_in_words(preview.doubts)[:_MOST_LISTED]]
    text += [styled(moved.describe(screen.units)) for moved in preview.moved[:_MOST_LISTED]]
    if await screen.visit(Reader(f"This changes {changed}", text or ["No point moves."], "Accept")):
        if screen.field.job.can_take(preview.draft):
            # Its results need not be computed again.
            await screen.work("Storing", screen.field.job.commit, preview.draft)
        else:
            await screen.work("Storing", screen.field.append, *entries)
        screen.say(f"Stored. It changed {changed}.", "good")
        return True
    return False


def _present_values(records: Sequence[Record], results: Results) -> dict[str, Any]:
    """What may be corrected, with None where the records differ."""
    match entry := records[-1].entry:
        case Sight():
            return _common_values(records)
        case Setup():
            pole = {"target_height": None, "prism_constant": None}
            return _values(entry, parse.SETUP_CHANGES, name="station") | pole
        case Staff():
            return _values(entry, parse.STAFF_CHANGES, name="point")
        case LevelLine():
            return _values(entry, parse.LINE_CHANGES)
        case ClockCheck():
            return {"correction": round(entry.correction, 2)}
        case Control():
            point = entry if len(records) == 1 else results.points[entry.name]
            return _values(point, parse.CONTROL_CHANGES)
    raise InputError(
        f"A {kind_of(entry)} entry has nothing to correct.",
        "Sights, staffs, setups, given points and clock checks can be.",
    )


def _values(subject: object, keys: Sequence[str], name: str = "name") -> dict[str, Any]:
    """`name` is the field that holds the subject's name."""
    return {key: getattr(subject, name if key == "name" else key) for key in keys}


def _common_values(sights: Sequence[Record]) -> dict[str, Any]:
    """Sights on different points cannot be given one name."""
    first, *others = (_values(s.entry, parse.SIGHT_CHANGES, name="target") for s in sights)
    differing = {key for other in others for key in first if other[key] != first[key]}
    common = first | dict.fromkeys(differing)
    if "name" in differing:
        del common["name"]
    return common


def _question(key: str, value: Any, units: Units) -> Question:
    formats: dict[str, tuple[Callable[[Any], str], str]] = {
        "prism_constant": (millimetres, "mm"),
        "ppm": ("{:.1f}".format, ""),
        "bearing": (units.angle, units.angles or ""),
        "reading": (partial(units.length, decimals=4), units.lengths),
    }
    show, unit = formats.get(
        key, (units.length, units.lengths) if key in LENGTH_FIELDS else (str, "")
    )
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
