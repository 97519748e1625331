"""A Leica DNA level: which requests make up each thing that we ask of it."""

import threading
from contextlib import suppress

from drivers.errors import InstrumentError
from drivers.gsi.caller import Exchange
from drivers.gsi_level.readings import INVERTED, NOT_PUT_BACK, STAFF_WORDS, UNIT, decode_staff
from drivers.instrument import Identity
from drivers.level import Level, StaffReading
from drivers.transport.link import Link

_REPLY_SECONDS = 4.0
_MEASURE_SECONDS = 30.0  # The level may be set to mean many readings.
_SERIAL_NUMBER, _MODEL = 12, 13


class DigitalLevel(Level):
    def __init__(self, link: Link, timeout: float | None) -> None:
        super().__init__(link)
        self._exchange = Exchange(link, timeout or _REPLY_SECONDS)
        self._measure_seconds = timeout or _MEASURE_SECONDS
        # The operator's inverted-staff setting, for as long as the level may hold another.
        self._owed: int | None = None
        self._in_call = threading.Lock()

    def identify(self) -> Identity:
        with self._in_call:
            self._begin()
            model = self._exchange.text(_MODEL)
            return Identity(model or "Leica", self._exchange.text(_SERIAL_NUMBER))

    def measure(self, *, inverted: bool = False) -> StaffReading:
        with self._in_call:
            try:
                self._begin()
                self._expect_staff(inverted)
                self._exchange.measure(STAFF_WORDS, self._measure_seconds)
            except InstrumentError as error:
                if self._put_back_afresh():
                    raise
                raise type(error)(error.cause, f"{error.remedy} {NOT_PUT_BACK}") from error
            with suppress(InstrumentError):  # The reading is good, and will carry a flag.
                self._put_back()
            return decode_staff(self._link.recorder.this_call())

    def close(self) -> None:
        if self._owed is not None:
            self.cancel()
            with self._in_call:
                self._put_back_afresh()
        super().close()

    def _begin(self) -> None:
        self._link.begin_call()
        self._put_back()
        # Asked every time: the operator can change it, and its answer flushes out late replies.
        self._exchange.setting(UNIT)

    def _expect_staff(self, inverted: bool) -> None:
        mode = self._exchange.setting(INVERTED)
        if bool(mode) != inverted:
            self._owed = mode
            self._exchange.change(INVERTED, int(inverted))

    def _put_back(self) -> None:
        if self._owed is not None:
            self._exchange.change(INVERTED, self._owed)
            self._owed = None

    def _put_back_afresh(self) -> bool:
        """Even after a cancel or a lost connection. Says whether the setting is as it was."""
        if self._owed is not None:
            with suppress(InstrumentError):
                self._link.begin_call()
                self._put_back()
        return self._owed is None
