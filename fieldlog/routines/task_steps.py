"""What the routines that work on one task of the journal share."""

from fieldlog.errors import InputError
from fieldlog.field.session import FieldSession
from fieldlog.reduction.results import TaskResult


class TaskRoutine:
    """It keeps only the task's id, because a correction replaces all results."""

    def __init__(self, field: FieldSession, task: str) -> None:
        self._field, self._id = field, task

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
