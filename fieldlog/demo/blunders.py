"""The blunders that the demo's crew can make in one setup, in metres and radians.

Each is made on the ground, so the job holds only what an honest operator would have booked.
"""

import math
from dataclasses import dataclass, field

from fieldlog.demo import site
from fieldlog.demo.blunder_kinds import BlunderKind
from fieldlog.field.raw_reading import Target
from simulators import Position

_TAPE_MISREAD_M = 0.100
_OTHER_PRISM_M = 0.030  # As a prism of 0 is to one of -30.
_KNOCK_RAD = math.radians(5 / 60)
_SHOTS_BEFORE_KNOCK = 2


@dataclass
class Blunder:
    """With no `kind`, the crew makes none."""

    kind: BlunderKind | None = None
    _mistaken: dict[str, Position] = field(default_factory=dict)
    _prism_constant: float | None = None
    _shots: int = 0

    def instrument_height(self, booked: float) -> float:
        return booked + _TAPE_MISREAD_M if self.kind == "instrument-height" else booked

    def prism_constant(self, booked: float) -> float:
        """The wrong prism stays on the pole, even when the booking has been put right."""
        if self.kind == "prism" and self._prism_constant is None:
            self._prism_constant = booked + _OTHER_PRISM_M
        return booked if self._prism_constant is None else self._prism_constant

    def mark_taken_for(self, target: Target, mark: Position, station: Position) -> Position:
        """The first backsight is confused with the control point that is most nearly as far."""
        if self.kind == "backsight" and target.role == "backsight" and not self._mistaken:
            others = (other for other in site.CONTROL.values() if other not in (mark, station))
            length = _apart(station, mark)
            self._mistaken[target.name] = min(
                others, key=lambda other: abs(_apart(station, other) - length)
            )
        return self._mistaken.get(target.name, mark)

    def knock_before(self, target: Target) -> float:
        """How far the tripod is twisted before this sight."""
        if self.kind != "tripod" or target.role not in ("detail", "stake"):
            return 0.0
        self._shots += 1
        return _KNOCK_RAD if self._shots == _SHOTS_BEFORE_KNOCK + 1 else 0.0


def _apart(one: Position, other: Position) -> float:
    return math.hypot(one.east - other.east, one.north - other.north)
