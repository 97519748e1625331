"""Where a setup is, how high, and which way it faces."""

from fieldlog.adjustment.diagnostics.words import suspect_in_words
from fieldlog.geodesy.polar import Position
from fieldlog.reduction.orientation import find_axis_height, orient, reference_targets
from fieldlog.reduction.point_table import PointTable
from fieldlog.reduction.resection import resect
from fieldlog.reduction.results import Results, SetupResult, Source


class Placing:
    def __init__(self, results: Results, points: PointTable) -> None:
        self._results = results
        self._points = points

    def place(self, setup: SetupResult) -> bool:
        """Find what the setup still lacks. True if anything was found."""
        had = setup.position, setup.orientation, setup.axis_height
        self._take_station(setup)
        if setup.position is None:
            self._resect(setup)
        if setup.orientation is None and setup.position is not None:
            orient(setup, reference_targets(setup), self._results)
        setup.assumed |= any(self.is_assumed(name) for name in setup.backsights)
        if setup.axis_height is None:
            find_axis_height(setup, self._results)
            self._give_station_height(setup)
        return had != (setup.position, setup.orientation, setup.axis_height)

    def is_assumed(self, name: str | None) -> bool:
        point = self._results.points.get(name or "")
        return bool(point and point.position_from and point.position_from.assumed)

    def _take_station(self, setup: SetupResult) -> None:
        entry = setup.entry
        position = self._results.position_of(entry.station)
        height = self._results.height_of(entry.station)
        if entry.stands and (recorded := entry.recorded):
            height = recorded.height
            if recorded.east is not None and recorded.north is not None:
                position = Position(recorded.east, recorded.north)
        if setup.position is None and position is not None:
            setup.position, setup.solution = position, None
            setup.assumed |= not entry.stands and self.is_assumed(entry.station)
        has_benchmark = any(sight.entry.role == "benchmark" for sight in setup.checks)
        if setup.axis_height is None and height is not None and not has_benchmark:
            setup.height = height
            if entry.instrument_height is not None:
                setup.axis_height = height + entry.instrument_height

    def _resect(self, setup: SetupResult) -> None:
        if (found := resect(setup, self._results)) is None:
            return
        fix, name = setup.solution, setup.name_in_solution = found
        if (
            not fix.adjustment
            or not (station := fix.adjustment.points.get(name))
            or not station.position
        ):
            return
        results, units = self._results, self._results.settings.units
        setup.position = station.position
        sighted = dict.fromkeys(results.sights[number].entry.target for number in fix.sights)
        if orientation := fix.adjustment.orientations.get(setup.number):
            setup.orientation = orientation.value
            setup.backsights = [target for target in sighted if results.position_of(target)]
        left_out = " It is left out." if fix.adjustment.suspects_left_out else ""
        said = (suspect_in_words(suspect, units) + left_out for suspect in fix.adjustment.suspects)
        setup.station_warnings += dict.fromkeys(said)
        setup.station_warnings += fix.adjustment.warnings
        setup.assumed |= any(self.is_assumed(target) for target in sighted)
        if setup.entry.station is not None:
            source = Source("resected", setup.number, setup.assumed, fix)
            self._points.fix(setup.entry.station, setup.position, None, source)

    def _give_station_height(self, setup: SetupResult) -> None:
        entry = setup.entry
        if setup.axis_height is not None and entry.instrument_height is not None:
            setup.height = setup.axis_height - entry.instrument_height
            if entry.station is not None:
                source = Source("trigonometric", setup.number, setup.assumed)
                self._points.fix(entry.station, None, setup.height, source)
