"""Times in a typed table, as UTC. Neither a zone nor the order of day and month is guessed."""

import re
from collections.abc import Mapping
from datetime import UTC, datetime, timedelta, tzinfo

from fieldlog.errors import InputError
from fieldlog.formats.tabular.headings import Column
from fieldlog.local_time import OFFSET, zone_named

_MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]
_TIME = re.compile(
    rf"""(?P<first>\d+|[a-z]{{3,9}})(?P<mark>[-/. ])\ ?(?P<second>\d+|[a-z]{{3,9}})
         [-/., ]\ ?(?P<third>\d+)[.,]?(?:T|\s+)
         (?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<seconds>[0-5]\d(?:[.,]\d+)?))?
         \s*(?P<half>[ap]m)?\s*(?P<zone>Z|{OFFSET})""",
    re.IGNORECASE | re.VERBOSE,
)
_HEADING_ZONE = re.compile(r"(?:UTC|GMT)(?: ?[+−-] ?[\d:.,]+)?", re.IGNORECASE)
_GIVE_ZONE = "Give the time zone (--timezone), such as Europe/Vienna, UTC or +01:00."
_WRITE_AS = "Write it as 2026-03-21 14:05:30, or with its zone, as in 2026-03-21T14:05:30+01:00."


def parse_time(text: str, zone: str | None) -> datetime:
    """`zone` is for a time that has none of its own."""
    found = _TIME.fullmatch(text.strip())
    try:
        if found is None:
            raise ValueError(text)
        year, month, day = _date(found)
        hour = int(found["hour"])
        if found["half"]:
            if hour > 12:
                raise ValueError(text)
            hour = hour % 12 + (12 if found["half"].lower() == "pm" else 0)
        clock = datetime(year, month, day, hour, int(found["minute"]), tzinfo=UTC)
        clock += timedelta(seconds=float((found["seconds"] or "0").replace(",", ".")))
    except (ValueError, OverflowError) as error:
        raise InputError(f"'{text}' is not a date and a time.", _WRITE_AS) from error
    if not (zone := found["zone"] or zone):
        raise InputError(
            f"The time '{text}' has no zone.",
            _GIVE_ZONE,
        )
    local = clock.replace(tzinfo=stated_zone(zone))
    if local.utcoffset() != local.replace(fold=1).utcoffset():
        raise InputError(
            f"The clocks of {zone} change at '{text}', so it is not one moment.",
            "Write the offset after it, as in +01:00, or give an offset as the zone (--timezone).",
        )
    return local.astimezone(UTC)


def stated_zone(name: str) -> tzinfo:
    try:
        return zone_named(name)
    except InputError as error:
        raise InputError(error.cause, _GIVE_ZONE) from error


class BookClock:
    """The times down a book's page. A date holds until the next. A heading may give the zone."""

    def __init__(self, columns: Mapping[str, Column], zone: str | None) -> None:
        headings = " ".join(columns[name].heading for name in ("time", "date") if name in columns)
        stated = _HEADING_ZONE.search(headings)
        self._zone = stated[0].replace(" ", "").replace("−", "-") if stated else zone
        self._date = ""
        self._last: datetime | None = None

    def note_date(self, date: str) -> None:
        if date:
            self._date, self._last = date, None

    def time_of(self, date: str, time: str) -> datetime | None:
        self.note_date(date)
        if not time:
            return parse_time(date, self._zone) if ":" in date else None
        if not self._date or ":" not in time[:3]:
            return parse_time(time, self._zone)
        moment = parse_time(f"{self._date} {time}", self._zone)
        if self._last and self._last - moment > timedelta(hours=12):
            raise InputError(
                f"The time {time} seems to be on the next day.", "Give the date on this row."
            )
        self._last = moment
        return moment


def _date(found: re.Match[str]) -> tuple[int, int, int]:
    first, second, third = found["first"], found["second"], found["third"]
    if len(first) == 4 and first.isdigit():
        year, month, day = first, second, third
    elif first.isalpha():
        month, day, year = first, second, third
    elif second.isalpha() or found["mark"] == "." or int(first) > 12 or int(first) == int(second):
        day, month, year = first, second, third
    elif int(second) > 12:
        month, day, year = first, second, third
    else:
        raise InputError(f"In '{found[0]}' the day cannot be told from the month.", _WRITE_AS)
    if not 1800 <= int(year) <= 2200:
        raise ValueError(year)
    number = _MONTHS.index(month[:3].lower()) + 1 if month.isalpha() else int(month)
    return int(year), number, int(day)
