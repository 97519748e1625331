"""A Nikon total station: which commands make up each thing that we ask of it."""

from contextlib import suppress

from drivers import values
from drivers.errors import InstrumentError, SilenceError
from drivers.instrument import Identity
from drivers.nikon import frames
from drivers.nikon.readings import CONSTANT, CURRENT, LABELS, MEASURE, SETTINGS, Settings, decode
from drivers.station import Reading, TotalStation, no_distance
from drivers.transport.caller import ATTEMPTS, Talk
from drivers.transport.handshake import Handshake
from drivers.transport.inbox import Inbox
from drivers.transport.link import Link

_REPLY_SECONDS, _MEASURE_SECONDS = 4.0, 30.0
_SEND_NEXT, _SEND_NOTHING = frames.command("$DSX"), frames.command("$DOF")
_ADVICE = "Check the cable, and that it is on with its interface set to NIKON, then try again."


class Station(TotalStation):
    def __init__(self, link: Link, timeout: float | None) -> None:
        super().__init__(link)
        # The prism constant could be set, but the wrong sign would move every point by 60 mm.
        self.abilities = frozenset({"distance", "set_circle", "record_key"})
        self._work_seconds = timeout or _MEASURE_SECONDS
        self._talk = Talk(link, timeout or _REPLY_SECONDS, _ADVICE)
        self._handshake = Handshake(
            self._talk, frames.verdict, frames.data_frames, frames.ACK, frames.NAK
        )
        self._inbox = Inbox(link, frames.RECORD, self._judge)
        self._bad_records = 0

    def identify(self) -> Identity:
        """No command names the model."""
        self._begin()
        return Identity("Nikon", "")

    def settings(self) -> dict[str, str]:
        found = self._begin().in_words()
        constant = self._query(CONSTANT).removeprefix(LABELS[CONSTANT]).strip()
        return found | {"Prism constant": f"{constant} mm, with Nikon's own sign"}

    def measure(self) -> Reading:
        self._begin()
        self._query(CONSTANT)
        self._handshake.command(_SEND_NEXT)
        self._handshake.command(MEASURE)
        try:
            self._answer_to(MEASURE, self._work_seconds)
        except SilenceError as error:
            with suppress(InstrumentError):
                self._handshake.command(_SEND_NOTHING)
            raise no_distance() from error
        return decode(self._link.recorder.this_call())

    def read_angles(self) -> Reading:
        self._begin()
        return self._angles()

    def wait_for_record(self, seconds: float) -> Reading | None:
        if not self._inbox.collect(seconds, lambda: (self._query(SETTINGS), self._query(CONSTANT))):
            return None
        return decode(self._link.recorder.this_call())

    def set_circle(self, hz: float) -> None:
        hz = values.on_circle(hz)
        unit = self._begin().angle_unit
        self._handshake.command(frames.command(f"!HAN{values.digits_of(hz, unit, 7)}"))
        self._confirm_circle(hz, self._angles())

    def _begin(self) -> Settings:
        """Read every time: a reading names no units, and the answer flushes out late replies."""
        self._link.begin_call()
        return Settings(self._talk.open(lambda: self._query(SETTINGS), frames.ACK)[4:])

    def _angles(self) -> Reading:
        self._query(CURRENT)
        return decode(self._link.recorder.this_call())

    def _query(self, request: bytes) -> str:
        self._handshake.command(request)
        return self._answer_to(request)

    def _answer_to(self, request: bytes, seconds: float | None = None) -> str:
        return self._handshake.receive(
            seconds, lambda text: frames.is_answer(text, LABELS[request])
        )

    def _judge(self, record: bytes) -> tuple[bytes, bool]:
        if frames.checked_text(record) is not None:
            self._bad_records = 0
            return frames.RECORDER_ACK, True
        # Left unanswered, it gives up and tells the operator so on its own display.
        self._bad_records += 1
        return (frames.RECORDER_NAK if self._bad_records < ATTEMPTS else b""), False
