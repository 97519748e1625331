"""Compute how far the pole must move (metres) from where it was sighted to a design point."""

import math
from dataclasses import dataclass
from typing import Literal

from fieldlog.geodesy.centreline_elements import along_and_across
from fieldlog.geodesy.polar import Position, bearing_between

View = Literal["pole", "instrument", "north"]


@dataclass(frozen=True)
class Move:
    """As the pole's holder sees it, facing the instrument. Negative is toward, right and cut.

    `away` is None while only the line has been sighted. `bearing` is from the instrument.
    """

    away: float | None
    left: float
    fill: float | None
    bearing: float = 0.0

    @property
    def length(self) -> float:
        return math.hypot(self.away or 0.0, self.left)

    def parts(self, view: View = "pole") -> list[tuple[str, float]]:
        """Each as a word and a positive length."""
        named = [("away", "toward", self.away), ("left", "right", self.left)]
        if view == "north" and self.away is not None:
            sin, cos = math.sin(self.bearing), math.cos(self.bearing)
            named = [
                ("north", "south", self.away * cos - self.left * sin),
                ("east", "west", self.away * sin + self.left * cos),
            ]
        elif view == "instrument":
            named[1] = "right", "left", self.left
        named.append(("fill", "cut", self.fill))
        return [
            (on if size >= 0 else off, abs(size)) for on, off, size in named if size is not None
        ]


def move_to(station: Position, pole: Position, design: Position, fill: float | None) -> Move:
    sight = bearing_between(station, pole)
    away, left = along_and_across(pole, sight, design)
    return Move(away, left, fill, sight)


def move_onto_line(station: Position, sight: float, design: Position) -> Move:
    """For a pole at about the design's distance, when only its direction has been read."""
    ahead, left = along_and_across(station, sight, design)
    if ahead < 0:
        # Behind the telescope the offset shrinks again, and would pass for being on line.
        left = math.copysign(math.hypot(ahead, left) - ahead, left)
    return Move(None, left, None, sight)
