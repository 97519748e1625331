"""The names of points within entries, and another crew's as this job calls them."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from msgspec.structs import asdict, replace

from fieldlog.journal.entries import AnyEntry, Control, Correction, LevelLink, Merge, StakedPoint
from fieldlog.journal.records import Record

# The fields that hold the names of points, in whichever kind of entry.
_ONE = {"target", "station", "backsight", "point", "start", "end", "mark", "design"}
_ONE |= {"first", "second", "auxiliary", "check"}
_SEVERAL = {"points", "route", "names", "targets", "known"}
# In these, `name` is a point's too.
_NAMED = Control | StakedPoint | LevelLink


def with_renames(records: Sequence[Record]) -> Iterator[Record]:
    """A merge's renames hold for all the entries that it brought, and for none of ours."""
    merges: list[Record] = []
    named: set[str] = set()
    for record in records:
        # A merge that came with a merged job covers that job's own guests, and not the job itself.
        while merges and (record.origin is None or merges[-1].origin == record.origin):
            merges.pop()
        for merge in reversed(merges):
            if isinstance(merge.entry, Merge) and merge.entry.renames:
                record = replace(record, entry=_renamed(record.entry, merge.entry.renames, named))
        if isinstance(record.entry, Merge):
            merges.append(record)
        elif isinstance(record.entry, _NAMED):
            named.add(record.id)
        yield record


def _renamed(entry: AnyEntry, names: Mapping[str, str], named: set[str]) -> AnyEntry:
    if isinstance(entry, Correction):
        changes = _changes(entry.changes, names, has_name=entry.subjects[0] in named)
        return replace(entry, changes=entry.changes | changes)
    return replace(entry, **renamed_fields(entry, names))


def renamed_fields(entry: AnyEntry, names: Mapping[str, str]) -> dict[str, Any]:
    """Those that hold any of the `names`, with their new values."""
    return _changes(asdict(entry), names, has_name=isinstance(entry, _NAMED))


def _changes(
    fields: Mapping[str, Any], names: Mapping[str, str], *, has_name: bool
) -> dict[str, Any]:
    changes: dict[str, Any] = {}
    for field, value in fields.items():
        if field in _ONE or (field == "name" and has_name):
            if value in names:
                changes[field] = names[value]
        elif field in _SEVERAL:
            if any(name in names for name in value):
                changes[field] = tuple(names.get(name, name) for name in value)
        elif field == "pegs" and any(peg.name in names for peg in value):
            changes[field] = tuple(replace(p, name=names.get(p.name, p.name)) for p in value)
    return changes


def names_in(entry: AnyEntry) -> list[str]:
    """The names of points that it holds, in the order of its fields."""
    is_correction = isinstance(entry, Correction)
    fields = entry.changes if isinstance(entry, Correction) else asdict(entry)
    names: list[str] = []
    for field, value in fields.items():
        if field in _ONE or (field == "name" and (is_correction or isinstance(entry, _NAMED))):
            names += [value] if value else []
        elif field in _SEVERAL:
            names += value
        elif field == "pegs":
            names += (peg.name for peg in value)
    return names
