"""Sends commands and receives blocks, for protocols that answer each with ACK or NAK."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

from drivers.errors import InstrumentError, SilenceError, damaged
from drivers.transport.caller import ATTEMPTS, Caller


@dataclass(frozen=True)
class Handshake:
    caller: Caller
    is_accepted: Callable[[bytes], bool | None]
    data_frames: Callable[[bytes], list[str | None]]
    ack: bytes
    nak: bytes

    def command(self, command: bytes) -> None:
        self.caller.insist(command, self.is_accepted)

    def await_distance(self, receive: Callable[[], str], stop: bytes) -> None:
        """A shot that fails is followed by silence, and `stop` ends the search for the prism."""
        try:
            receive()
        except SilenceError as error:
            with suppress(InstrumentError):
                self.command(stop)
            raise InstrumentError(
                "No prism found, or the instrument is out of level: it sent no distance.",
                "Check the aim and the bubble, then measure again.",
            ) from error

    def receive(
        self, seconds: float | None = None, is_wanted: Callable[[str], bool] = lambda _: True
    ) -> str:
        """Answer each block until the right one comes. The instrument might repeat for ever."""
        is_damaged = False
        for count in range(ATTEMPTS):

            def more(heard: bytes, count: int = count) -> list[str | None] | None:
                return self.data_frames(heard)[count:] or None

            frames = self.caller.wait(more, None if is_damaged else seconds)
            if frames is None:
                raise damaged() if is_damaged else self.caller.silence()
            text = frames[0]
            is_damaged = text is None
            self.caller.link.write(self.nak if is_damaged else self.ack)
            if text is not None and is_wanted(text):
                return text
        raise damaged()
