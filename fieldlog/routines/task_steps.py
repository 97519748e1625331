"""What the routines' steps share: working on one task, overriding a check, voiding a sight."""

from typing import Self

from fieldlog.errors import InputError
from fieldlog.field.session import FieldSession
from fieldlog.job.corrections import restore, void
from fieldlog.job.draft import Draft
from fieldlog.journal.entries import AnyEntry, AnyTask, Progress, ToleranceOverride
from fieldlog.journal.records import Record
from fieldlog.reduction.results import SightResult, TaskResult


class TaskRoutine:
    """It keeps only the task's id, because a correction replaces all results."""

    PROGRESS = "task"  # Its name in the `Progress` entries that say where a job reopens.

    def __init__(self, field: FieldSession, task: str) -> None:
        self._field, self._id = field, task

    @classmethod
    def _store(cls, field: FieldSession, task: AnyTask, *first: AnyEntry) -> Self:
        def fill(draft: Draft) -> Record:
            *_, record = (draft.add(entry) for entry in (*first, task))
            draft.add(Progress(routine=cls.PROGRESS, state={"task": record.id}))
            return record

        return cls(field, field.store(fill).id)

    @classmethod
    def last(cls, field: FieldSession) -> Self | None:
        task = field.recall(cls.PROGRESS).get("task")
        return cls(field, task) if task in field.results.tasks else None

    def remember(self) -> None:
        self._field.remember(self.PROGRESS, task=self._id)

    @property
    def is_live(self) -> bool:
        return self._id in self._field.results.tasks

    @property
    def task(self) -> TaskResult:
        if (task := self._field.results.tasks.get(self._id)) is None:
            raise InputError(
                "This work has been voided.", "Restore it in the journal, or start anew."
            )
        return task


def override(subject: Record, verdict: str, reason: str) -> ToleranceOverride:
    return ToleranceOverride(subject=subject.id, verdict=verdict, reason=reason)


def toggle_void(field: FieldSession, sight: SightResult, voided: str, restored: str) -> None:
    """`voided` and `restored` are the reasons to store."""
    amend, reason = (restore, restored) if sight.use == "void" else (void, voided)
    field.append(*amend(field.results, [sight.record], reason))
