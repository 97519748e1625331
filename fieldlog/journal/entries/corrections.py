"""Entries that correct, void or restore earlier ones, or go on in spite of a failed check."""

from typing import Any

from fieldlog.journal.entries.base import Entry, EntryId


class Correction(Entry, frozen=True, kw_only=True, tag="correction"):
    """New values, by field name, for each of the entries `subjects`."""

    subjects: tuple[EntryId, ...]
    changes: dict[str, Any]
    reason: str


class Void(Entry, frozen=True, kw_only=True, tag="void"):
    subjects: tuple[EntryId, ...]
    reason: str
    by_merge: bool = False


class Restore(Entry, frozen=True, kw_only=True, tag="restore"):
    subjects: tuple[EntryId, ...]
    reason: str
    by_merge: bool = False


class ToleranceOverride(Entry, frozen=True, kw_only=True, tag="breach"):
    """The operator went on although the entry `subject` was out of tolerance."""

    subject: EntryId
    verdict: str
    reason: str = ""


class DoubtClosed(Entry, frozen=True, kw_only=True, tag="doubt-closed"):
    """The doubt of the kind `name` that `subject` raised is let stand, at this `size` in metres."""

    subject: EntryId
    name: str
    size: float
    reason: str
