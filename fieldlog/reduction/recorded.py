"""Trying a file's own results against our reduction of its readings, once, at import."""

from dataclasses import dataclass, field

from msgspec.structs import replace

from fieldlog.geodesy.polar import Position
from fieldlog.journal.entries import Control, Coordinates
from fieldlog.reduction.levelling.book import LevelRun
from fieldlog.reduction.results import Results, SetupResult

REPRODUCED_WITHIN = 0.003


def largest_difference(
    recorded: Coordinates | Control, position: Position | None, height: float | None
) -> float:
    """Over the coordinates that both sides have."""
    east, north = position or (None, None)
    pairs = ((recorded.east, east), (recorded.north, north), (recorded.height, height))
    return max((abs(a - b) for a, b in pairs if a is not None and b is not None), default=0.0)


def adds_to(
    recorded: Coordinates | Control, position: Position | None, height: float | None
) -> bool:
    return (recorded.east is not None and position is None) or (
        recorded.height is not None and height is None
    )


@dataclass
class ImportCheck:
    """The findings about the entries of one import, by entry number."""

    import_id: str
    names_of_job: frozenset[str]
    reproduced: set[int] = field(default_factory=set)
    standing: set[int] = field(default_factory=set)
    stations: dict[int, Control] = field(default_factory=dict)
    moved: dict[int, float] = field(default_factory=dict)

    def afresh(self) -> "ImportCheck":
        for findings in (self.reproduced, self.standing, self.stations, self.moved):
            findings.clear()
        return self

    def try_line(self, line: LevelRun) -> None:
        for result in line.staffs:
            if result.entry.recorded is not None and result.entry.role != "back":
                (self.standing if result.entry.stands else self.reproduced).add(result.number)

    def try_station(self, setup: SetupResult, results: Results) -> Control | None:
        """The station's coordinates, if the job is to take them from the file."""
        entry, recorded = setup.entry, setup.entry.recorded
        if recorded is None or setup.record.imported != self.import_id:
            return None
        position, height = results.position_of(entry.station), results.height_of(entry.station)
        apart = largest_difference(recorded, position, height)
        if apart > REPRODUCED_WITHIN:
            self.moved[setup.number] = apart
        elif not adds_to(recorded, position, height):
            return None
        if entry.station is None or (
            apart > REPRODUCED_WITHIN and entry.station in self.names_of_job
        ):
            self.standing.add(setup.number)
            setup.entry = replace(entry, stands=True)
            return None
        is_restated = apart > REPRODUCED_WITHIN
        control = Control(
            name=entry.station,
            east=recorded.east if is_restated or position is None else None,
            north=recorded.north if is_restated or position is None else None,
            height=recorded.height if is_restated or height is None else None,
            in_order=True,
            line=entry.line,
            text=entry.text,
        )
        self.stations[setup.number] = control
        return control

    def try_sights(self, setup: SetupResult) -> None:
        if setup.record.imported != self.import_id:
            return
        for result in setup.sights:
            recorded = result.entry.recorded
            if recorded is None or result.entry.stands:
                continue
            found = result.position, result.height
            if (
                adds_to(recorded, *found)
                or largest_difference(recorded, *found) > REPRODUCED_WITHIN
            ):
                self.standing.add(result.number)
                self.reproduced.discard(result.number)
                result.entry = replace(result.entry, stands=True)
            else:
                self.reproduced.add(result.number)
