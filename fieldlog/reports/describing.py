"""Journal entries in words, the same in the journal screen, the daily log and replay."""

from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import Any

from fieldlog.geodesy.stakeout import Move
from fieldlog.geodesy.units import UNKNOWN, Units, millimetres
from fieldlog.job import entries
from fieldlog.job.entries import Settings
from fieldlog.job.entry import Task, kind_of
from fieldlog.job.layout_entries import Measure, Pegs, Reference
from fieldlog.job.level_entries import LevelLine, LevelLink, LevelsAccepted, Staff
from fieldlog.job.local_time import zone_named
from fieldlog.job.path_entries import Alignment
from fieldlog.job.records import Record
from fieldlog.job.results import Point, Results, SightResult
from fieldlog.job.sky_entries import ClockCheck, Compass, Meridian, Oriented, SkyMethod
from fieldlog.job.tasks import (
    AnyTask,
    Heighting,
    HeightMethod,
    Intersection,
    PoleLengths,
    Rounds,
    TieCase,
    TieIn,
)
from fieldlog.job.traverse_entries import AdjustmentAccepted, Onward, Traverse, TraverseAccepted
from fieldlog.job.verdicts import cut_or_fill, fill_of, judge_check, judge_peg

FIELD_NAMES = {
    "target": "name",
    "target_height": "pole height",
    "instrument_height": "instrument height",
    "prism_constant": "prism constant",
}
TIE_NAMES: dict[TieCase, str] = {
    "forward": "forward intersection",
    "side": "side intersection",
    "resection": "resection",
    "auxiliary": "an auxiliary triangle",
    "two-bearings": "two back bearings",
    "one-point": "a bearing and a base",
    "map": "a map and a bearing",
}
HEIGHT_NAMES: dict[HeightMethod, str] = {
    "one-way": "one way",
    "reciprocal": "there and back",
    "middle": "from the middle",
}
SKY_NAMES: dict[SkyMethod, str] = {
    "hour-angle": "hour angle",
    "altitude": "altitude",
    "equal-altitudes": "equal altitudes",
    "alignment": "alignment with Alioth",
    "finder": "meridian finder",
}
_ANGLE_FIELDS = {"bearing", "latitude", "longitude", "convergence"}
_LENGTH_FIELDS = {
    "target_height",
    "instrument_height",
    "east",
    "north",
    "height",
    "distance",
    "start_height",
}
_MOST_NAMED = 4


def local(time: datetime, settings: Settings) -> datetime:
    return time.astimezone(zone_named(settings.timezone))


def clock(time: datetime, settings: Settings) -> str:
    return f"{local(time, settings):%H:%M:%S}"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def assumed_warning(points: Iterable[Point]) -> list[str]:
    count = sum(bool(point.source and point.source.assumed) for point in points)
    said = (
        f"The coordinates of {counted(count, 'point')} hang on an assumed origin, not on control."
    )
    return [said] if count else []


def describe(record: Record, results: Results) -> str:
    """One line. `record` may be as stored or as corrected."""
    units = results.settings.units
    match record.entry:
        case entries.Sight() as sight:
            return f"{sight.target}  {reading(sight, units)}  {sight.code}".rstrip()
        case entries.Setup() as setup:
            height = units.length(setup.instrument_height)
            return (
                f"On {setup.station or 'an unnamed station'}, HI {height}, {oriented(setup, units)}"
            )
        case entries.Control() as given:
            return (
                f"{given.name}  {units.place(given.east, given.north, given.height)}  {given.code}"
            )
        case entries.Stake() as stake:
            return _peg(record, stake, results)
        case entries.Correction() | entries.Void() | entries.Restore():
            return f"{amendment(record, results)}: {record.entry.reason}"
        case entries.Breach() as breach:
            subject = named([results.journal.records[breach.subject]])
            return f"Accepted for {subject}. {breach.verdict} {breach.reason}".rstrip()
        case Staff() as staff:
            away = "" if staff.distance is None else f" at {units.length(staff.distance, 1)}"
            return (
                f"{staff.point}  setup {staff.setup}, "
                f"{staff.role} {units.length(staff.reading, 4)}{away}"
            )
        case LevelLine() as line:
            return (
                "Two-peg test"
                if line.is_two_peg
                else f"Line {line.name} from {line.start}, {line.procedure}"
            )
        case LevelLink() as link:
            return (
                f"{link.name} in {named([results.journal.records[link.level_line]])} "
                f"is the job's {link.point}"
            )
        case LevelsAccepted() as accepted:
            return (
                "Heights accepted from "
                f"{named([results.journal.records[id_] for id_ in accepted.lines])}"
            )
        case Onward() as onward:
            return (
                f"The traverse goes on to {', '.join(onward.names) or 'nothing'}, {onward.ending}"
            )
        case TraverseAccepted() as closed:
            return (
                f"Accepted {named([results.journal.records[closed.traverse]])}, by {closed.method}"
            )
        case AdjustmentAccepted():
            return "Accepted the adjustment of the whole job"
        case Oriented() as used:
            return f"Oriented by {named([results.journal.records[used.task]])}"
        case Task():
            return task_title(record.entry)
        case _:
            return _circumstance(record, units)


def task_title(task: AnyTask) -> str:
    match task:
        case Rounds():
            return f"Rounds from {task.station} to {', '.join(task.targets)}"
        case Intersection():
            return f"Intersection of {task.target} from {task.station}"
        case TieIn():
            return f"Tie-in of {task.first} by {TIE_NAMES[task.case]}"
        case Reference():
            by = ", ".join(task.points) or task.alignment
            return f"Reference {task.name}: {task.shape.replace('-', ' ')}, from {by}"
        case Pegs():
            return f"{counted(len(task.pegs), 'design point')}, from {task.pegs[0].name}"
        case Measure():
            kind = "Tie" if len(task.points) == 2 else "Area"
            return f"{kind}: {', '.join(task.points[:12])}{'…' * (len(task.points) > 12)}"
        case Traverse():
            return (
                f"{'Compass traverse' if task.is_compass else 'Traverse'} "
                f"{task.name}, from {task.route[1]}"
            )
        case PoleLengths():
            return f"Cuts, fills and pole lengths at {counted(len(task.points), 'peg')}"
        case Meridian():
            return f"Azimuth of {task.mark} by {SKY_NAMES[task.method]}, {task.body}"
        case Compass():
            return f"Bearing of {task.mark} by compass"
        case Heighting():
            return f"Height from {task.start} to {task.end}, {HEIGHT_NAMES[task.method]}"


def scale_in_words(settings: Settings) -> str:
    return f"distances are {settings.ground.description}; refraction k = {settings.refraction:g}"


def _circumstance(record: Record, units: Units) -> str:
    match record.entry:
        case entries.SessionStart() as start:
            simulated = ", simulated" if start.simulated else ""
            return f"Started: {start.purpose}{simulated}, fieldlog {start.version}"
        case Settings() as settings:
            chosen = settings.angles or "dms", settings.lengths, settings.timezone
            return f"{settings.name}: {', '.join(chosen)}"
        case entries.Import() as source:
            warnings = counted(len(source.warnings), "warning")
            return f"{source.file}, as {source.format}, with {warnings}"
        case entries.Merge() as merge:
            renamed = ", ".join(f"{old} → {new}" for old, new in merge.renames.items())
            return f"Merged {merge.file}" + (f", renaming {renamed}" if renamed else "")
        case entries.Connection() as connection:
            return instrument(connection)
        case entries.Traffic() as traffic:
            return f"{traffic.purpose}: {traffic.fault or 'done'}"
        case entries.Pole() as pole:
            constant = millimetres(pole.prism_constant)
            return f"HT {units.length(pole.height)}, {pole.prism} prism, constant {constant} mm"
        case ClockCheck() as check:
            return f"The clock needs {check.correction:+.2f} s ± {check.sigma:g} ({check.how})"
        case Alignment() as road:
            length = units.with_unit(sum(element.length for element in road.elements))
            return f"{road.name}: {counted(len(road.elements), 'element')}, {length}"
        case entries.Note() as note:
            return note.text
        case entries.Weather() as air:
            return weather(air)
        case entries.Progress() as progress:
            return f"In {progress.routine or 'the home screen'}"
    return kind_of(record.entry)


def reading(sight: entries.Sight, units: Units) -> str:
    parts = [
        (label, show(value))
        for label, value, show in (
            ("Hz", sight.hz, units.angle),
            ("V", sight.zenith, units.angle),
            ("SD", sight.slope_distance, units.length),
            ("HD", sight.horizontal_distance, units.length),
            ("bearing", sight.bearing, units.angle),
        )
        if value is not None
    ]
    return "  ".join(f"{label} {value}" for label, value in parts)


def target_settings(sight: entries.Sight, units: Units) -> str:
    text = f"HT {units.length(sight.target_height)}  prism {millimetres(sight.prism_constant)} mm"
    if abs(sight.prism_constant - sight.applied_constant) > 1e-5:
        text += f" (the instrument applied {millimetres(sight.applied_constant)})"
    if sight.ppm or sight.applied_ppm:
        text += f"  {sight.ppm:+.1f} ppm"
        if sight.ppm != sight.applied_ppm:
            text += f" (the instrument applied {sight.applied_ppm:+.1f})"
    return text


def hidden_by(result: SightResult, results: Results) -> str:
    """How a point that the prism could not reach was found."""
    sight, units = result.raw, results.settings.units
    if offset := sight.offset:
        parts = {"beyond": offset.away, "right": offset.right, "up": offset.up}
        return (
            f"Offset {', '.join(f'{units.difference(v)} {way}' for way, v in parts.items() if v)}."
        )
    if sight.aid is None:
        return "The distance was taped." * sight.is_taped
    aid = results.sights[results.journal.records[sight.aid].number]
    if sight.borrows == "distance" or None in (aid.rise, result.rise, aid.sight.target_height):
        return f"The distance is that of sight {aid.number}."
    above = (result.rise or 0) - (aid.rise or 0) + (aid.sight.target_height or 0)
    return f"{units.with_unit(above)} above the foot of the pole in sight {aid.number}."


def oriented(setup: entries.Setup, units: Units) -> str:
    if setup.orientation == "bearing":
        return f"bearing {units.angle(setup.bearing)} to {setup.backsight or 'the backsight'}"
    if setup.orientation == "circle":
        return "circle already oriented"
    return f"backsight {setup.backsight}" if setup.backsight else "oriented on known points"


def outcome(result: SightResult, results: Results) -> str:
    """What a sight gave: a place, a check, or why nothing."""
    units = results.settings.units
    if result.use == "void":
        return "Void."
    if result.use in ("backsight", "check") and result.differences:
        return judge_check(result.differences, results.settings).text
    if result.use == "backsight":
        return "Orients the setup."
    if result.use == "aid":
        return "On a prism beside or below the point."
    if result.use == "north":
        return f"For north: {result.sight.limb or result.sight.role}."
    if result.use == "angles":
        return "Angles only."
    if result.use == "unused":
        problem = result.setup.problem if result.setup else "There was no setup."
        return f"Not used. {problem or 'It disagrees with an earlier sight of that name.'}"
    east, north = result.position or (None, None)
    return units.place(east, north, result.height) + (
        "  as recorded" if result.sight.stands else ""
    )


def move_in_words(move: Move, units: Units) -> str:
    return (
        ", ".join(f"{word} {units.length(size)}" for word, size in move.parts()).capitalize() + "."
    )


def instrument(connection: entries.Connection) -> str:
    parts = [connection.model or connection.instrument]
    if connection.serial_number:
        parts.append(f"no. {connection.serial_number}")
    if connection.model:
        parts.append(f"by {connection.instrument}")
    return " ".join([*parts, f"on {connection.port}" if connection.port else ""]).strip()


def weather(air: entries.Weather) -> str:
    measured = ((air.temperature, "°C"), (air.pressure, "hPa"), (air.humidity, "% humidity"))
    parts = [f"{value:g} {unit}" for value, unit in measured if value is not None]
    corrected = "" if air.ppm is None else f"distances corrected by {air.ppm:+.1f} ppm"
    return ", ".join(filter(None, [*parts, air.conditions, corrected]))


def amendment(record: Record, results: Results) -> str:
    """What a correction, void or restoration did, with the values that it replaced."""
    subjects, entry = results.journal.before[record.id], record.entry
    if not isinstance(entry, entries.Correction):
        return f"{'Voided' if isinstance(entry, entries.Void) else 'Restored'} {named(subjects)}"
    units, changes = results.settings.units, []
    for field, new in entry.changes.items():
        old = {_value(field, getattr(subject.entry, field), units) for subject in subjects}
        was = old.pop() if len(old) == 1 else "various"
        changes.append(
            f"{FIELD_NAMES.get(field, field.replace('_', ' '))} {was} → {_value(field, new, units)}"
        )
    return f"Corrected {named(subjects)}, {', '.join(changes)}"


def _value(field: str, value: Any, units: Units) -> str:
    if isinstance(value, list | tuple):
        return ", ".join(value) or "none"
    if value is None or value == "":
        return UNKNOWN
    if field in _LENGTH_FIELDS:
        return units.length(value)
    if field == "reading":
        return units.length(value, 4)
    if field == "prism_constant":
        return f"{millimetres(value)} mm"
    return units.angle(value) if field in _ANGLE_FIELDS else str(value)


def named(records: Sequence[Record]) -> str:
    if len(records) > _MOST_NAMED:
        kind = kind_of(records[0].entry)
        return f"{counted(len(records), kind)} from {records[0].number} to {records[-1].number}"
    names = []
    for record in records:
        fields = (
            getattr(record.entry, field, None)
            for field in ("target", "station", "point", "name", "file")
        )
        name = next(filter(None, fields), None)
        names.append(f"{kind_of(record.entry)} {record.number}" + (f" ({name})" if name else ""))
    return ", ".join(names)


def _peg(record: Record, stake: entries.Stake, results: Results) -> str:
    if (result := results.stakes.get(record.number)) is None:
        return stake.name
    units = results.settings.units
    height = cut_or_fill(fill_of(result), units)
    return f"{result.design_name} as {stake.name}, {height}. {judge_peg(result, units).text}"
