"""A screen's keys: one list gives the key bar, the help and the handling."""

import inspect
from collections.abc import Awaitable, Callable, Iterable
from dataclasses import dataclass

_SHOWN_AS = {
    "escape": "Esc",
    "question_mark": "?",
    "slash": "/",
    "plus": "+",
    "minus": "-",
    "equals_sign": "=",
    "left": "←",
    "right": "→",
    "up": "↑",
    "down": "↓",
}


@dataclass(frozen=True)
class Key:
    """`names` are Textual's, comma-separated. A key with no `label` is in the help alone."""

    names: str
    label: str
    action: Callable[[], Awaitable[object] | object]
    help: str = ""

    @property
    def captions(self) -> list[str]:
        return [_SHOWN_AS.get(name, name.capitalize()) for name in self.names.split(",")]


def key_for(name: str, keys: Iterable[Key]) -> Key | None:
    """Letters work with Caps Lock on too."""
    return next((key for key in keys if name.lower() in key.names.split(",")), None)


async def outcome_of(action: Callable[[], Awaitable[object] | object]) -> object:
    outcome = action()
    return await outcome if inspect.isawaitable(outcome) else outcome
