"""Another crew's point names, as this job calls them."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from msgspec.structs import replace

from fieldlog.job.entries import AnyEntry, Control, Correction, Merge, Stake
from fieldlog.job.records import Record

# The fields that hold the names of points, in whichever kind of entry.
_ONE = {"target", "station", "backsight", "point", "start", "end", "mark", "design"}
_ONE |= {"first", "second", "auxiliary", "check"}
_SEVERAL = {"points", "route", "names", "targets", "known"}


def with_renames(records: Sequence[Record]) -> Iterator[Record]:
    """A merge's renames hold for all the entries that it brought, and for none of ours."""
    merges: list[Record] = []
    by_id: dict[str, Record] = {}
    for record in records:
        # A merge that came with a merged job covers that job's own guests, and not the job itself.
        while merges and (record.origin is None or merges[-1].origin == record.origin):
            merges.pop()
        for merge in reversed(merges):
            if isinstance(merge.entry, Merge) and merge.entry.renames:
                record = replace(record, entry=_renamed(record.entry, merge.entry.renames, by_id))
        if isinstance(record.entry, Merge):
            merges.append(record)
        if record.origin:
            by_id[record.id] = record
        yield record


def _renamed(entry: AnyEntry, names: Mapping[str, str], earlier: Mapping[str, Record]) -> AnyEntry:
    if isinstance(entry, Correction):
        subject = earlier.get(entry.subjects[0])
        return replace(
            entry, changes=_changed(entry.changes, names, subject.entry if subject else entry)
        )
    fields = {field: getattr(entry, field) for field in entry.__struct_fields__}
    return replace(entry, **_changed(fields, names, entry))


def _changed(fields: Mapping[str, Any], names: Mapping[str, str], of: AnyEntry) -> dict[str, Any]:
    changed = dict(fields)
    for field, value in fields.items():
        if field in _ONE or (field == "name" and isinstance(of, Control | Stake)):
            changed[field] = names.get(value, value)
        elif field in _SEVERAL:
            changed[field] = tuple(names.get(name, name) for name in value)
        elif field == "pegs":
            changed[field] = tuple(
                replace(peg, name=names.get(peg.name, peg.name)) for peg in value
            )
    return changed
