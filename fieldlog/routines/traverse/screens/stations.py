"""A traverse on the screen: each station's sights, the next foresight, and the close."""

from collections.abc import Sequence

from fieldlog.documents.document import table_lines
from fieldlog.journal.entries import Traverse, TraverseMethod
from fieldlog.reduction.names import clean_name, count_up, first_free
from fieldlog.reduction.tolerances import Verdict
from fieldlog.routines import findings_of, task_title
from fieldlog.routines.sequence.screen import SequenceScreen
from fieldlog.routines.traverse import steps as traversing
from fieldlog.tui.kit import questions
from fieldlog.tui.kit.dialogs import Reader
from fieldlog.tui.kit.form import Answers, Question
from fieldlog.tui.kit.keys import Key
from fieldlog.tui.kit.widgets.text import Tone


class TraverseScreen(SequenceScreen):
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

    def route(self) -> Sequence[str]:
        return self._traverse.route

    def conclusion(self, verdict: Verdict) -> tuple[str, Tone]:
        if self._traverse.ending == "running":
            self.head(task_title(self._traverse))
            if verdict.ok is not False:
                move = f"carry the instrument to {self._traverse.route[-1]}"
                return f"Take any side shots now. Then {move}, and press Enter.", ""
        return super().conclusion(verdict)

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

        if await self.ask(f"On {route[-1]}", asked, go_on):
            await self._advance()

    async def _accept(self) -> None:
        methods: list[tuple[str, TraverseMethod]] = [
            ("By the compass rule", "compass-rule"),
            ("By least squares", "least-squares"),
        ]
        method = (
            methods[0][1] if self._traverse.is_compass else await self.choose("Adjust it", methods)
        )
        found, reason = findings_of(self._routine.task, self.results), None
        verdict, broken = found.verdict, [one.text for one in found.checks if one.ok is False]
        if method and not verdict.ok:
            said = "\n".join(broken) or verdict.text
            reason = await self.ask_reason("Accept it?", said, needed=bool(broken))
        if method and (verdict.ok or reason is not None):
            traversing.accept_traverse(self.field, self._routine.task, method, accepting=reason)
            self.say(
                "Accepted. The side shots have followed, and so will later corrections.", "good"
            )

    async def _sheet(self) -> None:
        if table := findings_of(self._routine.task, self.results).more_table:
            await self.visit(Reader(task_title(self._traverse), table_lines(table), wraps=False))
