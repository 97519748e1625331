"""What a preanalysis gives (metres, radians), with a fixed base's error. Loads without numpy."""

import math
from dataclasses import dataclass, replace

from fieldlog.adjustment.network import Observation
from fieldlog.adjustment.results import AdjustedPoint, Side
from fieldlog.errors import InputError
from fieldlog.geodesy.polar import distance_between


@dataclass(frozen=True)
class Sharing:
    """One way to spend the effort. `weights` are in sets, in the order of `Preanalysis.angles`.

    `sigma` is that of the side's length. `unchecked` counts the angles that are measured, but in
    which a blunder would not show.
    """

    weights: tuple[float, ...]
    sigma: float
    redundancy: int
    unchecked: int


@dataclass(frozen=True)
class Preanalysis:
    """`side` and `points` are as designed, and `angles` the angles and directions that share.

    `set_sigma` belongs to a weight of 1. `optimal` is None if there are no angles or too many,
    and `whole` also if no `pointings` were given.
    """

    side: Side
    points: dict[str, AdjustedPoint]
    angles: tuple[Observation, ...]
    pointings: int | None
    minimum: float
    set_sigma: float | None
    given: Sharing
    warnings: list[str]
    optimal: Sharing | None = None
    whole: Sharing | None = None

    def one_in(self, sharing: Sharing) -> float:
        return self.side.length / sharing.sigma


def with_fixed_base(analysis: Preanalysis, start: str, end: str, base_sigma: float) -> Preanalysis:
    """A fixed base passes its relative error on to the side. No sharing can lessen that."""
    ends, side = [], analysis.side
    for name in (start, end):
        point = analysis.points.get(name)
        if point is None or point.position is None or point.position_role != "fixed":
            raise InputError(
                f"{name} is not a fixed point, so {start} to {end} is not a fixed base.",
                "Name two fixed points. A base measured within the design is counted already.",
            )
        ends.append(point.position)
    if not (base_length := distance_between(*ends)):
        raise InputError("The base has no length.", "Name its two ends.")
    check_base_sigma(base_sigma)
    carried = side.length / base_length * base_sigma

    def widened(sharing: Sharing) -> Sharing:
        return replace(sharing, sigma=math.hypot(sharing.sigma, carried))

    return replace(
        analysis,
        side=replace(side, sigma_length=math.hypot(side.sigma_length, carried)),
        given=widened(analysis.given),
        optimal=analysis.optimal and widened(analysis.optimal),
        whole=analysis.whole and widened(analysis.whole),
    )


def check_base_sigma(sigma: float) -> None:
    if not 0 <= sigma < math.inf:
        raise InputError("The base's standard deviation must be zero or more.", "Correct it.")
