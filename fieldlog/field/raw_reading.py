"""What a routine asks to have sighted, and what comes back."""

import math
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Literal, Protocol

from drivers import Reading, Transfer
from fieldlog.errors import InputError
from fieldlog.field.staff import StaffTarget
from fieldlog.geodesy.polar import Position
from fieldlog.geodesy.stakeout import Move
from fieldlog.geodesy.units import Units
from fieldlog.journal.entries import Pole, Role, Setup
from fieldlog.journal.records import Chunk
from fieldlog.reduction.results import Point

_TYPED_LABELS = ("Hz", "V", "SD", "HD")


@dataclass(frozen=True)
class SkyTarget:
    """`time` is that of the key press."""

    time: datetime
    limb: str = ""
    is_finder: bool = False


@dataclass(frozen=True)
class Target:
    """`point` is where the job has the target. `move` is what the pole was last told."""

    name: str
    role: Role
    angles_only: bool = False
    face: int = 1
    point: Point | None = None
    hz: float | None = None
    zenith: float | None = None
    move: Move | None = None
    # A target that is not the pole has its own height, which may be unknown.
    has_own_height: bool = False
    target_height: float | None = None
    sky: SkyTarget | None = None
    staff: StaffTarget | None = None
    place: Position | None = None  # Where the pole is sent, if not to a point.
    hidden: Literal["beside", "above"] | None = None  # From the prism that was last sighted.
    is_magnetic: bool = False

    def at_height(self, height: float | None) -> "Target":
        return replace(self, has_own_height=True, target_height=height)

    def height_on(self, pole: Pole | None) -> float | None:
        return self.target_height if self.has_own_height or pole is None else pole.height


@dataclass(frozen=True)
class RawReading:
    """A reading with its evidence: the bytes that carried it, or the words that were typed."""

    reading: Reading
    instrument: str
    wire: tuple[Chunk, ...] = ()
    text: str = ""
    is_taped: bool = False

    def with_tape(self, distance: float) -> "RawReading":
        taped = replace(self.reading, slope_distance=None, horizontal_distance=distance)
        return replace(self, reading=taped, is_taped=True)


class Crew(Protocol):
    """Whoever carries the tripod and the pole. People read the screen; the demo's crew is told."""

    def set_up(self, setup: Setup, station: Point | None) -> None: ...

    def present(self, target: Target, pole: Pole | None) -> None: ...

    def hold_staff(self, target: StaffTarget) -> None: ...

    def read_wires(self, target: StaffTarget) -> tuple[float, ...]: ...

    def read_display(self, target: Target, pole: Pole | None) -> Reading: ...


def to_chunks(wire: tuple[Transfer, ...]) -> tuple[Chunk, ...]:
    return tuple(Chunk(round(t.time, 4), t.direction, t.data.decode("latin-1")) for t in wire)


def to_transfers(wire: tuple[Chunk, ...]) -> list[Transfer]:
    return [Transfer(c.time, c.direction, c.data.encode("latin-1", "replace")) for c in wire]


def typed_reading(
    units: Units, hz: str, zenith: str = "", slope: str = "", level: str = ""
) -> RawReading:
    """A reading typed from a theodolite's circles, with a slope or a horizontal distance."""
    typed = zip(_TYPED_LABELS, (hz, zenith, slope, level), strict=True)
    text = "; ".join(f"{label} {value.strip()}" for label, value in typed if value.strip())
    reading = Reading(
        parse_circle(hz, units),
        parse_zenith(zenith, units) if zenith.strip() else None,
        parse_distance(slope, units) if slope.strip() else None,
        parse_distance(level, units) if level.strip() else None,
    )
    if reading.slope_distance is not None and reading.horizontal_distance is not None:
        raise InputError("Both distances are given.", "Type the one that was measured.")
    if reading.slope_distance is not None and reading.zenith is None:
        raise InputError("A slope distance needs a zenith angle.", "Type it, or a horizontal one.")
    return RawReading(reading, "manual", text=text)


def as_typed(reading: Reading, units: Units) -> tuple[str, str, str]:
    """A reading as someone would copy it from a display."""
    zenith = "" if reading.zenith is None else units.angle(reading.zenith)
    slope = "" if reading.slope_distance is None else units.length(reading.slope_distance)
    return units.angle(reading.hz), zenith, slope


def retyped(text: str, units: Units) -> Reading:
    """The reading again, from the words that `typed_reading` kept."""
    typed = dict(part.partition(" ")[::2] for part in text.split("; "))
    return typed_reading(units, *(typed.get(label, "") for label in _TYPED_LABELS)).reading


def parse_circle(text: str, units: Units) -> float:
    angle = units.parse_angle(text)
    if not 0 <= angle <= math.tau + 1e-12:
        raise InputError(f"'{text.strip()}' is not on the circle.", "Check the reading.")
    return angle % math.tau


def parse_zenith(text: str, units: Units) -> float:
    zenith = parse_circle(text, units)
    if abs(math.sin(zenith)) < 1e-9:
        raise InputError(
            "That zenith angle is plumb.",
            f"Zero is straight up, and a level sight reads {units.angle(math.pi / 2)}.",
        )
    return zenith


def parse_distance(text: str, units: Units) -> float:
    distance = units.parse_length(text)
    if not 0 < distance < 100_000:
        raise InputError(
            f"A distance cannot be {text.strip()}.", "Leave it empty if none was measured."
        )
    return distance
