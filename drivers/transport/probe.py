"""Describes a request that measures and stores nothing, and the look of its answer."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Probe:
    request: bytes
    """Without the line's terminator, as is `acknowledgement`."""
    answer: bytes
    """A regular expression, as are `signature` and `model`."""
    signature: bytes
    """Anything that only this protocol would send, asked or not."""
    refusal: bytes = b""
    """What is sent for a request that could not be read."""
    acknowledgement: bytes = b""
    model: bytes = b""
    """Its group is the model's name in the answer."""
