"""A level line as its book shows it: setups, staff readings, rises and heights, in metres."""

import math
from dataclasses import dataclass, field
from statistics import fmean

from fieldlog.journal.entries import LevelLine, Staff, StaffRole
from fieldlog.journal.records import Record
from fieldlog.reduction.warnings import SurveyWarning

READINGS: dict[str, tuple[tuple[StaffRole, ...], ...]] = {
    "BF": (("back", "fore"),),
    "BFFB": (("back", "fore", "fore", "back"),),
    "aBF": (("back", "fore"), ("fore", "back")),
    "aBFFB": (("back", "fore", "fore", "back"), ("fore", "back", "back", "fore")),
}


@dataclass(eq=False)
class StaffResult:
    """`height` is as run, and `adjusted` has the line's misclosure shared out."""

    record: Record
    entry: Staff
    height: float | None = None
    adjusted: float | None = None

    @property
    def number(self) -> int:
        return self.record.number


@dataclass(eq=False)
class LevelSetup:
    number: int
    staffs: list[StaffResult] = field(default_factory=list)
    back_height: float | None = None
    follows_on: bool = False  # Its backsight is the foresight of the setup before it.

    def of(self, role: StaffRole) -> list[StaffResult]:
        return [result for result in self.staffs if result.entry.role == role]

    def reading(self, role: StaffRole) -> float | None:
        readings = [result.entry.reading for result in self.of(role)]
        return fmean(readings) if readings else None

    def distance(self, role: StaffRole) -> float | None:
        distances = [r.entry.distance for r in self.of(role) if r.entry.distance is not None]
        return fmean(distances) if distances else None

    def point(self, role: StaffRole) -> str | None:
        return next((result.entry.point for result in self.of(role)), None)

    def share(self, role: StaffRole, length: float | None) -> float:
        """A sight's share of the misclosure: its distance, or with no `length`, half a setup."""
        return (self.distance(role) or 0.0) if length else 0.5

    @property
    def rise(self) -> float | None:
        back, fore = self.reading("back"), self.reading("fore")
        return None if back is None or fore is None else back - fore

    @property
    def collimation(self) -> float | None:
        back = self.reading("back")
        return None if back is None or self.back_height is None else self.back_height + back

    @property
    def imbalance(self) -> float | None:
        back, fore = self.distance("back"), self.distance("fore")
        return None if back is None or fore is None else back - fore

    @property
    def station_difference(self) -> float | None:
        """Between the two rises of a setup that was read twice."""
        backs, fores = ([r.entry.reading for r in self.of(role)] for role in ("back", "fore"))
        if len(backs) < 2 or len(fores) < 2:
            return None
        return (backs[0] - fores[0]) - (backs[-1] - fores[-1])


@dataclass(eq=False)
class LevelRun:
    """`links` maps the line's names to the job's. `misclosure` is measured minus known."""

    record: Record
    entry: LevelLine
    staffs: list[StaffResult] = field(default_factory=list)
    links: dict[str, str] = field(default_factory=dict)
    acceptances: list[int] = field(default_factory=list)
    before: int | None = None  # If this is the line as it stood before an entry.
    setups: list[LevelSetup] = field(default_factory=list)
    start_height: float | None = None
    is_assumed: bool = False
    misclosure: float | None = None
    closes_on: str = ""
    at_odds: set[str] = field(default_factory=set)  # Its names for points that must not hold it.
    warnings: list[SurveyWarning] = field(default_factory=list)

    @property
    def number(self) -> int:
        return self.record.number

    def regroup(self) -> None:
        """Sort the staff readings into setups, and drop what was computed from them."""
        setups: dict[int, LevelSetup] = {}
        for staff in self.staffs:
            setups.setdefault(staff.entry.setup, LevelSetup(staff.entry.setup)).staffs.append(staff)
        self.setups = [setups[number] for number in sorted(setups)]
        self.warnings, self.at_odds, self.misclosure, self.closes_on = [], set(), None, ""

    @property
    def accepted(self) -> int | None:
        """The entry that accepted it whole. A reading taken since needs another."""
        last = self.staffs[-1].number if self.staffs else 0
        return next((number for number in self.acceptances if number > last), None)

    @property
    def title(self) -> str:
        kind = "Two-peg test" if self.entry.is_two_peg else "Level line"
        return f"{kind} {self.entry.name or self.number}"

    @property
    def complete(self) -> list[LevelSetup]:
        return [setup for setup in self.setups if setup.rise is not None]

    @property
    def end(self) -> StaffResult | None:
        return self.complete[-1].of("fore")[-1] if self.complete else None

    @property
    def rise(self) -> float | None:
        end, start = self.end, self.start_height
        return None if end is None or end.height is None or start is None else end.height - start

    @property
    def length(self) -> float | None:
        """None unless every back and fore distance is known."""
        sights = [setup.distance(role) for setup in self.complete for role in ("back", "fore")]
        known = [distance for distance in sights if distance is not None]
        return sum(known) if known and len(known) == len(sights) else None

    @property
    def balance(self) -> float | None:
        """Back minus fore distances, summed."""
        imbalances = [setup.imbalance for setup in self.setups if setup.imbalance is not None]
        return sum(imbalances) if imbalances else None

    @property
    def allowed(self) -> float | None:
        limits, length = self.entry.limits, self.length
        if length is not None:
            return limits.misclosure * math.sqrt(length / 1000)
        return limits.setup_misclosure * math.sqrt(len(self.complete)) if self.complete else None

    @property
    def within_tolerance(self) -> bool | None:
        if self.misclosure is None or self.allowed is None:
            return None
        return abs(self.misclosure) <= self.allowed + 1e-9
