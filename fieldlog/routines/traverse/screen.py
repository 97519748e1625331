"""A traverse: its sights, the next foresight, and the close."""

from fieldlog.documents.document import table_lines
from fieldlog.errors import InputError
from fieldlog.field.aiming import backsight_name
from fieldlog.journal.entries import Traverse, TraverseMethod
from fieldlog.reduction.names import clean_name, count_up, first_free, free_task_name
from fieldlog.reduction.traverse import close_traverse, ending_of
from fieldlog.reduction.traverse_checks import CLASSES
from fieldlog.reports.descriptions import task_title
from fieldlog.reports.findings import findings_of
from fieldlog.routines.sequence.screen import ProgrammeScreen
from fieldlog.routines.sequence.steps import SightSequence
from fieldlog.routines.traverse import steps as traversing
from fieldlog.tui.kit import questions
from fieldlog.tui.kit.dialogs import Choice, Reader
from fieldlog.tui.kit.form import Answers, Form, Question
from fieldlog.tui.kit.job_screen import JobScreen
from fieldlog.tui.kit.keys import Key
from fieldlog.tui.kit.widgets.text import Tone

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

    if routine := await home.visit(
        Form("Compass traverse" if by_compass else "Traverse", asked, start)
    ):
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

    if routine := await home.visit(Form("A traverse from the job's sights", asked, start)):
        await home.visit(TraverseScreen(home.app_state, routine))


async def earlier(home: JobScreen) -> None:
    tasks = [task for task in reversed(home.results.tasks.values()) if task.traverse]
    if not tasks:
        raise InputError("The job has no traverse.")
    if task := await home.visit(
        Choice("Traverses", [(task_title(task.entry), task) for task in tasks])
    ):
        await home.visit(TraverseScreen(home.app_state, SightSequence(home.field, task.record.id)))


class TraverseScreen(ProgrammeScreen):
    HELP_TEXT = (
        "At each station: the backsight, the foresight, "
        "then move up. A known foresight closes it.\n"
        "You can leave to take side shots, and come back. "
        "They follow when the traverse is accepted."
    )

    @property
    def _traverse(self) -> Traverse:
        traverse = self._routine.task.entry
        assert isinstance(traverse, Traverse)
        return traverse

    @property
    def _is_accepted(self) -> bool:
        return bool(self.results.acceptances_of(self._routine.task.record.id))

    def keys(self) -> list[Key]:
        keys = super().keys()
        if self._routine.step():
            return keys
        sheet = Key("x", "Sheet", self._sheet, "Angles, bearings and coordinates")
        if self._traverse.ending == "running":
            first = [
                Key("enter", "Move up", self._name_next),
                Key(
                    "o",
                    "End it open",
                    lambda: traversing.leave_open(self.field, self._routine.task),
                ),
            ]
        elif self._is_accepted:
            first = [Key("enter", "Done", self.go_back), Key("f2,s", "Adjust anew", self._accept)]
        else:
            first = [Key("enter", "Adjust and accept", self._accept)]
        return [*first, sheet, *keys[1:]]

    def redraw(self) -> tuple[str, Tone]:
        said = super().redraw()
        if self._traverse.ending == "running" and self._routine.step() is None:
            self.head(task_title(self._traverse))
            if said[1] == "bad":
                return said
            return (
                "Take any side shots now. Then carry the instrument "
                f"to {self._traverse.route[-1]}, and press Enter.",
                "",
            )
        return said

    async def _name_next(self) -> None:
        route, results = self._traverse.route, self.results
        asked = [
            Question(
                "next",
                "Foresight",
                first_free(count_up(route[-1]), results.is_name_taken),
                clean_name,
                hint=questions.point_hint(results),
            ),
            Question(
                "target",
                "Closing target",
                "",
                clean_name,
                hint="If the foresight is known: a second known point, to check the angles.",
                optional=True,
            ),
        ]

        def go_on(answers: Answers) -> bool:
            traversing.go_on(self.field, self._routine.task, answers["next"], answers["target"])
            return True

        if await self.visit(Form(f"On {route[-1]}", asked, go_on)):
            await self._advance()

    async def _accept(self) -> None:
        methods: list[tuple[str, TraverseMethod]] = [
            ("By the compass rule", "compass-rule"),
            ("By least squares", "least-squares"),
        ]
        method = (
            methods[0][1]
            if self._traverse.is_compass
            else await self.visit(Choice("Adjust it", methods))
        )
        found, reason = findings_of(self._routine.task, self.results), None
        verdict, broken = found.verdict, [one.text for one in found.checks if one.ok is False]
        if method and not verdict.ok:
            said = "\n".join(broken) or verdict.text
            reason = await self.visit(
                questions.reason_form("Accept it?", said, needed=bool(broken))
            )
        if method and (verdict.ok or reason is not None):
            traversing.accept_traverse(self.field, self._routine.task, method, accepting=reason)
            self.say(
                "Accepted. The side shots have followed, and so will later corrections.", "good"
            )

    async def _sheet(self) -> None:
        if table := findings_of(self._routine.task, self.results).more_table:
            await self.visit(Reader(task_title(self._traverse), table_lines(table), wraps=False))
