"""Protocols in which each command and each block of data is answered with ACK or NAK."""

from collections.abc import Callable
from dataclasses import dataclass

from drivers import values
from drivers.transport.caller import ATTEMPTS, Talk


@dataclass(frozen=True)
class Handshake:
    talk: Talk
    verdict: Callable[[bytes], bool | None]
    data_frames: Callable[[bytes], list[str | None]]
    ack: bytes
    nak: bytes

    def command(self, command: bytes) -> None:
        self.talk.insist(command, self.verdict)

    def receive(
        self, seconds: float | None = None, is_wanted: Callable[[str], bool] = lambda _: True
    ) -> str:
        """Answer each block until the right one comes. The instrument might repeat for ever."""
        is_damaged = False
        for count in range(ATTEMPTS):

            def more(heard: bytes, count: int = count) -> list[str | None] | None:
                return self.data_frames(heard)[count:] or None

            found = self.talk.wait(more, None if is_damaged else seconds)
            if found is None:
                raise values.damaged() if is_damaged else self.talk.silence()
            text = found[0]
            is_damaged = text is None
            self.talk.tell(self.nak if is_damaged else self.ack)
            if text is not None and is_wanted(text):
                return text
        raise values.damaged()
