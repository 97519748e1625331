"""How the pole must move to reach a design point."""

import math
from dataclasses import dataclass

from fieldlog.geodesy.polar import Position, bearing_between


@dataclass(frozen=True)
class Move:
    """As the pole's holder sees it, facing the instrument. Negative is toward, right and cut."""

    away: float
    left: float
    fill: float | None

    @property
    def length(self) -> float:
        return math.hypot(self.away, self.left)

    @property
    def parts(self) -> list[tuple[str, float]]:
        """Each as a word and a positive length."""
        named = (
            ("away", "toward", self.away),
            ("left", "right", self.left),
            ("fill", "cut", self.fill),
        )
        return [
            (on if size >= 0 else off, abs(size)) for on, off, size in named if size is not None
        ]


def move_to(station: Position, pole: Position, design: Position, fill: float | None) -> Move:
    sight = bearing_between(station, pole)
    east, north = design.east - pole.east, design.north - pole.north
    return Move(
        away=east * math.sin(sight) + north * math.cos(sight),
        left=east * math.cos(sight) - north * math.sin(sight),
        fill=fill,
    )
