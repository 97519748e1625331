"""What the reduction's steps read and write, besides points, whose keys are their names."""

from typing import Literal, NamedTuple


class Key(NamedTuple):
    """A setup by its number, a task or a level line by its id, an alignment by its name.

    A `name` is whether the job uses it at all, which decides what a level line's names mean.
    """

    kind: Literal["setup", "task", "level line", "alignment", "name"]
    which: int | str
