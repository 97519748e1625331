"""GSI Online's requests, each waited for until a line of the right shape comes.

Replies keep their order, and the answer to CONF names its parameter. So once one has come, no
reply to an earlier request is still on its way: ask for a setting before every measurement.
"""

import time
from collections.abc import Callable, Sequence
from typing import TypeVar

from drivers.errors import InstrumentError, SilenceError
from drivers.gsi import codes
from drivers.gsi.replies import Turn, turns_of
from drivers.gsi.words import Word
from drivers.transport.link import Link

_Answer = TypeVar("_Answer")

_ATTEMPTS = 4
_RETRY_SECONDS = 0.25
_TURNED_AWAY = codes.BUSY | codes.NOT_UNDERSTOOD | codes.LINE_FAULTS
_NO_DISTANCE = ("@E139", "@W139")


def get_request(mode: str, indexes: Sequence[int]) -> str:
    return "/".join(["GET", mode, *(f"WI{index}" for index in indexes)])


class Exchange:
    def __init__(self, link: Link, reply_seconds: float) -> None:
        self._link = link
        self._reply_seconds = reply_seconds
        self._occupied_until = 0.0
        self._known_settings: set[str] = set()
        self._refused: dict[str, str] = {}

    def start_afresh(self) -> None:
        """Assume nothing: another instrument may be on the cable."""
        self._known_settings.clear()
        self._refused.clear()

    def setting(self, parameter: int) -> int:
        return self._ask(f"CONF/{parameter}", lambda turn: turn.setting(parameter))

    def change(self, parameter: int, value: int) -> None:
        """A `?` could be an old one, so the setting is read back."""
        self._ask(f"SET/{parameter}/{value}", lambda turn: "?" in turn.lines or None)
        if self.setting(parameter) != value:
            raise InstrumentError(
                f"The instrument did not accept its setting {parameter}.",
                "Change it on the instrument, then try again.",
            )

    def setting_if_known(self, parameter: int) -> int | None:
        found = self._answer_or_code(f"CONF/{parameter}", lambda turn: turn.setting(parameter))
        return None if isinstance(found, str) else found

    def word_if_known(self, index: int) -> Word | None:
        found = self._word_or_code(index)
        return None if isinstance(found, str) else found[index]

    def knows(self, index: int) -> bool:
        """Whether the model has this word, even if it has no value for it yet."""
        found = self._word_or_code(index)
        return not isinstance(found, str) or found in _NO_DISTANCE

    def word(self, index: int) -> Word:
        return self.read([index])[index]

    def read(self, indexes: Sequence[int]) -> dict[int, Word]:
        request = get_request("I", indexes)
        return self._ask(request, lambda turn: turn.words(indexes), self._reply_seconds)

    def command(self, request: str, seconds: float | None = None) -> None:
        self._ask(request, lambda turn: "?" in turn.lines or None, seconds or self._reply_seconds)

    def text(self, index: int) -> str:
        return self._ask(get_request("I", [index]), lambda turn: turn.words([index]))[index].text

    def measure(self, indexes: Sequence[int], seconds: float) -> dict[int, Word]:
        return self._ask(get_request("M", indexes), lambda turn: turn.words(indexes), seconds)

    def _word_or_code(self, index: int) -> dict[int, Word] | str:
        return self._answer_or_code(get_request("I", [index]), lambda turn: turn.words([index]))

    def _answer_or_code(
        self, request: str, find: Callable[[Turn], _Answer | None]
    ) -> _Answer | str:
        """The answer, or the code with which a model that has none refuses the question.

        A spoilt request is refused too. So a refusal counts only if it has come twice running,
        and never for a setting that the instrument has told before.
        """
        for attempt in range(_ATTEMPTS):
            is_known = request in self._known_settings
            self._link.pause(attempt * _RETRY_SECONDS if is_known else 0)
            found = self._ask(request, lambda turn: _or_code(turn, find(turn)))
            before = self._refused.pop(request, None)
            if not isinstance(found, str):
                if request.startswith("CONF"):
                    self._known_settings.add(request)
                return found
            self._refused[request] = found
            if found == before and not is_known:
                return found
        raise codes.refusal(self._refused[request])

    def _ask(
        self, request: str, find: Callable[[Turn], _Answer | None], measuring: float | None = None
    ) -> _Answer:
        for attempt in range(_ATTEMPTS):
            self._link.pause(attempt * _RETRY_SECONDS)
            turn = self._exchange(request, find, measuring)
            if (answer := find(turn)) is not None:
                return answer
            code = _code_in(turn, measuring is not None)
            if code is None:
                raise self._silence(turn)
            if code not in _TURNED_AWAY:
                break
        raise codes.refusal(code or "")

    def _exchange(
        self, request: str, find: Callable[[Turn], object], measuring: float | None
    ) -> Turn:
        # A request queues behind a cancelled measurement that is still running.
        backlog = max(0.0, self._occupied_until - time.monotonic())
        self._link.send(request.encode("ascii") + self._link.line.terminator)
        if measuring:
            self._occupied_until = time.monotonic() + measuring
        turn = Turn(request, [])
        for data in self._link.listen(measuring or backlog + self._reply_seconds):
            if b"\r" in data or b"\n" in data:
                turn = turns_of(self._link.recorder.this_call())[-1]
                if find(turn) is not None or _code_in(turn, measuring is not None):
                    self._occupied_until = 0.0
                    break
        return turn

    def _silence(self, turn: Turn) -> InstrumentError:
        if code := next(turn.codes(), None):
            return codes.refusal(code)
        if "?" in turn.lines and turn.request.startswith("GET"):
            return InstrumentError("The instrument answered without a reading.", "Try again.")
        last = self._link.recorder.this_call()[-1]
        if last.direction == "in" and not last.data.isascii():
            return SilenceError(
                "The instrument's answer is unreadable.",
                "Check that the baud rates match, and the parity too.",
            )
        return SilenceError(
            "The instrument did not answer.",
            "Check the cable, and that it is on with its interface set to GSI, then try again.",
        )


def _code_in(turn: Turn, is_measuring: bool) -> str | None:
    """Before anything but a measurement, an error may belong to one that was given up."""
    return next((code for code in turn.codes() if is_measuring or code in _TURNED_AWAY), None)


def _or_code(turn: Turn, answer: _Answer | None) -> _Answer | str | None:
    if answer is not None:
        return answer
    return next((code for code in turn.codes() if code not in codes.BUSY | codes.LINE_FAULTS), None)
