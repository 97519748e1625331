"""Journal entries in words, the same in the journal screen, the daily log and replay."""

from fieldlog.documents.amendment_words import amendment
from fieldlog.documents.sight_words import oriented, reading
from fieldlog.documents.words import counted, named
from fieldlog.geodesy.units import Units, millimetres
from fieldlog.journal import entries
from fieldlog.journal.entries import (
    AdjustmentAccepted,
    Alignment,
    AnyTask,
    ClockCheck,
    Compass,
    DesignPoints,
    HeightMethod,
    Intersection,
    LevelLine,
    LevelLink,
    LevelsAccepted,
    Measure,
    Meridian,
    Oriented,
    PoleLengths,
    ReferenceLine,
    Rounds,
    Settings,
    SkyMethod,
    Staff,
    Task,
    TieCase,
    TieIn,
    Traverse,
    TraverseAccepted,
    TraverseExtension,
    TrigHeight,
    kind_of,
)
from fieldlog.journal.records import Record
from fieldlog.reduction.results import Results
from fieldlog.reduction.tolerances import cut_or_fill, fill_of, judge_staked_point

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


def describe(record: Record, results: Results) -> str:
    """One line. `record` may be as stored or as corrected."""
    units = results.settings.units
    match record.entry:
        case entries.Sight() as sight:
            return f"{sight.target}  {reading(sight, units)}  {sight.code}".rstrip()
        case entries.Setup() as setup:
            height, result = (
                units.length(setup.instrument_height),
                results.setups.get(record.number),
            )
            if result and result.is_for_heights:
                return f"On {setup.station or 'an unnamed station'}, HI {height}, for heights only"
            return (
                f"On {setup.station or 'an unnamed station'}, HI {height}, {oriented(setup, units)}"
            )
        case entries.Control() as given:
            return (
                f"{given.name}  {units.place(given.east, given.north, given.height)}  {given.code}"
            )
        case entries.StakedPoint() as stake:
            return _peg(record, stake, results)
        case entries.Correction() | entries.Void() | entries.Restore():
            return f"{amendment(record, results)}: {record.entry.reason}"
        case entries.ToleranceOverride() as breach:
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
        case TraverseExtension() as onward:
            return (
                f"The traverse goes on to {', '.join(onward.names) or 'nothing'}, {onward.ending}"
            )
        case TraverseAccepted() as closed:
            return (
                f"Accepted {named([results.journal.records[closed.traverse]])}, "
                f"by {closed.method.replace('-', ' ')}"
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
        case ReferenceLine():
            by = ", ".join(task.points) or task.alignment
            return f"Reference {task.name}: {task.shape.replace('-', ' ')}, from {by}"
        case DesignPoints():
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
        case TrigHeight():
            return f"Height from {task.start} to {task.end}, {HEIGHT_NAMES[task.method]}"


def scale_in_words(settings: Settings) -> str:
    return (
        f"distances are {settings.scale_model.description}; refraction k = {settings.refraction:g}"
    )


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


def _peg(record: Record, stake: entries.StakedPoint, results: Results) -> str:
    if (result := results.stakes.get(record.number)) is None:
        return stake.name
    units = results.settings.units
    height = cut_or_fill(fill_of(result), units)
    return (
        f"{result.design_name} as {stake.name}, {height}. {judge_staked_point(result, units).text}"
    )
