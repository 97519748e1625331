"""Starting a level line or a two-peg test, and looking at lines that were run."""

from msgspec.structs import replace

from fieldlog.documents.document import table_lines
from fieldlog.errors import InputError
from fieldlog.geodesy.lengths import parse_number
from fieldlog.journal.entries import LevelLimits, LevelLine, PoleLengths
from fieldlog.reduction.levelling.checks import PRESETS, judge_line
from fieldlog.reduction.names import expand_names, first_free
from fieldlog.reduction.results import READINGS
from fieldlog.routines import findings_of
from fieldlog.routines.levelling.screens.book import LevelScreen
from fieldlog.routines.levelling.screens.closing import LevelCloseScreen
from fieldlog.routines.levelling.steps import Levelling
from fieldlog.tui.kit import connect, questions
from fieldlog.tui.kit.caution import Caution
from fieldlog.tui.kit.dialogs import Reader
from fieldlog.tui.kit.form import Answers, Form, Question
from fieldlog.tui.kit.job_screen import JobScreen

_PROCEDURES = dict(
    zip(READINGS, ("BF: back, fore", "BFFB", "BF, alternating", "BFFB, alternating"), strict=True)
)
# Each limit's label, and the unit and factor in which it is typed.
_LIMITS = {
    "misclosure": ("Misclosure", "mm √km", 1000),
    "setup_misclosure": ("With no distances", "mm √n", 1000),
    "double_run": ("There against back", "mm √km", 1000),
    "longest_sight": ("Longest sight", "m", 1),
    "imbalance": ("Back − fore, a setup", "m", 1),
    "summed_imbalance": ("Back − fore, summed", "m", 1),
    "station_difference": ("Station difference", "mm", 1000),
    "wire_difference": ("Half intervals", "mm", 1000),
    "collimation": ("Two-peg test", "mm/30 m", 30_000),
    "staff_length": ("Staff length", "m", 1),
}


async def _choose_level(home: JobScreen) -> bool:
    if not home.field.is_level:
        options = [
            ("Connect a level, or type its readings", True),
            ("This total station, from the middle", False),
        ]
        wants_level = await home.choose("Level with", options) if home.field.connection else True
        if wants_level is None:
            return False
        if wants_level:
            await connect.choose_instrument(home, levels=True)
            return home.field.is_level
    return True


def _last_limits(home: JobScreen) -> LevelLimits:
    lines = reversed(home.results.level_runs.values())
    own = (line for line in lines if not (line.record.imported or line.entry.return_of))
    return next((line.entry.limits for line in own), LevelLimits())


async def new_line(home: JobScreen) -> None:
    if not await _choose_level(home):
        return
    last = _last_limits(home)
    presets = {last.order: last} | {name: PRESETS[name] for name in PRESETS if name != last.order}

    def make(answers: Answers) -> tuple[LevelLine, bool]:
        limits, edits = presets[answers.pop("order")], answers.pop("edit")
        is_assumed = answers["start_height"] is not None
        if is_assumed == (home.results.height_of(answers["start"]) is not None):
            fault = "has a height already" if is_assumed else "has no height"
            raise InputError(f"{answers['start']} {fault}.", "Assume one only for a new point.")
        return LevelLine(limits=limits, **answers), bool(edits)

    if (made := await home.ask("Level line", _line_questions(home, presets), make)) is None:
        return
    line, edits = made
    if not await Caution(home).allows([line.start]):
        return
    if limits := await home.visit(_limits_form(line.limits)) if edits else line.limits:
        routine = Levelling.start(home.field, replace(line, limits=limits))
        await home.visit(LevelScreen(home.app_state, routine))


def _line_questions(home: JobScreen, presets: dict[str, LevelLimits]) -> list[Question]:
    titles = {
        name: f"{name}, {limits.misclosure * 1000:g} mm (unconfirmed)" if name in PRESETS else name
        for name, limits in presets.items()
    }
    taken = {line.entry.name for line in home.results.level_runs.values()}
    hint, units = "Such as 100.000. Empty for a benchmark.", home.units
    unchecked = "No preset was checked against the text of its standard."
    return [
        questions.point_name(
            "start", "Start at", home.results, home.app_state.suggestion("station")
        ),
        questions.length("start_height", "Or assume its height", units, hint=hint, optional=True),
        Question("procedure", "Procedure", choices=_PROCEDURES),
        Question("order", "Limits", next(iter(presets)), choices=titles, hint=unchecked),
        Question("edit", "Change them", "", bool, choices={"": "no", "yes": "yes"}),
        Question("name", "Name of the line", first_free("L1", taken.__contains__)),
    ]


def _limits_form(limits: LevelLimits) -> Form[LevelLimits]:
    def above_zero(text: str) -> float:
        if (value := parse_number(text)) <= 0:
            raise InputError("A limit must be above zero.")
        return value

    asked = [
        Question(key, label, f"{getattr(limits, key) * factor:.3g}", above_zero, unit)
        for key, (label, unit, factor) in _LIMITS.items()
    ]

    def accept(answers: Answers) -> LevelLimits:
        changes = {key: answers[key] / _LIMITS[key][2] for key in answers.changed}
        return replace(limits, order="own limits", **changes) if changes else limits

    return Form("Limits", asked, accept)


async def two_peg(home: JobScreen) -> None:
    if not home.field.is_level:
        await connect.choose_instrument(home, levels=True)
    if home.field.is_level:
        line = LevelLine(start="A", is_two_peg=True, limits=_last_limits(home))
        await home.visit(LevelScreen(home.app_state, Levelling.start(home.field, line)))


async def resume(home: JobScreen, *, line: str | None = None) -> None:
    """By default, the last one."""
    if (routine := Levelling(home.field, line) if line else Levelling.last(home.field)) is None:
        raise InputError("No line has been started.")
    if home.field.connection or await _choose_level(home):
        await home.visit(LevelScreen(home.app_state, routine))


async def open_book(home: JobScreen, *, line: str) -> None:
    await home.visit(LevelScreen(home.app_state, Levelling(home.field, line)))


async def review(home: JobScreen) -> None:
    lines = reversed(home.results.level_runs.items())
    options = [(f"{line.title}: {judge_line(line, home.units).text}", id_) for id_, line in lines]
    if not options:
        raise InputError("The job has no level lines.", "Run one, or import a file.")
    if chosen := await home.choose("Level lines", options):
        screen = LevelCloseScreen(home.app_state, Levelling(home.field, chosen))
        await home.visit(screen)
        if screen.return_run:
            await home.visit(LevelScreen(home.app_state, screen.return_run))


async def pole_lengths(home: JobScreen) -> None:
    def names(text: str) -> tuple[str, ...]:
        return tuple(expand_names(text, home.results.points))

    title = "Cuts, fills and pole lengths"
    asked = [
        Question("points", "Pegs", "", names, hint="Names and ranges, as in 3-10,15."),
        questions.length("design_height", "Design height", home.units),
    ]
    if task := await home.ask(title, asked, lambda answers: PoleLengths(**answers)):
        (record,) = home.field.append(task)
        findings = findings_of(home.results.tasks[record.id], home.results)
        table = table_lines(findings.table) if findings.table else []
        await home.visit(Reader(title, [*table, findings.verdict.text]))
