"""Times, counts and entries, as all reports name them."""

from collections.abc import Sequence
from datetime import datetime

from fieldlog.job.entries import Settings
from fieldlog.job.entry import kind_of
from fieldlog.job.local_time import zone_named
from fieldlog.job.records import Record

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
    names = []
    for record in records:
        fields = (
            getattr(record.entry, field, None)
            for field in ("target", "station", "point", "name", "file")
        )
        name = next(filter(None, fields), None)
        names.append(f"{kind_of(record.entry)} {record.number}" + (f" ({name})" if name else ""))
    return ", ".join(names)
