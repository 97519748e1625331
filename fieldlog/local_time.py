"""Time zones by name or offset, for showing the journal's UTC times as local ones."""

import re
from datetime import datetime, timedelta, timezone, tzinfo
from functools import cache, lru_cache
from zoneinfo import ZoneInfo

from fieldlog.errors import InputError

OFFSET = r"(?:UTC|GMT)?(?:(?P<sign>[+-])(?P<hours>[01]?\d)(?::?(?P<minutes>[0-5]\d))?)?"


@cache
def zone_named(name: str) -> tzinfo:
    """A zone from its name, such as Europe/Vienna, or from an offset, such as +01:00."""
    name = name.strip()
    if name and (match := re.fullmatch(f"Z|{OFFSET}", name, re.IGNORECASE)):
        offset = timedelta(hours=int(match["hours"] or 0), minutes=int(match["minutes"] or 0))
        return timezone(-offset if match["sign"] == "-" else offset)
    try:
        return ZoneInfo(name)
    except (KeyError, ValueError, OSError) as error:
        raise InputError(
            f"'{name}' is not a time zone.",
            "Give a name such as Europe/Vienna or UTC, or an offset such as +01:00.",
        ) from error


def computer_zone() -> str:
    import tzlocal

    try:
        return tzlocal.get_localzone_name() or "UTC"
    except (LookupError, ValueError, OSError):
        return "UTC"


def stamp(time: datetime) -> str:
    """In ISO 8601. Cached, because all of an import's entries have one time."""
    return _stamp(time, time.tzinfo)


@lru_cache(maxsize=1)
def _stamp(time: datetime, _zone: tzinfo | None) -> str:
    return time.isoformat()
