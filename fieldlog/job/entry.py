"""What all journal entries share."""

from msgspec import Struct


class Entry(Struct, frozen=True, kw_only=True, omit_defaults=True, tag_field="kind", gc=False):
    pass


class Sourced(Entry, frozen=True, kw_only=True):
    """An entry that may have been read from a file or typed: its line there, and the text."""

    line: int | None = None
    text: str = ""


class Task(Entry, frozen=True, kw_only=True):
    """Starts a piece of work of several sights. Its sights and setups name it as `task`."""


def kind_of(entry: Entry) -> str:
    return str(entry.__struct_config__.tag)
