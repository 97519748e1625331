"""Make the jobs of a season's work on the demo's site, from the simulator's true geometry."""

import math
import random
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from itertools import pairwise
from pathlib import Path
from typing import Any

from msgspec.structs import replace

from fieldlog.bulk import in_bulk
from fieldlog.demo import site
from fieldlog.geodesy.angles import ARCSECOND
from fieldlog.job.draft import Draft
from fieldlog.job.job import Job
from fieldlog.journal.entries import (
    AdjustmentAccepted,
    AnyEntry,
    Control,
    LevelLine,
    LevelLink,
    LevelsAccepted,
    Pole,
    Setup,
    Sight,
    Staff,
    Traverse,
    TraverseAccepted,
    TraverseExtension,
    Void,
)
from fieldlog.journal.records import Chunk, Evidence, Record
from fieldlog.journal.sqlite import database, journal_table
from fieldlog.reduction.incremental import IncrementalReduction
from simulators import Position
from simulators.world.geometry import sight

FREE_STATIONS, SHOTS = 10, 50
INSTRUMENT_M, POLE_M, PRISM_M = 1.5, 1.8, -0.03
ACCEPTANCES = ("none", "traverse", "levels", "adjustment")
FIRST_MORNING = datetime(2026, 1, 5, 8, tzinfo=UTC)


@dataclass(frozen=True)
class Season:
    """Each day has ten free stations of fifty shots, a traverse, and then what it accepts.

    If it `is_chained`, a day's work hangs on the traverse stations of the day before.
    `voids` is how many of a day's shots are voided as soon as they are taken.
    """

    days: int
    accept: str = "traverse"
    is_chained: bool = False
    voids: int = 0

    @property
    def name(self) -> str:
        chained, voids = "-chained" * self.is_chained, f"-{self.voids}-voids" * bool(self.voids)
        return f"{self.days}-days-{self.accept}{chained}{voids}"

    def observe(self, book: "Book") -> None:
        for day in range(1, self.days + 1):
            earlier = (f"A{day - 1}", f"B{day - 1}") if self.is_chained and day > 1 else ()
            book.start_day(day, earlier)
            for index in range(FREE_STATIONS):
                known = (*(earlier or ("BS2", "CP3")), "CP4", "CP5")
                self._free_station(book, (day - 1) * FREE_STATIONS + index, known)
            self._control_work(book, day, earlier or ("BS2", "ST1"))

    def _free_station(self, book: "Book", index: int, known: Sequence[str]) -> None:
        station = book.place(f"FS{index + 1}", 120, 115, within=25)
        book.set_up(station)
        for name in known:
            book.sight(name, role="backsight")
        for count in range(index * SHOTS, (index + 1) * SHOTS):
            shot = book.sight(book.place(str(100_000 + count), 120, 115, within=60), code="tree")
            if self.voids and count % (FREE_STATIONS * SHOTS // self.voids) == 0:
                book.add(Void(subjects=(shot.id,), reason="voided in the field"))

    def _control_work(self, book: "Book", day: int, start: Sequence[str]) -> None:
        new = book.place(f"A{day}", 125, 35, within=8), book.place(f"B{day}", 225, 95, within=8)
        route = (*start, *new, "CP3", "CP4")
        task = book.add(Traverse(name=f"TR{day}", route=route[:3])).id
        for index, (back, station, fore) in enumerate(
            zip(route, route[1:], route[2:], strict=False)
        ):
            if index == 1:
                book.add(TraverseExtension(traverse=task, names=(fore,)))
            elif index == 2:
                book.add(TraverseExtension(traverse=task, names=route[4:], ending="bearing"))
            book.set_up(station, backsight=back, task=task)
            for name, face in ((back, 1), (fore, 1), (fore, 2), (back, 2)):
                role = "backsight" if name == back else "detail"
                book.sight(name, face, name in route[1:-1], role=role, task=task, set=1)
        if self.accept == "traverse":
            book.add(TraverseAccepted(traverse=task, method="compass-rule"))
        elif self.accept == "adjustment":
            book.add(AdjustmentAccepted())
        elif self.accept == "levels":
            book.add(LevelsAccepted(lines=(book.level(f"L{day}", route[1:-1], new),)))


@dataclass(frozen=True)
class Levelling:
    """Lines from one benchmark to another, all on one day."""

    lines: int
    setups: int
    is_accepted: bool = False

    @property
    def name(self) -> str:
        return f"{self.lines}-lines-of-{self.setups}" + "-accepted" * self.is_accepted

    def observe(self, book: "Book") -> None:
        for line in range(1, self.lines + 1):
            book.start_day(1, ())
            turns = [book.place(f"TP{line}.{n}", 120, 115, 20) for n in range(1, self.setups)]
            id_ = book.level(f"L{line}", ["ST1", *turns, "CP4"], ())
            if self.is_accepted:
                book.add(LevelsAccepted(lines=(id_,)))


class Book:
    """A journal being written, with the bytes and figures that verification needs.

    The figures come from reducing each day alone, so that the time to make a job is linear.
    They are those of the whole job, unless an acceptance adjusts several days' work together.
    """

    def __init__(self, job: Job) -> None:
        self.records, self.evidence = list(job.records), dict[int, Evidence]()
        self._places, self._chance = dict(site.CONTROL), random.Random(1)
        self._draft = Draft(len(self.records) + 1, FIRST_MORNING, self.records[0].id, "demo")
        self._day = IncrementalReduction(self.records)
        self._time, self._setup, self._eye, self._zero = FIRST_MORNING, "", site.SPIRE, 0.0
        for name, at in site.CONTROL.items():
            self.add(Control(name=name, east=at.east, north=at.north, height=at.height))
        self.add(Pole(height=POLE_M, prism="Standard -30", prism_constant=PRISM_M))
        self._heading = list(self.records)

    def start_day(self, day: int, carried: Sequence[str]) -> None:
        self._time = max(self._time, FIRST_MORNING + timedelta(days=day - 1))
        given = Draft(len(self._heading) + 1, self._time, self.records[0].id, "demo")
        for point in map(self._day.results.point, carried):
            east, north = point.position or (None, None)
            given.add(Control(name=point.name, east=east, north=north, height=point.height))
        self._day = IncrementalReduction([*self._heading, *given.records])

    def add(self, entry: AnyEntry, wire: tuple[Chunk, ...] = ()) -> Record:
        self._time += timedelta(seconds=1)
        record = replace(self._draft.add(entry), time=self._time)
        self.records.append(record)
        if not isinstance(entry, Void):  # A voided shot changes no later figure.
            self._day.add(record)
            self.evidence[record.number] = Evidence(wire, self._day.shown_for(record))
        return record

    def place(self, name: str, east: float, north: float, within: float) -> str:
        origin = site.CONTROL["ST1"]
        east += origin.east - 100 + self._chance.uniform(-within, within)
        north += origin.north - 100 + self._chance.uniform(-within, within)
        self._places[name] = site.ground(east, north)
        return name

    def set_up(self, station: str, **fields: Any) -> None:
        self._setup = self.add(Setup(station=station, instrument_height=INSTRUMENT_M, **fields)).id
        self._eye, self._zero = self._above(station, INSTRUMENT_M), self._chance.uniform(0, 6)

    def sight(self, target: str, face: int = 1, is_ranged: bool = True, **fields: Any) -> Record:
        direction, distance = sight(self._eye, self._above(target, POLE_M), site.GRID_SCALE)
        hz = self._chance.gauss(direction.bearing - self._zero, 2 * ARCSECOND)
        zenith = self._chance.gauss(direction.zenith, 2 * ARCSECOND)
        hz, zenith = (hz, zenith) if face == 1 else (hz + math.pi, math.tau - zenith)
        hz, slope = hz % math.tau, self._chance.gauss(distance, 0.001) if is_ranged else None
        entry = Sight(
            setup=self._setup,
            target=target,
            hz=hz,
            zenith=zenith,
            slope_distance=slope,
            target_height=POLE_M,
            prism_constant=PRISM_M,
            applied_constant=PRISM_M,
            instrument="geocom",
            **fields,
        )
        return self.add(entry, _geocom_wire(self._time.timestamp(), hz, zenith, slope))

    def level(self, name: str, route: Sequence[str], linked: Sequence[str]) -> str:
        id_ = self.add(LevelLine(name=name, start=route[0])).id
        for setup, ends in enumerate(pairwise(route), 1):
            heights = [self._places[end].height for end in ends]
            for role, end, height in zip(("back", "fore"), ends, heights, strict=True):
                reading = round(self._chance.gauss(max(heights) + 0.6 - height, 0.0002), 4)
                typed = {"instrument": "manual-level", "text": f"middle {reading}; distance 30"}
                read = {"point": end, "reading": reading, "distance": 30.0}
                self.add(Staff(level_line=id_, setup=setup, role=role, **read, **typed))
        for point in linked:
            self.add(LevelLink(level_line=id_, name=point, point=point))
        return id_

    def _above(self, name: str, height: float) -> Position:
        mark = self._places[name]
        return Position(mark.east, mark.north, mark.height + height)


def _geocom_wire(time: float, hz: float, zenith: float, slope: float | None) -> tuple[Chunk, ...]:
    calls = [(2107, "1", f",{hz!r},{zenith!r}")]
    if slope is not None:
        calls = [(2008, "3,1", ""), (2126, "", ",0,0.0044"), (17022, "", ",0"), (2008, "1,1", "")]
        calls.append((2108, "833,1", f",{hz!r},{zenith!r},{slope!r}"))
    return tuple(
        chunk
        for turn, (call, arguments, values) in enumerate(calls, 1)
        for chunk in (
            Chunk(time, "out", f"%R1Q,{call},{turn}:{arguments}\r\n"),
            Chunk(time, "in", f"%R1P,0,{turn}:0{values}\r\n"),
        )
    )


def journal_of(work: Season | Levelling, folder: Path) -> Path:
    """A job that is never reduced whole, so its result tables are empty. It is kept for reuse."""
    path = folder / f"{work.name}.journal.fieldlog"
    if not path.exists():
        unfinished = folder / f"{work.name}.unfinished"
        unfinished.unlink(missing_ok=True)
        settings = replace(site.settings(), timezone="UTC")
        with Job.create(unfinished, settings, clock=lambda: FIRST_MORNING) as job:
            book, count = Book(job), len(job.records)
        with in_bulk(), database.connect(unfinished, write=True) as db, db.atomic():
            work.observe(book)
            journal_table.append_records(db, book.records[count:], book.evidence)
        unfinished.replace(path)
    return path
