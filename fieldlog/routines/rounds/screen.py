"""Starting the tasks of control work: rounds, intersections and trigonometric heights."""

from collections.abc import Callable, Sequence

from fieldlog.field.aiming import backsight_name
from fieldlog.journal.entries import AnyTask, Intersection, Rounds, Traverse, TrigHeight
from fieldlog.reduction.names import clean_name
from fieldlog.reports.descriptions import HEIGHT_NAMES
from fieldlog.routines.sequence.screen import ProgrammeScreen
from fieldlog.routines.sequence.steps import SightSequence
from fieldlog.routines.traverse.screen import TraverseScreen
from fieldlog.tui.kit import questions
from fieldlog.tui.kit.form import Answers, Form, Question
from fieldlog.tui.kit.job_screen import JobScreen


async def start_task(
    home: JobScreen, title: str, asked: Sequence[Question], make: Callable[[Answers], AnyTask]
) -> None:
    form = Form(title, asked, lambda answers: SightSequence.start(home.field, make(answers)))
    if routine := await home.visit(form):
        await home.visit(ProgrammeScreen(home.app_state, routine))


async def resume_task(home: JobScreen) -> None:
    if routine := SightSequence.last(home.field):
        screen = TraverseScreen if isinstance(routine.task.entry, Traverse) else ProgrammeScreen
        await home.visit(screen(home.app_state, routine))


def _station(home: JobScreen) -> str:
    return home.field.require_setup().entry.station or ""


def ranged_question(label: str = "Distances") -> Question:
    return Question(
        "ranged",
        label,
        "yes",
        lambda text: text == "yes",
        choices={"yes": "measured", "no": "not measured"},
    )


async def rounds(home: JobScreen) -> None:
    station, backsight = _station(home), backsight_name(home.field.require_setup())
    others = [
        name
        for name in home.app_state.suggestion("known").split()
        if name not in (station, backsight)
    ]
    default = ",".join(filter(None, [backsight, *others[:2]]))
    asked = [
        Question(
            "targets",
            "Targets",
            default,
            questions.names_in,
            hint="Clockwise, with commas between. New points too.",
        ),
        Question("sets", "Sets", "3", questions.count_in),
        ranged_question(),
    ]
    limit = home.results.settings.tolerances.round_direction
    await start_task(
        home, f"Rounds from {station}", asked, lambda a: Rounds(station=station, limit=limit, **a)
    )


async def intersect(home: JobScreen) -> None:
    station, results = _station(home), home.results
    begun = [
        task.entry.target for task in results.tasks.values() if isinstance(task.entry, Intersection)
    ]
    default = begun[-1] if begun else home.app_state.suggestion("spire")
    hint = "Use the same name from each station: the second one fixes it, and a third checks it."
    asked = [Question("target", "Point", default, clean_name, hint=hint)]
    await start_task(home, "Intersect a point", asked, lambda a: Intersection(station=station, **a))


async def heights(home: JobScreen) -> None:
    setup, hint = home.results.state.current_setup, questions.point_hint(home.results)
    asked = [
        Question("method", "Method", choices=dict(HEIGHT_NAMES.items())),
        Question(
            "start", "From", (setup.entry.station if setup else None) or "", clean_name, hint=hint
        ),
        Question("end", "To", "", clean_name, hint=hint),
        ranged_question("The distance"),
    ]
    await start_task(home, "Trigonometric height", asked, lambda answers: TrigHeight(**answers))
