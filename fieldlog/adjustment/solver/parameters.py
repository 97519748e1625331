"""Lay out all coordinates (metres) and orientations (radians) in one vector; mark the unknowns."""

from collections.abc import Hashable

import numpy as np

from fieldlog.adjustment.network import Level, of_kind
from fieldlog.adjustment.solvable_part import SolvablePart
from fieldlog.adjustment.solver.arrays import Floats, Indices

BLANK = 0  # A slot that stays zero, for what an observation does not depend on.


class Parameters:
    """`east`, `level` and `orientation` give slots in the vector; a north follows its east.

    `unknown` lists the slots to be solved, point by point, and `groups` the point of each.
    `column` is the reverse, with the number of unknowns standing for any other slot.
    """

    def __init__(self, part: SolvablePart) -> None:
        self.names = list(part.nodes)
        self.east: dict[str, int] = {}
        self.level: dict[Level, int] = {}
        self.orientation: dict[tuple[str, Hashable], int] = {}
        self._values = [0.0]
        self._owners: list[tuple[int, int]] = []
        self._datum: list[int] = []
        self._numbers = {name: number for number, name in enumerate(self.names)}
        for name, position in part.positions.items():
            role = part.nodes[name].position_role
            self.east[name] = self._add(name, position.imag, role)
            self._add(name, position.real, role)
        for level, height in part.heights.values.items():
            name = level if isinstance(level, str) else level[0]
            role = part.nodes[name].height_role if level == name else "free"
            if not part.heights.is_tied(level):
                role = "fixed" if part.heights.roots[level] == level else "free"
            self.level[level] = self._add(name, height, role)
        directions = of_kind(part.observations, {"direction"})
        for key in dict.fromkeys((o.station, o.setup) for o in directions):
            self.orientation[key] = self._add(key[0], 0.0, "free")
        self.start: Floats = np.array(self._values)
        owners = np.array(sorted(self._owners), dtype=np.intp).reshape(-1, 2)
        self.groups: Indices = owners[:, 0]
        self.unknown: Indices = owners[:, 1]
        self.count = len(owners)
        self.column: Indices = np.full(len(self.start), self.count)
        self.column[self.unknown] = np.arange(self.count)
        self.datum_columns: Indices = self.column[self._datum]
        self.east_columns = self._columns(list(self.east.values()))
        self.level_columns = self._columns(list(self.level.values()))
        self.orientation_columns = self._columns(list(self.orientation.values()))

    def names_of(self, columns: Indices) -> list[str]:
        return list(dict.fromkeys(self.names[group] for group in self.groups[columns].tolist()))

    def side_gradient(self, start: str, end: str, by_east: float, by_north: float) -> Floats:
        """By unknown, of a quantity with these derivatives by the end's offset from the start."""
        slots = [self.east[name] + axis for name in (start, end) for axis in (0, 1)]
        gradient = np.zeros(self.count + 1)
        gradient[self.column[slots]] = -by_east, -by_north, by_east, by_north
        return gradient[:-1]

    def _add(self, name: str, value: float, role: str) -> int:
        slot = len(self._values)
        self._values.append(value)
        if role != "fixed":
            self._owners.append((self._numbers[name], slot))
        if role == "datum":
            self._datum.append(slot)
        return slot

    def _columns(self, slots: list[int]) -> Indices:
        columns: Indices = self.column[slots]
        return columns[columns < self.count]
