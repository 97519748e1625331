"""Times, counts and entries, as all reports name them."""

from collections.abc import Sequence
from datetime import datetime

from fieldlog.job.entries import AnyEntry, Control, Import, Merge, Settings, Setup, Sight, Stake
from fieldlog.job.entry import kind_of
from fieldlog.job.layout_entries import Reference
from fieldlog.job.level_entries import LevelLine, LevelLink, Staff
from fieldlog.job.local_time import zone_named
from fieldlog.job.path_entries import Alignment
from fieldlog.job.records import Record
from fieldlog.job.sky_entries import North
from fieldlog.job.tasks import Intersection, Rounds
from fieldlog.job.traverse_entries import Traverse

_MOST_NAMED = 4


def local(time: datetime, settings: Settings) -> datetime:
    return time.astimezone(zone_named(settings.timezone))


def clock(time: datetime, settings: Settings) -> str:
    return f"{local(time, settings):%H:%M:%S}"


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
        case Setup() | Rounds() | North():
            return entry.station
        case Staff() | LevelLink():
            return entry.point
        case Control() | Stake() | LevelLine() | Traverse() | Reference() | Alignment():
            return entry.name
        case Import() | Merge():
            return entry.file
    return None
