"""Sends GSI Online's requests, and waits for a line of the right shape after each.

Replies keep their order, and the answer to CONF names its parameter. So once one has come, no
reply to an earlier request is still on its way: ask for a setting before every measurement.
"""

import time
from collections.abc import Callable, Sequence
from typing import TypeVar

from drivers.errors import InstrumentError, no_answer, unreadable
from drivers.gsi import codes
from drivers.gsi.replies import Exchange, exchanges_of
from drivers.gsi.words import Word
from drivers.transport.caller import ATTEMPTS
from drivers.transport.link import Link

_Answer = TypeVar("_Answer")
_Find = Callable[[Exchange], _Answer | None]

_RETRY_SECONDS = 0.25
_TURNED_AWAY = codes.BUSY | codes.NOT_UNDERSTOOD | codes.LINE_FAULTS
_NO_DISTANCE = ("@E139", "@W139")


def get_request(mode: str, indexes: Sequence[int]) -> str:
    return "/".join(["GET", mode, *(f"WI{index}" for index in indexes)])


class Caller:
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
        return self._ask(f"CONF/{parameter}", lambda heard: heard.setting(parameter))

    def change(self, parameter: int, value: int) -> None:
        """A `?` could be an old one, so the setting is read back."""
        self._ask(f"SET/{parameter}/{value}", Exchange.is_done)
        if self.setting(parameter) != value:
            raise InstrumentError(
                f"The instrument did not accept its setting {parameter}.",
                "Change it on the instrument, then try again.",
            )

    def setting_if_known(self, parameter: int) -> int | None:
        answer = self._answer_or_code(f"CONF/{parameter}", lambda heard: heard.setting(parameter))
        return None if isinstance(answer, str) else answer

    def word_if_known(self, index: int) -> Word | None:
        answer = self._answer_or_code(*_get("I", [index]))
        return None if isinstance(answer, str) else answer[index]

    def knows(self, index: int) -> bool:
        """Whether the model has this word, even if it has no value for it yet."""
        answer = self._answer_or_code(*_get("I", [index]))
        return not isinstance(answer, str) or answer in _NO_DISTANCE

    def word(self, index: int) -> Word:
        return self.read([index])[index]

    def read(self, indexes: Sequence[int]) -> dict[int, Word]:
        return self._ask(*_get("I", indexes), self._reply_seconds)

    def command(self, request: str, seconds: float | None = None) -> None:
        self._ask(request, Exchange.is_done, seconds or self._reply_seconds)

    def text(self, index: int) -> str:
        return self._ask(*_get("I", [index]))[index].text

    def measure(self, indexes: Sequence[int], seconds: float) -> None:
        self._ask(*_get("M", indexes), seconds)

    def _answer_or_code(self, request: str, find: _Find[_Answer]) -> _Answer | str:
        """The answer, or the code with which a model that has none refuses the question.

        A spoilt request is refused too. So a refusal counts only if it has come twice running,
        and never for a setting that the instrument has told before.
        """
        for attempt in range(ATTEMPTS):
            is_known = request in self._known_settings
            self._link.pause(attempt * _RETRY_SECONDS if is_known else 0)
            answer = self._ask(request, lambda exchange: _or_code(exchange, find(exchange)))
            before = self._refused.pop(request, None)
            if not isinstance(answer, str):
                if request.startswith("CONF"):
                    self._known_settings.add(request)
                return answer
            self._refused[request] = answer
            if answer == before and not is_known:
                return answer
        raise codes.refusal(self._refused[request])

    def _ask(self, request: str, find: _Find[_Answer], measuring: float | None = None) -> _Answer:
        for attempt in range(ATTEMPTS):
            self._link.pause(attempt * _RETRY_SECONDS)
            exchange = self._exchange(request, find, measuring)
            if (answer := find(exchange)) is not None:
                return answer
            code = _code_in(exchange, measuring is not None)
            if code is None:
                raise self._silence(exchange)
            if code not in _TURNED_AWAY:
                break
        raise codes.refusal(code or "")

    def _exchange(self, request: str, find: _Find[object], measuring: float | None) -> Exchange:
        # A request queues behind a cancelled measurement that is still running.
        backlog = max(0.0, self._occupied_until - time.monotonic())
        self._link.send(request.encode("ascii"))
        if measuring:
            self._occupied_until = time.monotonic() + measuring
        exchange = Exchange(request, [])
        for data in self._link.listen(measuring or backlog + self._reply_seconds):
            if b"\r" in data or b"\n" in data:
                exchange = exchanges_of(self._link.recorder.this_call())[-1]
                if find(exchange) is not None or _code_in(exchange, measuring is not None):
                    self._occupied_until = 0.0
                    break
        return exchange

    def _silence(self, exchange: Exchange) -> InstrumentError:
        if code := next(exchange.codes(), None):
            return codes.refusal(code)
        if exchange.is_done() and exchange.request.startswith("GET"):
            return InstrumentError("The instrument answered without a reading.", "Try again.")
        last = self._link.recorder.this_call()[-1]
        if last.direction == "in" and not last.data.isascii():
            return unreadable("Check that the baud rates match, and the parity too.")
        return no_answer(
            "Check the cable, and that it is on with its interface set to GSI, then try again."
        )


def _get(mode: str, indexes: Sequence[int]) -> tuple[str, _Find[dict[int, Word]]]:
    return get_request(mode, indexes), lambda heard: heard.words(indexes)


def _code_in(exchange: Exchange, is_measuring: bool) -> str | None:
    """Before anything but a measurement, an error may belong to one that was given up."""
    return next((code for code in exchange.codes() if is_measuring or code in _TURNED_AWAY), None)


def _or_code(exchange: Exchange, answer: _Answer | None) -> _Answer | str | None:
    lasting = (code for code in exchange.codes() if code not in codes.BUSY | codes.LINE_FAULTS)
    return next(lasting, None) if answer is None else answer
