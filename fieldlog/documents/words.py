"""Local times, counts and entries, in the words that all reports and screens use."""

from collections.abc import Sequence
from datetime import datetime

from fieldlog.journal import entries
from fieldlog.journal.entries import AnyEntry, Settings, kind_of
from fieldlog.journal.records import Record
from fieldlog.local_time import zone_named

_MOST_NAMED = 4


def local(time: datetime, settings: Settings) -> datetime:
    return time.astimezone(zone_named(settings.timezone))


def clock(time: datetime, settings: Settings) -> str:
    return f"{local(time, settings):%H:%M:%S}"


def date_and_time(time: datetime, settings: Settings) -> str:
    return f"{local(time, settings):%Y-%m-%d %H:%M}"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def named(records: Sequence[Record]) -> str:
    if len(records) > _MOST_NAMED:
        kind = kind_of(records[0].entry)
        return f"{counted(len(records), kind)} from {records[0].number} to {records[-1].number}"
    names = ((record, _name_in(record.entry)) for record in records)
    return ", ".join(
        f"{kind_of(record.entry)} {record.number}" + (f" ({name})" if name else "")
        for record, name in names
    )


def _name_in(entry: AnyEntry) -> str | None:
    match entry:
        case entries.Sight() | entries.Intersection():
            return entry.target
        case entries.Setup() | entries.Rounds() | entries.AzimuthTask():
            return entry.station
        case entries.Staff() | entries.LevelLink():
            return entry.point
        case entries.Control() | entries.StakedPoint() | entries.LevelLine() | entries.Traverse():
            return entry.name
        case entries.ReferenceLine() | entries.Alignment():
            return entry.name
        case entries.Import() | entries.Merge():
            return entry.file
    return None
