"""Pause the garbage collector while a hundred thousand objects are made at once."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def in_bulk() -> Iterator[None]:
    """Python would walk them all again and again for garbage, and double the time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            # This makes them old at once, where they would be walked twice on the way there.
            gc.freeze()
            gc.unfreeze()
            gc.enable()
