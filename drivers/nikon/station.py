"""A Nikon total station: which commands make up each thing that we ask of it."""

from contextlib import suppress

from drivers import values
from drivers.errors import InstrumentError, SilenceError
from drivers.instrument import Identity
from drivers.link import Link
from drivers.nikon import frames
from drivers.nikon.readings import CONSTANT, CURRENT, LABELS, MEASURE, SETTINGS, Settings, decode
from drivers.records import Inbox
from drivers.station import Reading, TotalStation, busy, no_distance
from drivers.talk import ATTEMPTS, RETRY_SECONDS, Talk

_REPLY_SECONDS, _MEASURE_SECONDS = 4.0, 30.0
_SEND_NEXT, _SEND_NOTHING = frames.command("$DSX"), frames.command("$DOF")
_ADVICE = "Check the cable, and that it is on with its interface set to NIKON, then try again."


class Station(TotalStation):
    def __init__(self, link: Link, timeout: float | None) -> None:
        super().__init__(link)
        # The prism constant could be set, but the wrong sign would move every point by 60 mm.
        self.abilities = frozenset({"distance", "set_circle", "record_key"})
        self._reply_seconds = timeout or _REPLY_SECONDS
        self._work_seconds = timeout or _MEASURE_SECONDS
        self._talk = Talk(link, self._reply_seconds, _ADVICE)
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
        self._command(_SEND_NEXT)
        self._command(MEASURE)
        try:
            self._receive(LABELS[MEASURE], self._work_seconds)
        except SilenceError as error:
            with suppress(InstrumentError):
                self._command(_SEND_NOTHING)
            raise no_distance() from error
        return decode(self._link.recorder.this_call())

    def read_angles(self) -> Reading:
        self._begin()
        return self._angles()

    def wait_for_record(self, seconds: float) -> Reading | None:
        if not self._inbox.collect(seconds, lambda: self._query(SETTINGS)):
            return None
        return decode(self._link.recorder.this_call())

    def set_circle(self, hz: float) -> None:
        hz = values.on_circle(hz)
        unit = self._begin().angle_unit
        self._command(frames.command(f"!HAN{values.digits_of(hz, unit, 7)}"))
        self._confirm_circle(hz, self._angles())

    def _begin(self) -> Settings:
        """Read every time: a reading names no units, and the answer flushes out late replies."""
        self._link.begin_call()
        return Settings(self._query(SETTINGS)[4:])

    def _angles(self) -> Reading:
        self._query(CURRENT)
        return decode(self._link.recorder.this_call())

    def _query(self, request: bytes) -> str:
        self._command(request)
        return self._receive(LABELS[request], self._reply_seconds)

    def _command(self, command: bytes) -> None:
        for attempt in range(ATTEMPTS):
            self._link.pause(attempt * RETRY_SECONDS)
            is_taken = self._talk.ask(command, frames.verdict)
            if is_taken is None:
                raise self._talk.silence()
            if is_taken:
                return
        raise busy()

    def _receive(self, label: str, seconds: float) -> str:
        """Answer each frame until the right one comes. The instrument would repeat for ever."""
        is_damaged = False
        for count in range(ATTEMPTS):

            def more(heard: bytes, count: int = count) -> list[str | None] | None:
                return frames.data_frames(heard)[count:] or None

            found = self._talk.wait(more, self._reply_seconds if is_damaged else seconds)
            if found is None:
                raise values.damaged() if is_damaged else self._talk.silence()
            text = found[0]
            is_damaged = text is None
            self._talk.tell(frames.NAK if is_damaged else frames.ACK)
            if text is not None and frames.is_answer(text, label):
                return text
        raise values.damaged()

    def _judge(self, record: bytes) -> tuple[bytes, bool]:
        if frames.checked_text(record) is not None:
            self._bad_records = 0
            return frames.RECORDER_ACK, True
        # Left unanswered, it gives up and tells the operator so on its own display.
        self._bad_records += 1
        return (frames.RECORDER_NAK if self._bad_records < ATTEMPTS else b""), False
