"""What the home screen offers, and what each routine needs first."""

from collections.abc import Awaitable, Callable, Sequence
from dataclasses import dataclass
from importlib import import_module
from typing import Any

from fieldlog.field.session import FieldSession
from fieldlog.reports.descriptions import task_title
from fieldlog.routines.setup import readiness
from fieldlog.routines.setup.readiness import Need
from fieldlog.tui.kit.dialogs import Choice
from fieldlog.tui.kit.job_screen import JobScreen
from fieldlog.tui.kit.note import write_note

Start = Callable[[JobScreen], Awaitable[object]]
Needs = Callable[[FieldSession], Need | None]


@dataclass(frozen=True)
class Item:
    title: str
    start: Start
    needs: Needs = lambda _: None
    key: str = ""


async def run(home: JobScreen, item: Item) -> None:
    """Lead through whatever the routine lacks, unless the operator backs out of that."""
    while need := item.needs(home.field):
        await STEPS[need.step](home)
        after = item.needs(home.field)
        if after and (after.step == need.step or after.step in ("check", "station")):
            return
    await item.start(home)


@dataclass(frozen=True)
class Lazy:
    """A function or a class of `screens`, loaded at its first use so that fieldlog starts fast."""

    module: str
    name: str
    options: dict[str, object]

    def load(self) -> Callable[..., Any]:
        found: Callable[..., Any] = getattr(import_module(f"fieldlog.{self.module}"), self.name)
        return found

    async def __call__(self, home: JobScreen) -> None:
        found = self.load()
        await (
            home.visit(found(home.app_state))
            if isinstance(found, type)
            else found(home, **self.options)
        )


def _lazy(module: str, name: str, **options: object) -> Lazy:
    return Lazy(module, name, options)


def _unfinished_task(field: FieldSession) -> Item | None:
    from fieldlog.routines.sequence.steps import SightSequence

    last = SightSequence.last(field)
    if last is None or last.is_finished:
        return None
    return Item(
        f"Go on with: {task_title(last.task.entry)}",
        _lazy("routines.rounds.screen", "resume_task"),
        readiness.to_measure,
    )


def _unfinished_list(field: FieldSession) -> Item | None:
    from fieldlog.routines.stakeout.steps import Stakeout

    last = Stakeout(field)
    if last.is_finished or last.name not in field.results.points:
        return None
    return Item(
        f"Go on at {last.name}, {last.index + 1} of {len(last.names)}",
        _lazy("routines.stakeout.screen", "resume"),
    )


def _unfinished_north(field: FieldSession) -> Item | None:
    if (last := field.results.tasks.get(field.recall("meridian").get("task", ""))) is None:
        return None
    from fieldlog.routines.azimuth.steps import FindNorth

    routine = FindNorth(field, last.record.id)
    # A finished one asks for the mark again from any later setup.
    is_open = routine.step() and (
        routine.is_on_station or not (last.azimuth and last.azimuth.grid_bearing)
    )
    return (
        Item(
            f"Go on with: {task_title(last.entry)}", RESUME["meridian"].start, readiness.to_measure
        )
        if is_open
        else None
    )


def _unfinished_line(field: FieldSession) -> Item | None:
    line = field.results.level_runs.get(field.recall("level").get("line", ""))
    if line is None or line.accepted or line.entry.is_two_peg:
        return None
    return Item(f"Go on with: {line.title}", RESUME["level"].start)


def _choice(
    title: str,
    items: Sequence[Item],
    unfinished: Callable[[FieldSession], Item | None] = lambda _: None,
) -> Start:
    async def choose(home: JobScreen) -> None:
        going, options = unfinished(home.field), [(item.title, item) for item in items]
        if item := await home.visit(
            Choice(title, options, zero=(going.title, going) if going else None)
        ):
            await run(home, item)

    return choose


_INSTRUMENT = [
    Item("Connect, or type the readings", _lazy("tui.kit.connect", "choose_instrument")),
    Item("It does not answer: ask the doctor", _lazy("tui.screens.doctor", "run_doctor")),
    Item("Watch the bytes on the line", _lazy("tui.screens.doctor", "MonitorScreen")),
    Item("Its own settings", _lazy("tui.screens.doctor", "show_settings")),
]
_SETUPS = [
    Item(
        "On a known point, with one backsight",
        _lazy("routines.setup.screens.start", "set_up"),
        readiness.to_set_up,
    ),
    Item(
        "On a known point, with several",
        _lazy("routines.setup.screens.start", "with_several"),
        readiness.to_set_up,
    ),
    Item(
        "Resection, or free station",
        _lazy("routines.setup.screens.start", "resect"),
        readiness.to_set_up,
    ),
    Item("Tie in a survey", _lazy("routines.tie_in.screen", "tie_in"), readiness.to_measure),
    Item(
        "Add to this setup: a backsight, or a benchmark for its height",
        _lazy("routines.setup.screens.station", "StationScreen"),
        readiness.to_add,
    ),
]
_STAKING = [
    Item("Points", _lazy("routines.stakeout.screen", "stake_out")),
    Item("A line or an arc", _lazy("routines.reference_line.screens.lines", "line_or_arc")),
    Item("An alignment", _lazy("routines.reference_line.screens.lines", "alignment")),
    Item(
        "A line toward a far place, or true north",
        _lazy("routines.reference_line.screens.lines", "far_place"),
    ),
    Item("A rhombus", _lazy("routines.reference_line.screens.figures", "rhombus")),
    Item("A building grid", _lazy("routines.reference_line.screens.figures", "grid")),
    Item(
        "Offset stakes for a point",
        _lazy("routines.reference_line.screens.figures", "offset_stakes"),
    ),
    Item(
        "A line that was defined before", _lazy("routines.reference_line.screens.lines", "earlier")
    ),
]
_TRAVERSES = [
    Item("Run a traverse", _lazy("routines.traverse.screen", "run_traverse"), readiness.to_set_up),
    Item(
        "Run one by compass",
        _lazy("routines.traverse.screen", "run_traverse", by_compass=True),
        readiness.to_set_up,
    ),
    Item(
        "Compute one from sights that the job has", _lazy("routines.traverse.screen", "from_sights")
    ),
    Item("One that was run before", _lazy("routines.traverse.screen", "earlier")),
]
_CONTROL = [
    Item("Traverse", _choice("Traverse", _TRAVERSES)),
    Item("Rounds, in two faces", _lazy("routines.rounds.screen", "rounds"), readiness.to_work),
    Item(
        "Intersect a point that cannot be reached",
        _lazy("routines.rounds.screen", "intersect"),
        readiness.to_work,
    ),
    Item("Trigonometric height", _lazy("routines.rounds.screen", "heights"), readiness.to_measure),
    Item("Adjust the whole job", _lazy("routines.adjust.screen", "AdjustScreen")),
    Item("Plan before measuring", _lazy("routines.preanalysis.screen", "plan_network")),
]
_SKY_METHODS = {
    "hour-angle": "Hour angle: the Sun, Polaris or any star",
    "altitude": "Altitude: needs the time only to a minute",
    "equal-altitudes": "Equal altitudes, before and after noon",
    "alignment": "Polaris in one vertical with Alioth",
    "finder": "Meridian finder attachment",
}
_NORTH = [
    Item("What is up, and which method suits", _lazy("routines.azimuth.screens.sky", "plan")),
    *(
        Item(
            title,
            _lazy("routines.azimuth.screens.start", "observe", method=method),
            readiness.to_measure,
        )
        for method, title in _SKY_METHODS.items()
    ),
    Item("Compass", _lazy("routines.azimuth.screens.start", "by_compass"), readiness.to_measure),
    Item("Check the clock", _lazy("routines.azimuth.screens.clock", "check_clock")),
    Item(
        "An earlier observation",
        _lazy("routines.azimuth.screens.start", "earlier"),
        readiness.to_measure,
    ),
]
_LEVEL = [
    Item("A new line", _lazy("routines.levelling.screens.start", "new_line")),
    Item(
        "The last line or two-peg test, even if it is finished",
        _lazy("routines.levelling.screens.start", "resume"),
    ),
    Item(
        "Lines that were run: close, link and accept",
        _lazy("routines.levelling.screens.start", "review"),
    ),
    Item(
        "Cuts, fills and pole lengths from levelled pegs",
        _lazy("routines.levelling.screens.start", "pole_lengths"),
    ),
    Item("Two-peg test", _lazy("routines.levelling.screens.start", "two_peg")),
]
_FILES = [
    Item("Import a file", _lazy("tui.screens.importing", "import_file")),
    Item(
        "Download an instrument's memory, and import it",
        _lazy("tui.screens.download", "download_memory"),
    ),
    Item("Merge another crew's job", _lazy("tui.screens.importing", "merge_job")),
]
_CALCULATIONS = [
    Item(
        "Tie: bearing and distance between points",
        _lazy("tui.screens.calculator", "between_points"),
    ),
    Item("Area and perimeter", _lazy("tui.screens.calculator", "area")),
    Item("A point's latitude and longitude", _lazy("tui.screens.calculator", "point_to_globe")),
    Item("Grid to latitude and longitude", _lazy("tui.screens.calculator", "grid_to_globe")),
    Item("Latitude and longitude to grid", _lazy("tui.screens.calculator", "globe_to_grid")),
]

HOME = {
    "points": Item("Points", _lazy("tui.screens.points", "PointsScreen"), key="1"),
    "connect": Item("Instrument", _choice("Instrument", _INSTRUMENT), key="2"),
    "setup": Item(
        "Set up", _choice("Set up", _SETUPS, _unfinished_task), readiness.to_measure, "3"
    ),
    "check": Item(
        "Check backsight",
        _lazy("routines.setup.screens.backsight", "BacksightScreen"),
        readiness.to_check,
        "4",
    ),
    "survey": Item(
        "Survey", _lazy("routines.detail.screens.shots", "SurveyScreen"), readiness.to_work, "5"
    ),
    "stakeout": Item(
        "Stake out", _choice("Stake out", _STAKING, _unfinished_list), readiness.to_work, "6"
    ),
    "control": Item("Control work", _choice("Control work", _CONTROL, _unfinished_task), key="7"),
    "north": Item(
        "Meridian: find north", _choice("Find north", _NORTH, _unfinished_north), key="8"
    ),
    "level": Item("Level", _choice("Level", _LEVEL, _unfinished_line), key="9"),
    "journal": Item(
        "Journal and corrections", _lazy("tui.screens.journal", "JournalScreen"), key="j"
    ),
    "calculator": Item("Calculator", _choice("Calculator", _CALCULATIONS), key="c"),
    "weather": Item("Weather", _lazy("tui.screens.notes", "note_weather"), key="w"),
    "note": Item("Note", write_note, key="n"),
    "files": Item("Import, download, merge", _choice("Files", _FILES), key="i"),
    "log": Item("Daily log and export", _lazy("tui.screens.exports", "export"), key="l"),
    "replay": Item("Replay", _lazy("tui.screens.replay", "replay_last"), key="r"),
    "settings": Item("Job settings", _lazy("tui.screens.settings", "change_settings"), key="s"),
}
STEPS: dict[str, Start] = {name: HOME[name].start for name in ("points", "setup", "check")}
STEPS["connect"] = _lazy("tui.kit.connect", "choose_instrument")
STEPS["station"] = _lazy("routines.setup.screens.station", "StationScreen")

# Where the job reopens, by the routine that its journal last names.
RESUME = {
    "check": HOME["check"],
    "survey": HOME["survey"],
    "stakeout": Item("", _lazy("routines.stakeout.screen", "resume"), readiness.to_work),
    "station": Item("", STEPS["station"], readiness.to_add),
    "meridian": Item("", _lazy("routines.azimuth.screens.start", "resume"), readiness.to_measure),
    "level": _LEVEL[1],
    "along": Item("", _lazy("routines.reference_line.screens.along", "resume"), readiness.to_work),
    "task": Item("", _lazy("routines.rounds.screen", "resume_task"), readiness.to_measure),
}
