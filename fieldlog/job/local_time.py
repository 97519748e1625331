"""Time zones. The journal is in UTC, and people's days are not."""

from datetime import UTC, timedelta, timezone, tzinfo
from re import fullmatch
from zoneinfo import ZoneInfo

from fieldlog.errors import InputError


def zone_named(name: str) -> tzinfo:
    """`Europe/Belgrade`, `UTC`, or an offset such as `+02:00`."""
    name = name.strip()
    if name.upper() in ("UTC", "Z"):
        return UTC
    if match := fullmatch(r"(?i:UTC)?([+-])(0?\d|1[0-4])(?::?([0-5]\d))?", name):
        offset = timedelta(hours=int(match[2]), minutes=int(match[3] or 0))
        return timezone(-offset if match[1] == "-" else offset)
    try:
        return ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        raise InputError(
            f"There is no time zone '{name}'.",
            "Give a name such as Europe/Belgrade, or an offset such as +02:00.",
        ) from None


def computer_zone() -> str:
    import tzlocal

    try:
        return tzlocal.get_localzone_name() or "UTC"
    except (LookupError, ValueError, OSError):
        return "UTC"
