"""What all journal entries share: a tag, and the line of a file that they came from."""

from functools import cache

from msgspec import Struct


class Entry(
    Struct,
    frozen=True,
    kw_only=True,
    omit_defaults=True,
    tag_field="kind",
    gc=False,
    forbid_unknown_fields=True,
):
    """A field that is not understood could change a result, so it is never passed over."""


class Sourced(Entry, frozen=True, kw_only=True):
    """An entry that may have been read from a file or typed: its line there, and the text."""

    line: int | None = None
    text: str = ""


class Task(Entry, frozen=True, kw_only=True):
    """Starts a piece of work of several sights. Its sights and setups name it as `task`."""


def kind_of(entry: Entry) -> str:
    return _tag_of(type(entry))


@cache
def _tag_of(kind: type[Entry]) -> str:
    return str(kind.__struct_config__.tag)
