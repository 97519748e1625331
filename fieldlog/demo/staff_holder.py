"""Where the demo's crew stands the level and holds the staff, in the simulated world."""

import math
from dataclasses import replace

from fieldlog.demo import site
from fieldlog.field.staff import StaffTarget
from fieldlog.reduction.results import LevelRun
from simulators import Position, World

_LEVEL_HEIGHT_M = 1.55
_STRIDE_M, _TURN_RAD = 55.0, math.tau / 5  # Five setups walk a ring, back to the start.


class StaffHolder:
    def __init__(self, world: World, truth: dict[str, Position]) -> None:
        self._world, self._truth = world, truth
        self._turning_points: dict[tuple[str, str], Position] = {}
        self._standing: tuple[str, int] | None = None
        self._level = site.CONTROL["ST1"]

    def foot_for(self, target: StaffTarget) -> Position:
        """Moves the level if this is a new setup, and finds where the staff stands."""
        back = self._place(target, target.back, self._level, 0.0)
        if self._standing != (target.line, target.setup):
            self._standing = target.line, target.setup
            fore = self._place(target, target.fore, back, _STRIDE_M)
            share = 1.06 if target.is_beside_fore else 0.52
            self._level = site.ground(
                back.east + share * (fore.east - back.east),
                back.north + share * (fore.north - back.north) + 1.0,
            )
            self._world.set_up(self._level, _LEVEL_HEIGHT_M)
        if target.role != "intermediate":
            return self._place(target, target.point, back, _STRIDE_M)
        peg = site.ground(self._level.east + 6, self._level.north - 4)
        if target.design_height is not None and target.point in self._truth:
            # Told to go up or down, the holder takes out most of the difference.
            peg = self._truth[target.point]
            self._truth[target.point] = replace(
                peg, height=peg.height + 0.97 * (target.design_height - peg.height)
            )
        return self._truth.setdefault(
            target.point, replace(peg, height=peg.height + 3.2 * target.inverted)
        )

    def resume(self, line: LevelRun) -> None:
        """Find the turning points of a line again, by walking it as before."""
        for setup in line.complete:
            back, fore = setup.point("back") or "", setup.point("fore") or ""
            self.foot_for(StaffTarget(line.record.id, setup.number, "fore", fore, back, fore))
        self._standing = None

    def _place(self, target: StaffTarget, name: str, beside: Position, away: float) -> Position:
        new = site.ground_toward(beside, target.setup * _TURN_RAD, away)
        if name.startswith("TP") or name in ("A", "B"):
            return self._turning_points.setdefault((target.line, name), new)
        return self._truth.setdefault(name, new)
