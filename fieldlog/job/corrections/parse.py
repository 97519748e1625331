"""Turn a correction typed in the job's units into entries, in metres and radians."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from fieldlog.errors import InputError
from fieldlog.geodesy.angles import normalise
from fieldlog.geodesy.lengths import parse_number, parse_prism_constant
from fieldlog.geodesy.units import Units
from fieldlog.job.corrections import build
from fieldlog.job.corrections.dependants import is_made_by, links_of
from fieldlog.journal.entries import AnyEntry, ClockCheck, Control, LevelLine, Setup, Sight, Staff
from fieldlog.journal.records import Record
from fieldlog.reduction.names import clean_name
from fieldlog.reduction.results import LevelRun, Results, SetupResult

SIGHT_CHANGES = ("name", "target_height", "prism_constant", "ppm", "code", "note")
SETUP_CHANGES = ("name", "instrument_height", "backsight", "bearing")
CONTROL_CHANGES = ("name", "east", "north", "height", "code")

STAFF_CHANGES = ("name", "reading", "distance", "code")
LINE_CHANGES = ("name", "start_height")
CLOCK_CHANGES = ("correction",)

_TALLEST_M = 100.0


def parse_height_above_mark(text: str, units: Units) -> float:
    """Of an instrument or a target. It is negative under a mark in a roof."""
    height = units.parse_length(text)
    if abs(height) > _TALLEST_M:
        raise InputError(
            f"No pole or tripod is {units.with_unit(height)} tall.", "Check the decimal mark."
        )
    return height


def parse_ppm(text: str) -> float:
    if abs(ppm := parse_number(text)) > 500:
        raise InputError(f"No air needs {ppm:g} ppm.", "Give parts per million, as in 12.5.")
    return ppm


def parse_seconds(text: str) -> float:
    if abs(seconds := parse_number(text.strip().removesuffix("s"))) > 86_400:
        raise InputError(
            "A clock that is more than a day out must be set.", "Set the computer's date."
        )
    return seconds


def parse_change(key: str, text: str, units: Units) -> Any:
    if key in ("name", "backsight"):
        return clean_name(text)
    if key in ("code", "note"):
        return text.strip()
    if key == "prism_constant":
        return parse_prism_constant(text)
    if key == "correction":
        return parse_seconds(text)
    if key == "reading":
        return parse_height_above_mark(text, units)
    if key == "ppm":
        return parse_ppm(text)
    if key == "bearing":
        return normalise(units.parse_angle(text))
    if text.strip().lower() in ("", "none"):
        return None
    return (
        units.parse_length(text)
        if key in (*CONTROL_CHANGES, "distance", "start_height")
        else parse_height_above_mark(text, units)
    )


@dataclass(frozen=True)
class Amendment:
    """`changes` are keyed as in the lists above."""

    changes: Mapping[str, Any]
    reason: str

    def of(self, records: Sequence[Record], results: Results) -> list[AnyEntry]:
        """The records are all sights, all statements of one given point, or one setup."""
        entry = records[0].entry
        if isinstance(entry, Sight):
            sights = [results.sights[record.number] for record in records]
            changes = self._only(SIGHT_CHANGES, "a sight", name="target")
            return build.correct_sights(results, sights, changes, self.reason)
        if isinstance(entry, Setup):
            return self._of_setup(results.setups[records[0].number], results)
        if isinstance(entry, Staff):
            return self._of_staff(records[0], entry, results)
        if isinstance(entry, LevelLine):
            return build.correct(records, self._only(LINE_CHANGES, "a level line"), self.reason)
        if isinstance(entry, ClockCheck):
            return build.correct(records, self._only(CLOCK_CHANGES, "a clock check"), self.reason)
        if isinstance(entry, Control):
            changes = self._only(CONTROL_CHANGES, "a given point")
            return build.correct_control(results, records, changes, self.reason)
        raise InputError(
            f"Entry {records[0].number} has nothing to correct.",
            "Sights, staffs, setups, given points and clock checks can be.",
        )

    def _of_setup(self, setup: SetupResult, results: Results) -> list[AnyEntry]:
        """A pole height or prism constant goes to every sight of the setup."""
        of_sights = ("target_height", "prism_constant", "ppm")
        changes = self._only((*SETUP_CHANGES, *of_sights), "a setup", name="station")
        entries: list[AnyEntry] = []
        if pole := {key: changes.pop(key) for key in of_sights if key in changes}:
            entries += build.correct_run(setup.sights, pole, self.reason)
        backsight, bearing = changes.pop("backsight", None), changes.pop("bearing", None)
        if backsight is not None:
            entries += build.correct_backsight(
                results, setup, backsight, self.reason, by_bearing=bearing is not None
            )
        if bearing is not None:
            entries += build.correct_bearing(setup, bearing, backsight, self.reason)
        entries += build.correct([setup.record], changes, self.reason)
        old, new = setup.entry.station, changes.get("station")
        if old and new and old != new and is_made_by(results, old, [setup.number]):
            entries += build.carry_name(results, old, new, self.reason, [setup.number])
        return entries

    def _of_staff(self, record: Record, staff: Staff, results: Results) -> list[AnyEntry]:
        changes, entries = self._only(STAFF_CHANGES, "a staff reading"), []
        run, name = results.level_runs.get(staff.level_line), changes.pop("name", None)
        if name is not None and run:
            entries = self._renamed_in(run, record, staff, name, results)
        elif name is not None:
            entries = build.correct([record], {"point": name}, self.reason)
        return entries + build.correct([record], changes, self.reason)

    def _renamed_in(
        self, run: LevelRun, record: Record, staff: Staff, name: str, results: Results
    ) -> list[AnyEntry]:
        """A turning point is renamed on both of its sides."""
        sides = {"back": (-1, 0), "fore": (0, 1), "intermediate": (0,)}[staff.role]
        on_point = [other for other in run.staffs if other.entry.point == staff.point]
        same = [other.record for other in on_point if other.entry.setup - staff.setup in sides]
        entries = build.correct(same or [record], {"point": name}, self.reason)
        if staff.setup == 1 and staff.role == "back":
            entries += build.correct([run.record], {"start": name}, self.reason)
        if len(same) == len(on_point):
            entries += self._relinked(run, staff.point, name, results)
        return entries

    def _relinked(self, run: LevelRun, old: str, new: str, results: Results) -> list[AnyEntry]:
        """A point that the line gives to the job is renamed there too."""
        if old not in run.links or new in run.links:
            return []
        is_own = run.links[old] == old or results.is_name_taken(new)
        links = [r for r in links_of(run, results) if getattr(r.entry, "name", None) == old]
        changes = {"name": new, "point": new} if is_own else {"name": new}
        return build.correct(links, changes, self.reason)

    def _only(self, allowed: Sequence[str], subject: str, name: str = "name") -> dict[str, Any]:
        for key in self.changes:
            if key not in allowed:
                raise InputError(
                    f"The {key.replace('_', ' ')} is not part of {subject}.",
                    f"What can be corrected there: {', '.join(allowed).replace('_', ' ')}.",
                )
        return {name if key == "name" else key: value for key, value in self.changes.items()}
