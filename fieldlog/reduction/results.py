"""What is computed from a journal. Nothing here is ever the only copy of anything."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, Literal, NamedTuple

from msgspec import Struct

from fieldlog.adjustment.results import Adjustment
from fieldlog.geodesy.ground import ScaleModel
from fieldlog.geodesy.heights import REFRACTION
from fieldlog.geodesy.paths import Centreline
from fieldlog.geodesy.polar import Position, distance_between, is_face_two
from fieldlog.journal.corrected import CorrectedJournal
from fieldlog.journal.entries import (
    Alignment,
    AnyTask,
    Connection,
    Pole,
    Progress,
    ReferenceLine,
    Settings,
    Setup,
    Sight,
    StakedPoint,
    Traverse,
    TraverseAccepted,
    Weather,
)
from fieldlog.journal.records import Record
from fieldlog.reduction.levelling.book import LevelRun
from fieldlog.sky.types import Solution

Method = Literal[
    "given",
    "recorded",
    "assumed",
    "polar",
    "staked",
    "trigonometric",
    "resected",
    "intersected",
    "tied",
    "levelled",
    "designed",
    "adjusted",
]
Use = Literal["new", "backsight", "check", "stake", "angles", "north", "aid", "unused", "void"]


@dataclass(frozen=True, eq=False)
class LocalAdjustment:
    """A least-squares solution of some sights, or why there is none."""

    sights: tuple[int, ...]
    adjustment: Adjustment | None
    refusal: str = ""

    @property
    def weaknesses(self) -> list[str]:
        warnings = self.adjustment.warnings if self.adjustment else []
        return [warning for warning in warnings if "weak" in warning.lower()]

    def why_not(self, name: str) -> str:
        return self.adjustment.undetermined.get(name, "") if self.adjustment else self.refusal


class Source(Struct, frozen=True, gc=False):
    """How a position or a height was found, and the number of the entry to look at first."""

    method: Method
    entry: int
    assumed: bool = False  # It hangs on a station that was put at 0, 0, 0.
    solution: LocalAdjustment | None = None


class AcceptedPoint(NamedTuple):
    """An accepted result: it outranks all but given coordinates."""

    name: str
    position: Position | None
    height: float | None
    source: Source


class Point(Struct, frozen=True, gc=False):
    name: str
    east: float | None = None
    north: float | None = None
    height: float | None = None
    code: str = ""
    position_from: Source | None = None
    height_from: Source | None = None

    @property
    def position(self) -> Position | None:
        if self.east is None or self.north is None:
            return None
        return Position(self.east, self.north)

    @property
    def source(self) -> Source | None:
        return self.position_from or self.height_from

    def was_adjusted_after(self, entry: int) -> bool:
        """Then that sight took part in placing it, and is no independent check on it."""
        source = self.position_from
        return source is not None and source.method == "adjusted" and source.entry > entry

    @property
    def is_measured(self) -> bool:
        return self.source is not None and self.source.method not in ("given", "designed")

    @property
    def is_designed(self) -> bool:
        return self.source is not None and self.source.method == "designed"

    @property
    def is_given(self) -> bool:
        return self.source is not None and self.source.method == "given"


class Differences(Struct, frozen=True, gc=False):
    """Measured minus known, over a sight of this `length`. None where there is no check."""

    direction: float | None = None
    distance: float | None = None
    height: float | None = None
    length: float | None = None


class SightResult(Struct, eq=False):
    """One sight's own result. A point that was sighted twice stands at the mean."""

    record: Record
    entry: Sight
    setup: "SetupResult | None"
    use: Use = "unused"
    direction: float | None = None  # The circle reading in face one.
    distance: float | None = None  # Horizontal, on the ground.
    rise: float | None = None  # From the instrument's axis to the target.
    refraction: float = REFRACTION
    bearing: float | None = None
    position: Position | None = None
    height: float | None = None
    differences: Differences | None = None
    stake: "StakedPointResult | None" = None

    @property
    def number(self) -> int:
        return self.record.number

    @property
    def raw(self) -> Sight:
        """As it was read.

        `sight` is as it is reduced: with offsets, and less what is switched off.
        """
        return self.record.entry  # type: ignore[return-value]

    @property
    def is_face_two(self) -> bool:
        raw = self.raw
        return raw.face == 2 if raw.zenith is None else is_face_two(raw.zenith)

    @property
    def time(self) -> datetime:
        return self.entry.time or self.record.time

    @property
    def station(self) -> str | None:
        return self.setup.entry.station if self.setup else None


@dataclass(eq=False)
class SetupResult:
    """`orientation` is added to a circle reading to give a bearing."""

    record: Record
    entry: Setup
    void: bool = False
    sights: list[SightResult] = field(default_factory=list)
    checks: list[SightResult] = field(default_factory=list)  # Backsights, benchmarks and checks.
    position: Position | None = None
    height: float | None = None
    axis_height: float | None = None
    orientation: float | None = None
    assumed: bool = False
    is_origin: bool = False  # It was put at 0, 0, 0, for want of any known point.
    solution: LocalAdjustment | None = (
        None  # Its resection, in which the station is called `name_in_solution`.
    )
    name_in_solution: str = ""
    is_for_heights: bool = False
    is_astronomic: bool = False  # Oriented by the sky or a compass, whatever its backsights say.
    backsights: list[str] = field(default_factory=list)
    height_marks: list[str] = field(default_factory=list)
    station_warnings: list[str] = field(default_factory=list)
    sight_warnings: list[str] = field(default_factory=list)
    grid_warnings: tuple[str, ...] = ()

    @property
    def number(self) -> int:
        return self.record.number

    def forget(self) -> None:
        """Drop all that was computed, to solve it afresh."""
        is_for_heights = self.is_for_heights
        self.__dict__ = SetupResult(
            self.record, self.entry, self.void, self.sights, self.checks
        ).__dict__
        self.is_for_heights = is_for_heights

    @property
    def warnings(self) -> list[str]:
        return [*self.grid_warnings, *self.station_warnings, *self.sight_warnings]

    @property
    def is_solved(self) -> bool:
        return self.position is not None and self.orientation is not None

    @property
    def label(self) -> str:
        return f"setup {self.number} on {self.entry.station or 'an unnamed station'}"

    @property
    def problem(self) -> str | None:
        """Why its sights give no positions."""
        if self.void or self.is_solved or self.is_for_heights:
            return None
        if (
            self.position is None
            and self.solution
            and (why := self.solution.why_not(self.name_in_solution))
        ):
            return why
        if self.position is None:
            return "The station has no known position. Give its coordinates, or correct its name."
        return "It is not oriented. Give a backsight's coordinates, or a bearing."


@dataclass(eq=False)
class StakedPointResult:
    """Differences are as staked minus design."""

    record: Record
    entry: StakedPoint
    sight: SightResult
    design: Point | None = None
    east: float | None = None
    north: float | None = None
    height: float | None = None

    @property
    def number(self) -> int:
        return self.record.number

    @property
    def design_name(self) -> str:
        return self.entry.design or self.sight.entry.target

    def compare_with(self, design: Point | None) -> None:
        self.design, position, height = design, self.sight.position, self.sight.height
        self.east = self.north = self.height = None
        if design and design.position and position:
            self.east = position.east - design.position.east
            self.north = position.north - design.position.north
        if design and design.height is not None and height is not None:
            self.height = height - design.height


@dataclass(frozen=True)
class Azimuth:
    solution: Solution
    grid_bearing: float | None


@dataclass(eq=False)
class TaskResult:
    """`sights` are those that are not void."""

    record: Record
    entry: AnyTask
    sights: list[SightResult] = field(default_factory=list)
    setups: list[SetupResult] = field(default_factory=list)
    solution: LocalAdjustment | None = None
    azimuth: Azimuth | None = None
    centreline: Centreline | None = None
    problem: str = ""

    @property
    def number(self) -> int:
        return self.record.number

    @property
    def name(self) -> str:
        """Only traverses and reference lines have one."""
        return self.entry.name if isinstance(self.entry, Traverse | ReferenceLine) else ""

    @property
    def traverse(self) -> Traverse | None:
        return self.entry if isinstance(self.entry, Traverse) else None

    @property
    def reference(self) -> ReferenceLine | None:
        return self.entry if isinstance(self.entry, ReferenceLine) else None

    @property
    def is_by_compass(self) -> bool:
        return isinstance(self.entry, Traverse) and self.entry.is_compass


@dataclass
class NameIndex:
    """Where the journal uses each name, whether or not that is a point yet."""

    sighted: dict[str, list[SightResult]] = field(default_factory=dict)  # By live sights.
    stations: set[str] = field(default_factory=set)
    reserved: set[str] = field(default_factory=set)  # By tasks and level links.
    # The first entry to use each, void or not. Live sights are in `sighted` instead.
    first_used: dict[str, int] = field(default_factory=dict)

    def was_used_before(self, name: str, entry: int) -> bool:
        sights = self.sighted.get(name)
        return self.first_used.get(name, entry) < entry or bool(sights and sights[0].number < entry)


@dataclass
class FieldState:
    """How the field work stands. An import or a merge changes none of it."""

    current_setup: SetupResult | None = None
    pole: Pole | None = None
    connection: Connection | None = None
    weather: Weather | None = None
    weather_time: datetime | None = None
    progress: Progress | None = None
    routine_states: dict[str, dict[str, Any]] = field(default_factory=dict)


@dataclass
class Results:
    """Setups, sights and stakes are by entry number, in journal order, with corrections applied."""

    journal: CorrectedJournal
    settings: Settings = field(default_factory=Settings)
    scale_model: ScaleModel = field(default_factory=ScaleModel)
    points: dict[str, Point] = field(default_factory=dict)
    setups: dict[int, SetupResult] = field(default_factory=dict)
    sights: dict[int, SightResult] = field(default_factory=dict)
    stakes: dict[int, StakedPointResult] = field(default_factory=dict)
    tasks: dict[str, TaskResult] = field(default_factory=dict)  # By id.
    level_runs: dict[str, LevelRun] = field(default_factory=dict)  # By id.
    alignments: dict[str, Alignment] = field(default_factory=dict)
    acceptances: list[Record] = field(default_factory=list)
    lapsed: dict[int, str] = field(default_factory=dict)  # Acceptances that cannot be computed now.
    clocks: list[Record] = field(default_factory=list)
    oriented: list[str] = field(default_factory=list)  # The tasks whose bearings orient setups.
    overrides: dict[str, Record] = field(default_factory=dict)  # By the id of the failed check.
    names: NameIndex = field(default_factory=NameIndex)
    state: FieldState = field(default_factory=FieldState)

    def position_of(self, name: str | None) -> Position | None:
        point = self.points.get(name or "")
        return point.position if point else None

    def height_of(self, name: str | None) -> float | None:
        point = self.points.get(name or "")
        return point.height if point else None

    def ground_distance(
        self, setup: SetupResult, end: Position, height: float | None
    ) -> float | None:
        """What a setup would measure, horizontally, to a place on the grid."""
        if (start := setup.position) is None:
            return None
        middle = Position((start.east + end.east) / 2, (start.north + end.north) / 2)
        heights = [value for value in (setup.axis_height, height) if value is not None]
        mean_height = sum(heights) / len(heights) if heights else None
        return distance_between(start, end) / self.scale_model.scale(middle, mean_height)

    def reach(self, setup: SetupResult, name: str) -> float | None:
        """The ground distance to a known point."""
        known = self.position_of(name)
        return known and self.ground_distance(setup, known, self.height_of(name))

    def is_name_taken(self, name: str) -> bool:
        return name in self.points or name in self.names.sighted or name in self.names.stations

    def acceptances_of(self, traverse: str) -> list[Record]:
        return [
            record
            for record in self.acceptances
            if isinstance(record.entry, TraverseAccepted) and record.entry.traverse == traverse
        ]

    def listed_points(self) -> list[Point]:
        """In the order in which they came into the job."""
        return sorted(
            self.points.values(), key=lambda p: (p.source.entry if p.source else 0, p.name)
        )

    def live_sights(self) -> list[SightResult]:
        return [sight for sight in self.sights.values() if sight.use != "void"]


@dataclass
class Changed:
    """The results that new entries touched, so that only their rows are written again."""

    points: set[str] = field(default_factory=set)
    setups: set[int] = field(default_factory=set)
    sights: set[int] = field(default_factory=set)
    lines: set[str] = field(default_factory=set)
