"""What each sight of a solved setup is used for: a new point, a backsight, a check or a peg."""

import math

from fieldlog.geodesy.polar import Position
from fieldlog.journal.entries import JointlyAdjustedTask
from fieldlog.reduction.differences import check_differences, differences_from, independent_of
from fieldlog.reduction.mean_sights import MeanSight, by_target, mean_sight, spread
from fieldlog.reduction.point_table import PointTable
from fieldlog.reduction.polar import place_mean, place_sight
from fieldlog.reduction.results import Method, Point, Results, SetupResult, SightResult, Source, Use
from fieldlog.reduction.tolerances import SAME_POINT_TOLERANCE_M
from fieldlog.reduction.warnings import SurveyWarning, WarningKind

_USES: dict[str, Use] = {
    "stake": "stake",
    "mark": "north",
    "sky": "north",
    "aid": "aid",
    "check": "check",
}


class SetupSights:
    """Reducing them again changes only what has become known since."""

    def __init__(self, setup: SetupResult, results: Results, points: PointTable) -> None:
        self._setup, self._results, self._points = setup, results, points

    def reduce_all(self) -> None:
        self._setup.sight_warnings = []
        live = [sight for sight in self._setup.sights if sight.use != "void"]
        meaned = by_target(filter(_is_meaned, live))
        for sight in live:
            if sight.distance is None and not sight.entry.stands:
                # An earlier sight may just have given its target a position.
                place_sight(sight, self._setup, self._results)
            if not _is_meaned(sight):
                self.reduce_alone(sight)
            elif (group := meaned[sight.entry.target])[0] is sight:
                if len(group) > 1 or not self._take_side_shot(sight):
                    self._reduce_mean(mean_sight(group))

    def reduce_alone(self, sight: SightResult) -> None:
        """A placed sight that is meaned with no other."""
        if _is_meaned(sight):
            self._reduce_mean(mean_sight([sight]))
        elif sight.entry.stands:
            self._take_recorded(sight)
        else:
            sight.use = _USES[sight.entry.role]
            if sight.use == "check":
                sight.differences = check_differences(sight, self._setup, self._results)
            elif sight.use == "stake" and (stake := sight.stake):
                self._set_point(stake.entry.name, sight, "staked", self._setup.assumed)

    def _set_point(self, name: str, sight: SightResult, method: Method, assumed: bool) -> None:
        source = Source(method, sight.record.number, assumed)
        self._points.set_if_unknown(name, sight.position, sight.height, source, sight.entry.code)

    def _take_side_shot(self, sight: SightResult) -> bool:
        """The short way for most sights: one alone, on a new point. False if it is not such."""
        name = sight.entry.target
        is_new = name not in self._results.points and name not in self._setup.backsights
        if sight.entry.task or not sight.position or not is_new:
            return False
        self._set_point(name, sight, "polar", self._setup.assumed)
        sight.use, sight.differences = "new", None
        return True

    def _take_recorded(self, sight: SightResult) -> None:
        if (recorded := sight.entry.recorded) is None:
            return
        sight.position, sight.height = recorded.position, recorded.height
        known = self._known_without(sight)
        sight.use = "check" if known and known.position else "new"
        self._set_point(sight.entry.target, sight, "recorded", assumed=False)
        if known:
            self._warn_if_far(sight, sight.position, sight.height, known)

    def _reduce_mean(self, mean: MeanSight) -> None:
        setup, first = self._setup, mean.sights[0]
        known = self._known_without(first)
        position, height = place_mean(mean, setup, self._results)
        if len(mean.sights) > 1:
            self._warn_of_spread(mean)
        if not self._awaits_joint_adjustment(first):
            source = Source("polar", first.number, setup.assumed)
            self._points.set_if_unknown(mean.name, position, height, source, first.entry.code)
        for sight in mean.sights:
            sight.use, sight.differences = self._use_of(mean, known, position, height), None
            if known:
                differences = differences_from(known, sight, setup, self._results)
                sight.differences = independent_of(setup, mean.name, differences)
        if known:
            self._warn_if_far(first, position, height, known)
        for stray in mean.strays:
            stray.use, stray.differences = "unused", None
            self._warn(WarningKind.NAME_USED_TWICE, first.number, stray.number, mean.name)

    def _awaits_joint_adjustment(self, sight: SightResult) -> bool:
        """Such a task begun from this setup is adjusted after it, and has the first word."""
        task = self._results.tasks.get(sight.entry.task or "")
        return bool(
            task
            and isinstance(task.entry, JointlyAdjustedTask)
            and task.number > self._setup.number
        )

    def _use_of(
        self, mean: MeanSight, known: Point | None, position: Position | None, height: float | None
    ) -> Use:
        if self._setup.is_placed_by(mean.name):
            return "backsight"
        if known and (known.position or position is None):
            return "check"
        if position or height is not None:
            return "new"
        return "angles" if mean.distance is None else "unused"

    def _known_without(self, sight: SightResult) -> Point | None:
        """Its target, without whatever this very sight gave it."""
        point = self._results.point(sight.entry.target)
        if point.was_adjusted_after(sight.number) and self._is_first_determination(sight):
            return None
        has_position, has_height = (
            source is not None and source.entry != sight.number
            for source in (point.position_from, point.height_from)
        )
        if not has_position and not has_height:
            return None
        east, north = (point.east, point.north) if has_position else (None, None)
        return Point(point.name, east, north, point.height if has_height else None)

    def _is_first_determination(self, sight: SightResult) -> bool:
        name, names = sight.entry.target, self._results.names
        return (
            names.sighted[name][0] is sight
            and not self._setup.is_placed_by(name)
            and all(setup.number > sight.number for setup in names.stations.get(name, [])[:1])
        )

    def _warn(self, kind: WarningKind, *subjects: object, figure: float = 0.0) -> None:
        self._setup.sight_warnings.append(SurveyWarning(kind, subjects, figure))

    def _warn_of_spread(self, mean: MeanSight) -> None:
        limits = self._results.settings.tolerances
        allowed = limits.check_distance + limits.check_height
        allowed += limits.check_direction * (mean.distance or 0)
        if (apart := spread(mean)) > allowed:
            self._warn(WarningKind.SIGHTS_APART, mean.name, figure=apart)

    def _warn_if_far(
        self, sight: SightResult, position: Position | None, height: float | None, known: Point
    ) -> None:
        """A sight that places a point is shown as no check, so there the height is compared."""
        if position and known.position:
            kind, off = WarningKind.OFF_POSITION, math.dist(position, known.position)
        elif position and height is not None and known.height is not None:
            kind, off = WarningKind.OFF_HEIGHT, height - known.height
        else:
            return
        if abs(off) > SAME_POINT_TOLERANCE_M:
            self._warn(kind, sight.number, known.name, figure=off)


def _is_meaned(sight: SightResult) -> bool:
    return sight.entry.role not in _USES and not sight.entry.stands
