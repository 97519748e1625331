"""Local times, counts and entries, in the words that all reports and screens use."""

from collections.abc import Sequence
from datetime import datetime

from fieldlog.journal.entries import (
    Alignment,
    AnyEntry,
    AzimuthTask,
    Control,
    Import,
    Intersection,
    LevelLine,
    LevelLink,
    Merge,
    ReferenceLine,
    Rounds,
    Settings,
    Setup,
    Sight,
    Staff,
    StakedPoint,
    Traverse,
    kind_of,
)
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
        case Sight() | Intersection():
            return entry.target
        case Setup() | Rounds() | AzimuthTask():
            return entry.station
        case Staff() | LevelLink():
            return entry.point
        case Control() | StakedPoint() | LevelLine() | Traverse() | ReferenceLine() | Alignment():
            return entry.name
        case Import() | Merge():
            return entry.file
    return None
