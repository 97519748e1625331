"""A crew that sets up, aims and walks the pole as told, and never quite exactly."""

import math
import random
from dataclasses import replace

from drivers import Reading
from fieldlog.demo import site
from fieldlog.demo.staff_holder import StaffHolder
from fieldlog.field.raw_reading import Target
from fieldlog.field.staff import StaffTarget
from fieldlog.geodesy.heights import REFRACTION, rise_over
from fieldlog.geodesy.polar import face_one_zenith, polar_point
from fieldlog.geodesy.stakeout import Move
from fieldlog.journal.entries import Pole, Setup
from fieldlog.reduction.results import Point, Results, SightResult
from simulators import Position, Simulator, World

_CENTRING = 0.0005
_PLUMBING = 0.001
_DECLINATION, _NEEDLE = math.radians(5.5), math.radians(0.05)
_FAR = 120.0
_PACING = 0.35  # How far off the first try at a peg is, having paced the distance.
_STEPPING = 0.06  # The part of each later move that is misjudged.


class DemoCrew:
    """`truth` is where each named mark really is. `pole_slip` is added to the pole unannounced."""

    def __init__(self, world: World, seed: int = 0) -> None:
        self.world = world
        self.truth: dict[str, Position] = dict(site.CONTROL)
        self.taken_on_trust: set[str] = set()  # Marks that it put where the job says.
        self.pegs: dict[str, Position] = {}  # The last try at each design point.
        self.pole_at = site.CONTROL["ST1"]
        self.pole_slip = 0.0
        self.simulator: Simulator | None = None
        self._keyed_in: tuple[Simulator, float] | None = None
        self._random = random.Random(seed)
        self._station = site.CONTROL["ST1"]
        self._setup: Setup | None = None
        self._features_visited = 0
        self._holder = StaffHolder(world, self.truth)

    @property
    def next_code(self) -> str:
        return site.FEATURES[self._features_visited % len(site.FEATURES)][1]

    def set_up(self, setup: Setup, station: Point | None) -> None:
        self._setup = setup
        self._station = self._mark(setup.station or "", station) or self._open_ground()
        if setup.station:
            self.truth[setup.station] = self._station
        self.world.set_up(self._near(self._station, _CENTRING), setup.instrument_height or 0.0)

    def resume(self, results: Results) -> None:
        """Stand the instrument as a job that is opened again left it."""
        self._features_visited = sum(sight.use == "new" for sight in results.sights.values())
        if line := results.level_runs.get(
            results.state.routine_states.get("level", {}).get("line", "")
        ):
            self._mark(line.entry.start, results.points.get(line.entry.start))
            self._holder.resume(line)
        for sight in results.live_sights():
            self._put_on_ray(sight, results)
        if (setup := results.state.current_setup) is None:
            return
        self.set_up(setup.entry, results.points.get(setup.entry.station or ""))
        if setup.orientation is not None:
            self.world.aim_at(replace(self._station, north=self._station.north + 100))
            self.world.set_circle(-setup.orientation % math.tau)
            return
        for sight in setup.sights:
            name = sight.entry.target
            if sight.direction is not None and (mark := self._mark(name, results.points.get(name))):
                self.world.aim_at(mark)
                self.world.set_circle(sight.direction)

    def _put_on_ray(self, sight: SightResult, results: Results) -> None:
        """A mark that has been sighted, and not yet fixed, must stand where that sight went."""
        name, setup, zenith = sight.entry.target, sight.setup, sight.entry.zenith
        if sight.entry.role == "sky" or name in self.truth or results.position_of(name):
            return
        if setup and setup.position and sight.bearing is not None:
            east, north = polar_point(setup.position, sight.bearing, _FAR)
            mark = site.ground(east, north)
            rise = rise_over(_FAR, face_one_zenith(zenith), REFRACTION) if zenith else None
            if rise is not None and setup.axis_height is not None:
                mark = replace(
                    mark, height=setup.axis_height + rise - (sight.entry.target_height or 0)
                )
            self.truth[name] = mark

    def present(self, target: Target, pole: Pole | None) -> None:
        if self.simulator and pole and self._keyed_in != (self.simulator, pole.prism_constant):
            # As an operator must, with an instrument that does not report its prism constant.
            self.simulator.settings.prism_constant = pole.prism_constant
            self._keyed_in = self.simulator, pole.prism_constant
        if target.sky:
            self.world.place_prism(None)
            self.world.aim_along(
                site.in_the_sky(
                    target.name,
                    target.sky.time,
                    target.sky.limb,
                    self._station,
                    pole=target.sky.is_finder,
                ),
                target.face,
            )
            return
        if target.hidden:
            self._aim_at_hidden(target)
            return
        if target.role == "aid":
            self.pole_at = self._next_feature()
        elif target.staff:
            self.pole_at = self._holder.foot_for(target.staff)
        elif target.role == "stake":
            self.pole_at = self.pegs[target.name] = self._peg(target)
        else:
            self.pole_at = self._target(target)
        top = self._near(self.pole_at, _PLUMBING if target.height_on(pole) else 0.0)
        height = top.height + (target.height_on(pole) or 0.0) + self.pole_slip
        self.world.place_prism(replace(top, height=height), pole.prism_constant if pole else 0.0)
        self.world.aim_at_prism(target.face)

    def _aim_at_hidden(self, target: Target) -> None:
        """A wire 7.5 m above the pole, or a tree's centre 0.4 m to its right."""
        station, foot = self._station, self.pole_at
        reach = math.hypot(foot.east - station.east, foot.north - station.north)
        bearing = math.atan2(foot.east - station.east, foot.north - station.north) + 0.4 / reach
        beside = Position(
            station.east + reach * math.sin(bearing),
            station.north + reach * math.cos(bearing),
            foot.height,
        )
        self.truth[target.name] = (
            replace(foot, height=foot.height + 7.5) if target.hidden == "above" else beside
        )
        self.world.aim_at(self.truth[target.name])

    def hold_staff(self, target: StaffTarget) -> None:
        self.world.place_staff(self._holder.foot_for(target), target.inverted)

    def read_wires(self, target: StaffTarget) -> tuple[float, ...]:
        """Middle, upper and lower, as an optical level shows them. None if it misses the staff."""
        self.hold_staff(target)
        if (seen := self.world.read_staff()) is None:
            return ()
        middle, half = abs(seen[0]), seen[1] / 200 * (-1 if target.inverted else 1)
        return middle, middle + half, middle - half

    def read_display(self, target: Target, pole: Pole | None) -> Reading:
        """What a theodolite with no port shows. Its distance meter is set for the prism in use."""
        hz, zenith = self.world.read_circles()
        if target.is_magnetic:
            hz = self._random.gauss(self.bearing_to(target.name) - _DECLINATION, _NEEDLE) % math.tau
        raw = None if target.angles_only else self.world.range_to_prism()
        return Reading(hz, zenith, raw and raw + (pole.prism_constant if pole else 0.0))

    def bearing_to(self, name: str) -> float:
        """The true grid bearing from the station to a mark, which is set now if it is new."""
        mark = self.truth.setdefault(name, self._open_ground())
        return (
            math.atan2(mark.east - self._station.east, mark.north - self._station.north) % math.tau
        )

    def _target(self, target: Target) -> Position:
        if mark := self._mark(target.name, target.point):
            return mark
        if target.role == "backsight" and self._setup and self._setup.bearing is not None:
            bearing, station = self._setup.bearing, self._station
            mark = site.ground(
                station.east + 60 * math.sin(bearing), station.north + 60 * math.cos(bearing)
            )
        elif (
            target.angles_only
            and target.target_height == 0
            and site.SPIRE not in self.truth.values()
        ):
            mark = site.SPIRE
        else:
            mark = self._open_ground() if target.has_own_height else self._next_feature()
        self.truth[target.name] = mark
        return mark

    def _mark(self, name: str, point: Point | None) -> Position | None:
        """A mark that the crew has not seen yet is where the job says that it is."""
        if name not in self.truth and point and (position := point.position):
            on_ground = site.ground(*position)
            height = on_ground.height if point.height is None else point.height
            self.truth[name] = replace(on_ground, height=height)
            self.taken_on_trust.add(name)
        return self.truth.get(name)

    def _next_feature(self) -> Position:
        self._features_visited += 1
        if self._features_visited <= len(site.FEATURES):
            return site.FEATURES[self._features_visited - 1][0]
        return self._open_ground()

    def _open_ground(self) -> Position:
        """A place well clear of the marks, so that no sight is very short."""
        middle = site.DESIGN["105"][0]
        marks = [(mark.east, mark.north) for mark in (self._station, *self.truth.values())]
        tries = [
            (
                middle.east + self._random.uniform(-70, 30),
                middle.north + self._random.uniform(-40, 40),
            )
            for _ in range(6)
        ]
        return site.ground(
            *max(tries, key=lambda at: min(math.dist(at, mark) for mark in marks[:40]))
        )

    def _peg(self, target: Target) -> Position:
        if target.move is not None:
            return self._walk(target.move)
        design = target.point.position if target.point else target.place
        if (
            target.place
            and (apart := math.dist(target.place, (self.pole_at.east, self.pole_at.north))) < 2
        ):
            paced = self._near(site.ground(*target.place), _STEPPING * apart + 0.001)
            return site.ground(paced.east, paced.north)
        paced = self._near(site.ground(*design) if design else self.pole_at, _PACING)
        return site.ground(paced.east, paced.north)

    def _walk(self, move: Move) -> Position:
        pole, station = self.pole_at, self._station
        outward = math.atan2(pole.east - station.east, pole.north - station.north)
        slip = _STEPPING * move.length + 0.001
        away, left = (self._random.gauss(part, slip) for part in (move.away or 0.0, move.left))
        return site.ground(
            pole.east + away * math.sin(outward) + left * math.cos(outward),
            pole.north + away * math.cos(outward) - left * math.sin(outward),
        )

    def _near(self, place: Position, sigma: float) -> Position:
        east, north = (self._random.gauss(value, sigma) for value in (place.east, place.north))
        return Position(east, north, place.height)
