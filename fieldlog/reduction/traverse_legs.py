"""A traverse's stations and legs: the mean sights, in radians and metres, along its route."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean

from fieldlog.errors import InputError
from fieldlog.journal.entries import Traverse
from fieldlog.reduction.legs import leg_differences, rise_between_marks
from fieldlog.reduction.mean_sights import MeanSight, mean_sight
from fieldlog.reduction.results import Differences, Results, SetupResult, SightResult, TaskResult


@dataclass(frozen=True)
class TraverseStation:
    setup: SetupResult
    back: MeanSight | None
    fore: MeanSight

    @property
    def back_direction(self) -> float:
        return (self.back and self.back.direction) or 0.0

    @property
    def fore_direction(self) -> float:
        return self.fore.direction or 0.0


@dataclass(frozen=True)
class Leg:
    """`far` is the station at its end, if that was occupied."""

    near: TraverseStation
    far: TraverseStation | None

    @property
    def name(self) -> str:
        return f"{self.near.setup.entry.station} to {self.near.fore.name}"

    @property
    def back(self) -> MeanSight | None:
        return self.far.back if self.far else None

    def length(self) -> float:
        ends = filter(None, (self.near.fore, self.back))
        if not (measured := [end.distance for end in ends if end.distance is not None]):
            raise InputError(f"The leg from {self.name} has no distance.", "Measure it.")
        return fmean(measured)

    def rise(self, length: float) -> float | None:
        """From mark to mark: the mean of what the two ends give."""
        rises = [
            sign * rise
            for station, mean, sign in ((self.near, self.near.fore, 1), (self.far, self.back, -1))
            if station
            and mean
            and (rise := rise_between_marks(station.setup, mean, length)) is not None
        ]
        return fmean(rises) if rises else None

    def differences(self) -> Differences | None:
        if self.far is None or self.back is None:
            return None
        return leg_differences(self.near.setup, self.near.fore, self.far.setup, self.back)


def legs_of(task: TaskResult | None, traverse: Traverse, results: Results) -> list[Leg]:
    """One from each station. Where it ends on a bearing, the last is only that closing sight."""
    setups = _setups_for(task, traverse, results)
    stations = [_station(setups, task, traverse, n) for n in range(1, len(traverse.route) - 1)]
    return [Leg(*ends) for ends in zip(stations, [*stations[1:], None], strict=True)]


def _setups_for(task: TaskResult | None, traverse: Traverse, results: Results) -> list[SetupResult]:
    if task and traverse.is_observed:
        return task.setups
    live = (setup for setup in results.setups.values() if not setup.void)
    return [setup for setup in live if task is None or setup.number < task.number]


def _station(
    setups: Sequence[SetupResult], task: TaskResult | None, traverse: Traverse, index: int
) -> TraverseStation:
    """The latest setup there that sights both neighbours. A compass needs no back sight."""
    before, name, after = traverse.route[index - 1 : index + 2]
    for setup in reversed(setups):
        if setup.entry.station == name:
            back, fore = _mean_on(before, setup, task), _mean_on(after, setup, task)
            if fore and (back or (traverse.is_compass and index > 1)):
                return TraverseStation(setup, back, fore)
    raise InputError(
        f"No setup on {name} has directions to both {before} and {after}.", "Check the route."
    )


def _mean_on(name: str, setup: SetupResult, task: TaskResult | None) -> MeanSight | None:
    sights = [s for s in setup.sights if s.entry.target == name and _belongs(s, task)]
    mean = mean_sight(sights) if sights else None
    return mean if mean and mean.direction is not None else None


def _belongs(sight: SightResult, task: TaskResult | None) -> bool:
    """Later work from the same setup must not change a closure."""
    is_in_time = task is None or sight.number < task.number or sight.entry.task == task.record.id
    return is_in_time and sight.use != "void" and sight.entry.role in ("detail", "backsight")
