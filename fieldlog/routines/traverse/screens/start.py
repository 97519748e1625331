"""Starting a traverse in the field or from stored sights, or taking one up again."""

from fieldlog.errors import InputError
from fieldlog.field.aiming import backsight_name
from fieldlog.journal.entries import Traverse
from fieldlog.reduction.names import clean_name, first_free, free_task_name
from fieldlog.reduction.traverse import close_traverse, ending_of
from fieldlog.reduction.traverse_checks import CLASSES
from fieldlog.routines import task_title
from fieldlog.routines.sequence.steps import SightSequence
from fieldlog.routines.traverse.screens.stations import TraverseScreen
from fieldlog.tui.kit import questions
from fieldlog.tui.kit.form import Answers, Question
from fieldlog.tui.kit.job_screen import JobScreen

_SETS = {
    "1": "one set, in both faces",
    "0": "one face",
    "2": "two sets",
    "3": "three sets",
    "4": "four sets",
}


def _common(home: JobScreen, limits: str) -> list[Question]:
    classes = {name: f"{name}, 1 : {one.ratio:,.0f}" for name, one in CLASSES.items()}
    return [
        Question(
            "limits",
            "Class",
            limits,
            CLASSES.__getitem__,
            choices=classes,
            hint="Not checked against the text of the standard.",
        ),
        Question("name", "Name of the traverse", free_task_name(home.results, "TR1"), clean_name),
    ]


async def run_traverse(home: JobScreen, *, by_compass: bool = False) -> None:
    if by_compass and not home.field.is_typed:
        raise InputError(
            "A compass has no port.",
            "Press 2 1, and choose the theodolite whose readings are typed.",
        )
    results, setup, suggest = (
        home.results,
        home.results.state.current_setup,
        home.app_state.suggestion,
    )
    asked = [
        questions.known_point(
            "station",
            "First station",
            results,
            (setup and setup.entry.station) or suggest("station"),
        ),
        questions.known_point(
            "backsight",
            "Its backsight",
            results,
            (setup and backsight_name(setup)) or suggest("backsight"),
        ),
        Question("first", "First foresight", first_free("T1", results.is_name_taken), clean_name),
        *([] if by_compass else [Question("sets", "At each station", "1", int, choices=_SETS)]),
        *_common(home, "compass" if by_compass else "site"),
    ]

    def start(answers: Answers) -> SightSequence:
        route = answers.pop("backsight"), answers.pop("station"), answers.pop("first")
        answers.setdefault("sets", 0)
        return SightSequence.start(
            home.field, Traverse(route=route, is_compass=by_compass, **answers)
        )

    if routine := await home.ask("Compass traverse" if by_compass else "Traverse", asked, start):
        await home.visit(TraverseScreen(home.app_state, routine))


async def from_sights(home: JobScreen) -> None:
    hint = "Orientation targets first and last, as in A,B,1,2,C,D."
    asked = [Question("route", "Route", "", questions.names_in, hint=hint), *_common(home, "site")]

    def start(answers: Answers) -> SightSequence:
        traverse = Traverse(
            ending=ending_of(answers["route"], home.results), is_observed=False, **answers
        )
        close_traverse(None, traverse, home.results)
        return SightSequence.start(home.field, traverse)

    if routine := await home.ask("A traverse from the job's sights", asked, start):
        await home.visit(TraverseScreen(home.app_state, routine))


async def earlier(home: JobScreen) -> None:
    tasks = [task for task in reversed(home.results.tasks.values()) if task.traverse]
    if not tasks:
        raise InputError("The job has no traverse.")
    if task := await home.choose("Traverses", [(task_title(task.entry), task) for task in tasks]):
        await home.visit(TraverseScreen(home.app_state, SightSequence(home.field, task.record.id)))
