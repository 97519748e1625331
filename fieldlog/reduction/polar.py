"""What a placed setup's sights give: new points, and checks on those already known."""

import math
from itertools import compress

from fieldlog.geodesy.angles import normalise, signed
from fieldlog.geodesy.polar import Position, bearing_between, polar_point
from fieldlog.journal.entries import JointlyAdjustedTask
from fieldlog.reduction.ground_distance import ground_distance, ground_distance_to
from fieldlog.reduction.point_table import PointTable
from fieldlog.reduction.readings import (
    SAME_POINT_TOLERANCE_M,
    MeanSight,
    mean_sight,
    rise_to_mark,
    spread,
)
from fieldlog.reduction.results import Differences, Point, Results, SetupResult, SightResult, Source


class Sighting:
    """Reduces the sights of one setup. Doing it again changes only what has become known."""

    def __init__(self, setup: SetupResult, results: Results, points: PointTable) -> None:
        self._setup = setup
        self._results = results
        self._points = points

    def place(self, result: SightResult) -> None:
        """Where this sight alone puts its target."""
        bearing = self._bearing(result.direction, result.entry.bearing)
        result.bearing = bearing
        result.position = self._position(bearing, result.distance, result.rise)
        reach = self._reach(result.entry.target) if result.distance is None else None
        result.height = self._height(rise_to_mark(result, reach))

    def reduce_all(self) -> None:
        self._setup.sight_warnings = []
        live = [sight for sight in self._setup.sights if sight.use != "void"]
        groups: dict[str, list[SightResult]] = {}
        meaned = [_is_meaned(sight) for sight in live]
        for sight in compress(live, meaned):
            groups.setdefault(sight.entry.target, []).append(sight)
        for sight, is_meaned in zip(live, meaned, strict=True):
            if sight.distance is None and not sight.entry.stands:
                self.place(sight)  # An earlier sight may just have given its target a position.
            if not is_meaned:
                self.reduce_alone(sight)
            elif (group := groups[sight.entry.target])[0] is sight:
                if len(group) > 1 or not self._take_side_shot(sight):
                    self._reduce_target(mean_sight(group))

    def _take_side_shot(self, result: SightResult) -> bool:
        """The short way for most sights: one alone, on a new point. False if it is not such."""
        sight, setup = result.entry, self._setup
        name = sight.target
        if (
            sight.task
            or not result.position
            or name in self._results.points
            or name in setup.backsights
        ):
            return False
        source = Source("polar", result.record.number, setup.assumed)
        self._points.fix(name, result.position, result.height, source, sight.code)
        result.use, result.differences = "new", None
        return True

    def reduce_alone(self, result: SightResult) -> None:
        """A placed sight that is meaned with no other."""
        sight = result.entry
        if sight.stands:
            self._take_recorded(result)
        elif sight.role == "stake":
            result.use = "stake"
            self.reduce_stake(result)
        elif sight.role in ("mark", "sky"):
            result.use = "north"
        elif sight.role == "aid":
            result.use = "aid"
        elif sight.role == "check":
            result.use = "check"
            result.differences = self._recheck(result)
        else:
            self._reduce_target(mean_sight([result]))

    def reduce_stake(self, result: SightResult) -> None:
        if (stake := result.stake) is None:
            return
        stake.compare_with(self._results.points.get(stake.design_name))
        source, code = Source("staked", result.number, self._setup.assumed), result.entry.code
        self._points.fix(stake.entry.name, result.position, result.height, source, code)

    def _reduce_target(self, target: MeanSight) -> None:
        setup, first = self._setup, target.sights[0]
        known = self._known_to_others(target.name, first.number)
        if len(target.sights) == 1:
            position, height = first.position, first.height
        else:
            bearing = self._bearing(target.direction, target.bearing)
            position = self._position(bearing, target.distance, first.rise)
            height = self._height(target.rise_to_mark(self._reach(target.name)))
            self._warn_of_spread(target)
        source = Source("polar", first.number, setup.assumed)
        task = self._results.tasks.get(first.entry.task) if first.entry.task else None
        # A figure begun from this setup is adjusted after it, and has the first word.
        if not (
            task and isinstance(task.entry, JointlyAdjustedTask) and task.number > setup.number
        ):
            self._points.fix(target.name, position, height, source, first.entry.code)
        is_reference = target.name in setup.backsights or target.name in setup.height_marks
        for sight in target.sights:
            sight.differences = self._compare(sight, known, is_reference) if known else None
            if is_reference:
                sight.use = "backsight"
            elif known and (known.position or position is None):
                sight.use = "check"
            elif position or height is not None:
                sight.use = "new"
            else:
                sight.use = "angles" if target.distance is None else "unused"
        if known:
            self._warn_if_far(first, position, height, known)
        for stray in target.strays:
            stray.use, stray.differences = "unused", None
            setup.sight_warnings.append(
                f"Sights {first.number} and {stray.number} are both named {target.name}, but are "
                "not of the same target. The first is kept: rename or void the other."
            )

    def _take_recorded(self, result: SightResult) -> None:
        sight, recorded = result.entry, result.entry.recorded
        if recorded is None:
            return
        result.position, result.height = None, recorded.height
        if recorded.east is not None and recorded.north is not None:
            result.position = Position(recorded.east, recorded.north)
        known = self._known_to_others(sight.target, result.number)
        result.use = "check" if known and known.position else "new"
        source = Source("recorded", result.number)
        self._points.fix(sight.target, result.position, result.height, source, sight.code)
        if known:
            self._warn_if_far(result, result.position, result.height, known)

    def _known_to_others(self, name: str, own_entry: int) -> Point | None:
        """The point, without whatever this very sight gave it."""
        point = self._results.points.get(name)
        if point is None:
            return None
        if point.was_adjusted_after(own_entry) and self._is_first_word(name, own_entry):
            return None
        has_position = point.position_from and point.position_from.entry != own_entry
        has_height = point.height_from and point.height_from.entry != own_entry
        if not has_position and not has_height:
            return None
        east, north = (point.east, point.north) if has_position else (None, None)
        return Point(name, east, north, point.height if has_height else None)

    def _is_first_word(self, name: str, entry: int) -> bool:
        """Whether nothing before this sight could have placed the point."""
        first = self._results.names.sighted[name][0]
        earlier = (s for s in self._results.setups.values() if s.number < entry and not s.void)
        is_backsight = name in self._setup.backsights or name in self._setup.height_marks
        return (
            first.number == entry
            and not is_backsight
            and all(s.entry.station != name for s in earlier)
        )

    def _compare(self, result: SightResult, known: Point | None, is_reference: bool) -> Differences:
        """A backsight cannot check what was taken from it alone."""
        setup, name = self._setup, result.entry.target
        direction = distance = height = None
        length = result.distance
        if known and known.position and setup.position:
            length = ground_distance(setup, known.position, known.height, self._results)
            is_stated = setup.entry.orientation == "bearing" or setup.is_astronomic
            is_sole = setup.backsights == [name] and not is_stated
            if result.bearing is not None and not (is_reference and is_sole):
                direction = signed(result.bearing - bearing_between(setup.position, known.position))
            if result.distance is not None and length is not None:
                distance = result.distance - length
        if known and known.height is not None and result.height is not None:
            if not (is_reference and setup.height_marks == [name]):
                height = result.height - known.height
        return Differences(direction, distance, height, length)

    def _recheck(self, result: SightResult) -> Differences:
        setup, name = self._setup.entry, result.entry.target
        found = self._compare(result, self._results.points.get(name), is_reference=False)
        stated = (
            setup.bearing if setup.orientation == "bearing" and name == setup.backsight else None
        )
        if (is_astronomic := self._setup.is_astronomic) or found.direction is None:
            # The mark need not be a known point: its first sight is what the circle is checked by.
            first = (
                s
                for s in self._setup.checks
                if s.entry.target == name
                if s.use == "backsight" or (is_astronomic and s.entry.role == "backsight")
            )
            stated = next((sight.bearing for sight in first), stated)
        if stated is None or result.bearing is None:
            return found
        drift = signed(result.bearing - stated)
        return Differences(drift, found.distance, found.height, found.length)

    def _bearing(self, direction: float | None, observed: float | None) -> float | None:
        if direction is None or self._setup.orientation is None:
            return observed
        return normalise(direction + self._setup.orientation)

    def _position(
        self, bearing: float | None, distance: float | None, rise: float | None
    ) -> Position | None:
        station, ground = self._setup.position, self._results.scale_model
        if station is None or bearing is None or distance is None:
            return None
        if ground.grid or ground.scale_factor:
            middle = polar_point(station, bearing, distance / 2)
            distance *= ground.scale(middle, self._height((rise or 0.0) / 2))
        return polar_point(station, bearing, distance)

    def _height(self, rise: float | None) -> float | None:
        axis = self._setup.axis_height
        return None if axis is None or rise is None else axis + rise

    def _reach(self, name: str) -> float | None:
        return ground_distance_to(self._setup, name, self._results)

    def _warn_of_spread(self, target: MeanSight) -> None:
        settings = self._results.settings
        allowed = settings.tolerances.check_distance + settings.tolerances.check_height
        allowed += settings.tolerances.check_direction * (target.distance or 0)
        if (apart := spread(target)) > allowed:
            self._setup.sight_warnings.append(
                f"The sights on {target.name} are {settings.units.with_unit(apart)} apart, and "
                "are meaned. Void the wrong one."
            )

    def _warn_if_far(
        self, result: SightResult, position: Position | None, height: float | None, known: Point
    ) -> None:
        """A sight that places a point is shown as no check, so there the height is compared."""
        if position is None:
            return
        if known.position:
            apart, where = math.dist(position, known.position), "from where the job has it"
        elif height is not None and known.height is not None:
            apart = abs(height - known.height)
            where = f"{'above' if height > known.height else 'below'} the height that the job has"
        else:
            return
        if apart > SAME_POINT_TOLERANCE_M:
            self._setup.sight_warnings.append(
                f"Sight {result.number} puts {known.name} "
                f"{self._results.settings.units.with_unit(apart)} {where}. "
                "The earlier coordinates stand: if it is another point, rename it."
            )


def _is_meaned(result: SightResult) -> bool:
    return result.entry.role in ("detail", "backsight", "benchmark") and not result.entry.stands
