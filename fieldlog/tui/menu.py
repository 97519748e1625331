"""What the home screen offers, and what each routine needs first."""

from collections.abc import Awaitable, Callable, Sequence
from dataclasses import dataclass
from functools import partial
from importlib import import_module

from fieldlog.job.settings_form import grid_doubts
from fieldlog.reports.describing import task_title
from fieldlog.routines import readiness
from fieldlog.routines.field import Field
from fieldlog.routines.layout import AlongLine
from fieldlog.routines.programme import Programme
from fieldlog.routines.readiness import Need
from fieldlog.routines.replay import Replay, choose_session
from fieldlog.routines.stakeout import Stakeout
from fieldlog.tui.desk import Desk
from fieldlog.tui.dialogs import Choice
from fieldlog.tui.job_frame import JobFrame
from fieldlog.tui.screens import (
    calculator,
    connect,
    control,
    doctor,
    exports,
    layout,
    level_start,
    notes,
    setup,
    stakeout,
    tie_in,
    traverse,
)
from fieldlog.tui.screens.adjust import AdjustScreen
from fieldlog.tui.screens.along import AlongScreen
from fieldlog.tui.screens.backsight import BacksightScreen
from fieldlog.tui.screens.clock import check_clock
from fieldlog.tui.screens.journal import JournalScreen
from fieldlog.tui.screens.points import PointsScreen
from fieldlog.tui.screens.replay import ReplayScreen
from fieldlog.tui.screens.settings import ask_settings
from fieldlog.tui.screens.station import StationScreen
from fieldlog.tui.screens.survey import SurveyScreen

Start = Callable[[JobFrame], Awaitable[object]]
Needs = Callable[[Field], Need | None]


@dataclass(frozen=True)
class Item:
    title: str
    start: Start
    needs: Needs = lambda _: None
    key: str = ""


async def run(home: JobFrame, item: Item) -> None:
    """Lead through whatever the routine lacks, unless the operator backs out of that."""
    while need := item.needs(home.field):
        await STEPS[need.step](home)
        after = item.needs(home.field)
        if after and (after.step == need.step or after.step in ("check", "station")):
            return
    await item.start(home)


def _screen(kind: Callable[[Desk], JobFrame]) -> Start:
    return lambda home: home.visit(kind(home.desk))


def _lazy(screen: str, function: str, *arguments: str) -> Start:
    """For screens that load the almanac, which would slow the start of every other day."""
    return lambda home: getattr(import_module(f"fieldlog.tui.screens.{screen}"), function)(
        home, *arguments
    )


def _unfinished_task(field: Field) -> Item | None:
    last = Programme.last(field)
    if last is None or (last.step() is None and getattr(last.task.task, "ending", "") != "running"):
        return None
    return Item(
        f"Go on with: {task_title(last.task.task)}", control.resume_task, readiness.to_measure
    )


def _unfinished_list(field: Field) -> Item | None:
    last = Stakeout(field)
    if last.is_finished:
        return None
    return Item(f"Go on at {last.name}, {last.index + 1} of {len(last.names)}", stakeout.resume)


async def _resume_along(home: JobFrame) -> None:
    if routine := AlongLine.last(home.field):
        await home.visit(AlongScreen(home.desk, routine))


def _choice(
    title: str, items: Sequence[Item], unfinished: Callable[[Field], Item | None] = lambda _: None
) -> Start:
    async def choose(home: JobFrame) -> None:
        offered = [*filter(None, [unfinished(home.field)]), *items]
        if item := await home.visit(Choice(title, [(item.title, item) for item in offered])):
            await run(home, item)

    return choose


async def _replay(home: JobFrame) -> None:
    job = home.field.job
    await home.visit(ReplayScreen(job, Replay(job, choose_session(job, None))))


async def _settings(home: JobFrame) -> None:
    settings = await ask_settings(home, home.results.settings)
    if settings and settings != home.results.settings:
        home.field.append(settings)
        home.say(" ".join(grid_doubts(home.results)) or "The settings are stored.", "wait")


_INSTRUMENT = [
    Item("Connect, or type the readings", connect.choose_instrument),
    Item("It does not answer: ask the doctor", doctor.run_doctor),
    Item("Watch the bytes on the line", _screen(doctor.MonitorScreen)),
    Item("Its own settings", doctor.show_settings),
]
_SETUPS = [
    Item("On a known point, with one backsight", setup.set_up, readiness.to_set_up),
    Item("On a known point, with several", setup.with_several, readiness.to_set_up),
    Item("Resection, or free station", setup.resect, readiness.to_set_up),
    Item("Tie in a survey", tie_in.tie_in, readiness.to_measure),
    Item(
        "Add to this setup: a backsight, or a benchmark for its height",
        _screen(StationScreen),
        readiness.to_add,
    ),
]
_STAKING = [
    Item("Points", stakeout.stake_out),
    Item("A line or an arc", layout.line_or_arc),
    Item("An alignment", layout.alignment),
    Item("A line toward a far place, or true north", layout.far_place),
    Item("A rhombus", layout.rhombus),
    Item("A building grid", layout.grid),
    Item("Offset stakes for a point", layout.offset_stakes),
    Item("A line that was defined before", layout.earlier),
]
_TRAVERSES = [
    Item("Run a traverse", traverse.run_traverse, readiness.to_set_up),
    Item(
        "Run one by compass", partial(traverse.run_traverse, by_compass=True), readiness.to_set_up
    ),
    Item("Compute one from sights that the job has", traverse.from_sights),
    Item("One that was run before", traverse.earlier),
]
_CONTROL = [
    Item("Traverse", _choice("Traverse", _TRAVERSES)),
    Item("Rounds, in two faces", control.rounds, readiness.to_work),
    Item("Intersect a point that cannot be reached", control.intersect, readiness.to_work),
    Item("Trigonometric height", control.heights, readiness.to_measure),
    Item("Adjust the whole job", _screen(AdjustScreen)),
    Item("Plan before measuring", _lazy("network_plan", "plan_network")),
]
_NORTH = [
    Item("What is up, and which method suits", _lazy("planner", "plan")),
    Item(
        "Hour angle: the Sun, Polaris or any star",
        _lazy("north", "observe", "hour-angle"),
        readiness.to_measure,
    ),
    Item(
        "Altitude: needs the time only to a minute",
        _lazy("north", "observe", "altitude"),
        readiness.to_measure,
    ),
    Item(
        "Equal altitudes, before and after noon",
        _lazy("north", "observe", "equal-altitudes"),
        readiness.to_measure,
    ),
    Item(
        "Polaris in one vertical with Alioth",
        _lazy("north", "observe", "alignment"),
        readiness.to_measure,
    ),
    Item("Meridian finder attachment", _lazy("north", "observe", "finder"), readiness.to_measure),
    Item("Compass", _lazy("north", "by_compass"), readiness.to_measure),
    Item("Check the clock", check_clock),
    Item("Go on with the last observation", _lazy("north", "resume"), readiness.to_measure),
]
_LEVEL = [
    Item("A new line", level_start.new_line),
    Item("Go on with the last line", level_start.resume),
    Item("Lines that were run: close, link and accept", level_start.review),
    Item("Cuts, fills and pole lengths from levelled pegs", level_start.pole_lengths),
    Item("Two-peg test", level_start.two_peg),
]
_FILES = [
    Item("Import a file", _lazy("importing", "import_file")),
    Item("Download an instrument's memory, and import it", _lazy("download", "download_memory")),
    Item("Merge another crew's job", _lazy("importing", "merge_job")),
]
_CALCULATIONS = [
    Item("Tie: bearing and distance between points", calculator.between_points),
    Item("Area and perimeter", calculator.area),
    Item("A point's latitude and longitude", calculator.point_to_globe),
    Item("Grid to latitude and longitude", calculator.grid_to_globe),
    Item("Latitude and longitude to grid", calculator.globe_to_grid),
]

HOME = {
    "points": Item("Points", _screen(PointsScreen), key="1"),
    "connect": Item("Instrument", _choice("Instrument", _INSTRUMENT), key="2"),
    "setup": Item(
        "Set up", _choice("Set up", _SETUPS, _unfinished_task), readiness.to_measure, "3"
    ),
    "check": Item("Check backsight", _screen(BacksightScreen), readiness.to_check, "4"),
    "survey": Item("Survey", _screen(SurveyScreen), readiness.to_work, "5"),
    "stakeout": Item(
        "Stake out", _choice("Stake out", _STAKING, _unfinished_list), readiness.to_work, "6"
    ),
    "control": Item("Control work", _choice("Control work", _CONTROL, _unfinished_task), key="7"),
    "north": Item("Meridian: find north", _choice("Find north", _NORTH), key="8"),
    "level": Item("Level", _choice("Level", _LEVEL), key="9"),
    "journal": Item("Journal and corrections", _screen(JournalScreen), key="j"),
    "calculator": Item("Calculator", _choice("Calculator", _CALCULATIONS), key="c"),
    "weather": Item("Weather", notes.note_weather, key="w"),
    "note": Item("Note", notes.write_note, key="n"),
    "files": Item("Import, download, merge", _choice("Files", _FILES), key="i"),
    "log": Item("Daily log and export", exports.export, key="l"),
    "replay": Item("Replay", _replay, key="r"),
    "settings": Item("Job settings", _settings, key="s"),
}
STEPS: dict[str, Start] = {name: HOME[name].start for name in ("points", "setup", "check")}
STEPS["connect"] = connect.choose_instrument
STEPS["station"] = _screen(StationScreen)

# Where the job reopens, by the routine that its journal last names.
RESUME = {
    "check": HOME["check"],
    "survey": HOME["survey"],
    "stakeout": Item("", stakeout.resume, readiness.to_work),
    "station": Item("", STEPS["station"], readiness.to_add),
    "meridian": Item("", _lazy("north", "resume"), readiness.to_measure),
    "level": _LEVEL[1],
    "along": Item("", _resume_along, readiness.to_work),
    "task": Item("", control.resume_task, readiness.to_measure),
}
