"""Requests and what was heard after each, for protocols whose replies carry no id.

Replies keep their order. So every call opens with a request whose answer cannot be a reading:
once that has come, no reply to an earlier call is still on its way.
"""

import time
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from typing import TypeVar

from drivers.errors import InstrumentError, SilenceError
from drivers.link import Link
from drivers.wire import Transfer

_Answer = TypeVar("_Answer")

ATTEMPTS = 4
RETRY_SECONDS = 0.1
_MOST_HEARD = 4096


@dataclass(frozen=True)
class Turn:
    request: bytes
    heard: bytes


def turns_of(wire: Sequence[Transfer], asides: Collection[bytes] = ()) -> list[Turn]:
    """`asides`, such as our acknowledgements, ask nothing and so start no turn."""
    turns: list[tuple[bytes, list[bytes]]] = [(b"", [])]
    for transfer in wire:
        if transfer.direction == "in":
            turns[-1][1].append(transfer.data)
        elif (request := transfer.data.rstrip(b"\r\n")) not in asides:
            turns.append((request, []))
    return [Turn(request, b"".join(heard)) for request, heard in turns]


def last_call(turns: Sequence[Turn], opening: bytes) -> Sequence[Turn]:
    for at in reversed(range(len(turns))):
        if turns[at].request == opening:
            return turns[at:]
    raise no_reading()


def no_reading() -> InstrumentError:
    return InstrumentError("The recorded bytes do not end in a reading.", "Measure again.")


class Talk:
    def __init__(self, link: Link, reply_seconds: float, advice: str) -> None:
        self.heard = b""
        """Since the last request."""
        self._link = link
        self._reply_seconds = reply_seconds
        self._advice = advice
        self._occupied_until = 0.0

    def ask(
        self, request: bytes, find: Callable[[bytes], _Answer | None], seconds: float | None = None
    ) -> _Answer | None:
        """What `find` makes of the bytes that follow, or None after `seconds` of work."""
        # A request queues behind a cancelled measurement that is still running.
        backlog = max(0.0, self._occupied_until - time.monotonic())
        self._link.send(request + self._link.line.terminator)
        self.heard = b""
        answer = self.wait(find, seconds) if seconds else self._listen(find, backlog)
        self._occupied_until = 0.0
        return answer

    def wait(self, find: Callable[[bytes], _Answer | None], seconds: float) -> _Answer | None:
        """Go on listening for the answer to the last request."""
        self._occupied_until = time.monotonic() + seconds
        answer = self._listen(find, seconds - self._reply_seconds)
        self._occupied_until = 0.0
        return answer

    def tell(self, aside: bytes) -> None:
        self._link.write(aside + self._link.line.terminator)

    def silence(self) -> SilenceError:
        if not self.heard.isascii():
            return SilenceError(
                "The instrument's answer is unreadable.",
                f"Check that its line settings are {self._link.line}.",
            )
        return SilenceError("The instrument did not answer.", self._advice)

    def _listen(self, find: Callable[[bytes], _Answer | None], extra: float) -> _Answer | None:
        if (answer := find(self.heard)) is not None:
            return answer
        for data in self._link.listen(self._reply_seconds + extra):
            self.heard += data
            if (answer := find(self.heard)) is not None:
                return answer
            if len(self.heard) > _MOST_HEARD:
                break
        return None
