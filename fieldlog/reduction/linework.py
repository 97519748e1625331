"""Polylines from codes: `kerb start` begins one, `kerb` adds, and `end` or `close` ends it."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from fieldlog.reduction.results import Point

MARKERS = ("start", "end", "close")


@dataclass
class Polyline:
    code: str
    points: list[Point] = field(default_factory=list)
    is_closed: bool = False


def split_code(code: str) -> tuple[str, str]:
    """The code itself, and its marker if it has one."""
    base, _, last = code.strip().rpartition(" ")
    return (base.strip(), last.lower()) if base and last.lower() in MARKERS else (code.strip(), "")


def polylines(points: Iterable[Point]) -> list[Polyline]:
    """`points` are in the order in which they were shot. Several lines may be open at once."""
    lines, running = [], dict[str, Polyline]()
    for point in points:
        if not point.code or point.east is None or point.method == "staked":
            continue
        code, marker = split_code(point.code)
        key = code.casefold()
        if marker == "start":
            running[key] = Polyline(code)
            lines.append(running[key])
        if line := running.get(key):
            line.points.append(point)
            if marker in ("end", "close"):
                running.pop(key).is_closed = marker == "close"
    return [line for line in lines if len(line.points) > 1]
