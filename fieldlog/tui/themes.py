"""Themes for a room, for sunlight and for star work. The last one chosen is remembered."""

import contextlib

from textual.theme import Theme

from fieldlog.folders import own_folder

THEMES = (
    Theme(
        "dark",
        primary="#7cc4ff",
        secondary="#8b96a5",
        success="#6fdc8c",
        warning="#ffd166",
        error="#ff8585",
        foreground="#e8ebf0",
        background="#12151a",
        surface="#1b2028",
        panel="#2a323e",
    ),
    Theme(
        "sunlight",
        primary="#0000b0",
        secondary="#303030",
        success="#005a00",
        warning="#6b3a00",
        error="#b00000",
        foreground="#000000",
        background="#ffffff",
        surface="#ffffff",
        panel="#dcdcdc",
        dark=False,
    ),
    # Red alone, which leaves the eye adapted to the dark.
    Theme(
        "night",
        primary="#f01010",
        secondary="#b80000",
        success="#e00000",
        warning="#f01010",
        error="#ff3030",
        foreground="#e00000",
        background="#000000",
        surface="#000000",
        panel="#180000",
    ),
)
_NAMES = [theme.name for theme in THEMES]


def last_theme() -> str:
    with contextlib.suppress(OSError, ValueError):
        if (name := (own_folder() / "theme.txt").read_text(encoding="utf-8")) in _NAMES:
            return name
    return _NAMES[0]


def next_theme(current: str) -> str:
    name = _NAMES[(_NAMES.index(current) + 1) % len(_NAMES)]
    with contextlib.suppress(OSError):
        (own_folder() / "theme.txt").write_text(name, encoding="utf-8")
    return name
