"""What a journal can hold. Metres, radians and UTC throughout; unknown is None.

These types are the job file's format. A default is left out when an entry is stored, so no name,
tag or default may ever change. A new field needs a default, and a new format version.
"""

from datetime import datetime
from typing import Any, Literal

from msgspec import Struct

from fieldlog.geodesy.angles import ARCSECOND, AngleUnit
from fieldlog.geodesy.grid import grid_for
from fieldlog.geodesy.ground import Ground
from fieldlog.geodesy.heights import REFRACTION
from fieldlog.geodesy.lengths import LengthUnit
from fieldlog.geodesy.units import AxisLabels, Units
from fieldlog.job.entry import Entry, Sourced
from fieldlog.job.level_entries import AnyLevelling
from fieldlog.job.path_entries import Alignment
from fieldlog.job.sky_entries import ClockCheck, Oriented
from fieldlog.job.tasks import AnyTask
from fieldlog.job.traverse_entries import AnyAcceptance, Onward

Orientation = Literal["backsights", "known-points", "bearing", "circle"]
Role = Literal["detail", "backsight", "benchmark", "check", "stake", "mark", "sky", "aid"]
Part = Literal["direction", "zenith", "distance"]


class Coordinates(Struct, frozen=True, gc=False):
    east: float | None = None
    north: float | None = None
    height: float | None = None


class Offset(Struct, frozen=True, gc=False):
    """From the foot of the pole to a hidden point, as seen from the instrument."""

    away: float = 0.0
    right: float = 0.0
    up: float = 0.0


class Precision(Struct, frozen=True, kw_only=True):
    """Standard deviations of one pointing in one face."""

    direction: float = 5 * ARCSECOND
    zenith: float = 5 * ARCSECOND
    distance: float = 0.002
    distance_ppm: float = 2.0
    centring: float = 0.001


class Tolerances(Struct, frozen=True, kw_only=True):
    check_direction: float = 30 * ARCSECOND
    check_distance: float = 0.010
    check_height: float = 0.015
    round_direction: float = 10 * ARCSECOND
    stake_position: float = 0.010
    stake_height: float | None = None  # None: cut or fill is reported, and not judged.


class SessionStart(Entry, frozen=True, kw_only=True, tag="session"):
    purpose: str
    version: str
    simulated: bool = False


class Settings(Entry, frozen=True, kw_only=True, omit_defaults=False, tag="settings"):
    """The job's choices, whole. The latest entry holds for the whole job."""

    name: str = ""
    operator: str = ""
    angles: AngleUnit | None = None
    lengths: LengthUnit = "m"
    axes: AxisLabels = "EN"
    timezone: str = "UTC"
    crs: str = ""  # As WKT, so that no upgrade of a library can move a result.
    scale_factor: float | None = None
    site_height: float = 0.0
    geoid_height: float = 0.0
    refraction: float = REFRACTION
    precision: Precision = Precision()
    tolerances: Tolerances = Tolerances()

    @property
    def units(self) -> Units:
        return Units(self.angles, self.lengths, self.axes)

    @property
    def ground(self) -> Ground:
        grid = grid_for(self.crs) if self.crs else None
        return Ground(grid, self.scale_factor, self.geoid_height, self.site_height)


class Import(Entry, frozen=True, kw_only=True, tag="import"):
    file: str
    format: str
    sha256: str
    content: str  # A digest of what was read, which is the same however the file was saved.
    warnings: tuple[str, ...] = ()


class Merge(Entry, frozen=True, kw_only=True, tag="merge"):
    """The entries that follow, as far as they have an origin, are another crew's."""

    file: str
    job: str
    renames: dict[str, str] = {}


class Control(Sourced, frozen=True, kw_only=True, tag="control"):
    """Given coordinates, of a control or a design point.

    They hold for the whole job, unless they are `in_order`: then from here on, as when a file
    states a station for the setup that follows.
    """

    name: str
    east: float | None = None
    north: float | None = None
    height: float | None = None
    code: str = ""
    in_order: bool = False


class Connection(Entry, frozen=True, kw_only=True, tag="connection"):
    instrument: str
    port: str = ""
    line: str = ""
    model: str = ""
    serial_number: str = ""

    @property
    def is_simulator(self) -> bool:
        return self.model.lower().endswith(("simulator", "sim"))


class Traffic(Entry, frozen=True, kw_only=True, tag="traffic"):
    """Holds bytes that carried no stored reading: a turn, or an attempt that failed."""

    purpose: str
    fault: str = ""


class Pole(Entry, frozen=True, kw_only=True, tag="pole"):
    """The target from here on. Prism constants are absolute, never Leica's."""

    height: float
    prism: str
    prism_constant: float


class Setup(Sourced, frozen=True, kw_only=True, tag="setup"):
    """The instrument over a station.

    It is oriented by the sights taken as its `backsights`; by every sight on `known-points`, as
    in a field book; by the stated `bearing` of its backsight; or the `circle` reads bearings.
    A file may give the `backsight_reading` with no sight. `recorded` is where it says that the
    station was, which `stands` for this setup if the job has the point elsewhere.
    """

    station: str | None
    instrument_height: float | None = None
    orientation: Orientation = "backsights"
    backsight: str | None = None
    bearing: float | None = None
    backsight_reading: float | None = None
    recorded: Coordinates | None = None
    stands: bool = False
    task: str | None = None


class Sight(Sourced, frozen=True, kw_only=True, tag="sight"):
    """One reading, as the instrument gave it. A zenith angle over half a circle is face two.

    `prism_constant` and `ppm` are those in force, and `applied_constant` and `applied_ppm` those
    that the distance already holds: the reduction adds only the difference.
    `recorded` is where a file says that the target is. If the reading did not reproduce that at
    import, it `stands` in place of the computed result. A sight on a hidden point has an `offset`
    from the prism, or `borrows` from the sight `aid` on a prism beside it or below it.
    """

    setup: str | None = None
    target: str
    role: Role = "detail"
    hz: float | None = None
    zenith: float | None = None
    slope_distance: float | None = None
    horizontal_distance: float | None = None
    bearing: float | None = None
    target_height: float | None = None
    prism_constant: float = 0.0
    applied_constant: float = 0.0
    ppm: float = 0.0
    applied_ppm: float = 0.0
    code: str = ""
    note: str = ""
    flags: tuple[str, ...] = ()
    time: datetime | None = None
    instrument: str = ""
    recorded: Coordinates | None = None
    stands: bool = False
    task: str | None = None
    set: int = 0
    face: int | None = None  # Where there is no zenith angle to tell it by.
    limb: str = ""
    offset: Offset | None = None
    aid: str | None = None
    borrows: Literal["distance", "position"] = "distance"
    is_taped: bool = False  # The horizontal distance was typed: it has no prism, and no air.
    bearing_sigma: float | None = None
    switched_off: tuple[Part, ...] = ()


class Stake(Entry, frozen=True, kw_only=True, tag="stake"):
    """A peg stands where `sight` found the pole. Its `design` point is by default the target."""

    sight: str
    name: str
    design: str | None = None
    position_limit: float
    height_limit: float | None = None


class Breach(Entry, frozen=True, kw_only=True, tag="breach"):
    """The operator went on although the entry `subject` was out of tolerance."""

    subject: str
    verdict: str
    reason: str = ""


class Note(Entry, frozen=True, kw_only=True, tag="note"):
    text: str


class Weather(Entry, frozen=True, kw_only=True, tag="weather"):
    """Degrees Celsius, hectopascals at the station, and per cent.

    `ppm` is the correction for this air, if it is to be applied to the next distances.
    `instrument_ppm` is what an instrument that does not report its own has been set to.
    """

    temperature: float | None = None
    pressure: float | None = None
    humidity: float | None = None
    conditions: str = ""
    ppm: float | None = None
    instrument_ppm: float | None = None


class Progress(Entry, frozen=True, kw_only=True, tag="progress"):
    """Where the operator is, so that the job reopens there. No routine means the home screen."""

    routine: str | None
    state: dict[str, Any] = {}


class Correction(Entry, frozen=True, kw_only=True, tag="correction"):
    """New values, by field name, for each of the entries `subjects`."""

    subjects: tuple[str, ...]
    changes: dict[str, Any]
    reason: str


class Void(Entry, frozen=True, kw_only=True, tag="void"):
    subjects: tuple[str, ...]
    reason: str
    by_merge: bool = False


class Restore(Entry, frozen=True, kw_only=True, tag="restore"):
    subjects: tuple[str, ...]
    reason: str
    by_merge: bool = False


AnyEntry = (
    SessionStart
    | Settings
    | Import
    | Merge
    | Control
    | Connection
    | Traffic
    | Pole
    | Setup
    | Sight
    | Stake
    | Breach
    | Note
    | Weather
    | Progress
    | Correction
    | Void
    | Restore
    | AnyTask
    | Onward
    | AnyAcceptance
    | Alignment
    | ClockCheck
    | Oriented
    | AnyLevelling
)
