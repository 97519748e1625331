"""What every total-station driver offers, and the values it returns."""

import math
import time
from abc import abstractmethod
from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from typing import Literal

from drivers.errors import InstrumentError
from drivers.instrument import Identity, Instrument

Ability = Literal["distance", "motor", "set_circle", "record_key", "set_prism"]

# Coarser than any display, and than the twitch of a hand on the clamp.
_SAME_ANGLE = math.radians(1 / 60)
_AT_REST = math.radians(10 / 3600)
_SAME_CONSTANT = 0.0006
_POLL_SECONDS = 0.2


@dataclass(frozen=True)
class Reading:
    """One sight as the instrument gave it, in radians and metres."""

    hz: float
    zenith: float | None
    slope_distance: float | None
    horizontal_distance: float | None = None
    _: KW_ONLY
    prism_constant: float | None = None
    """The absolute constant that the instrument had already added; None if unknown."""
    ppm: float | None = None
    """The scale correction that the instrument had already applied; None if unknown."""
    flags: tuple[str, ...] = ()
    """The instrument's warnings, in plain words."""
    name: str = ""
    """The point's name, if the instrument's record key sent one. So too `code`."""
    code: str = ""


class TotalStation(Instrument):
    abilities: frozenset[Ability]

    @abstractmethod
    def identify(self) -> Identity:
        """Ask the instrument what it is, and bring `abilities` up to date."""

    @abstractmethod
    def measure(self) -> Reading:
        """Angles, and a distance measured during this call."""

    @abstractmethod
    def read_angles(self) -> Reading:
        """Angles alone; no prism is needed."""

    def turn_to(self, hz: float, zenith: float) -> None:
        """Turn by motor until the circles read these angles."""
        raise _cannot()

    @abstractmethod
    def set_circle(self, hz: float) -> None:
        """Make the horizontal circle read `hz` where the telescope points now."""

    @abstractmethod
    def settings(self) -> dict[str, str]:
        """Whichever of the instrument's settings can be read, in words that may change."""

    def set_prism_constant(self, absolute_metres: float) -> None:
        """Change the constant that the instrument adds, and nothing else."""
        raise _cannot()

    def wait_for_record(self, seconds: float) -> Reading | None:
        """The oldest reading from the record key not yet handed over; None if none comes."""
        raise _cannot()

    def _require(self, ability: Ability) -> None:
        if ability == "distance" and ability not in self.abilities:
            raise InstrumentError("This instrument has no distance meter.", "Read angles alone.")
        if ability not in self.abilities:
            raise _cannot()

    def _confirm_circle(self, hz: float, now: Reading) -> None:
        if _apart(hz, now.hz) > _SAME_ANGLE:
            raise InstrumentError(
                "The circle does not read what it was set to.",
                "Keep the instrument still and try again, or set the circle on the instrument.",
            )

    def _confirm_constant(self, wanted: float, now: float) -> None:
        if abs(wanted - now) > _SAME_CONSTANT:
            raise InstrumentError(
                "The instrument did not take the prism constant.", "Set it on the instrument."
            )

    def _await_turn(
        self, hz: float, zenith: float, read: Callable[[], Reading], seconds: float
    ) -> None:
        give_up, before = time.monotonic() + seconds, math.inf
        while True:
            now = read()
            off = max(_apart(hz, now.hz), _apart(zenith, now.zenith or 0.0))
            if off < _AT_REST or (off < _SAME_ANGLE and abs(off - before) < _AT_REST):
                return
            if time.monotonic() > give_up:
                raise InstrumentError(
                    "The instrument could not finish turning.",
                    "See that it turns freely and try again, or aim by hand.",
                )
            before = off
            self._link.pause(_POLL_SECONDS)


def checked_constant(metres: float, largest: float) -> float:
    if not abs(metres) <= largest:
        raise InstrumentError(
            f"The instrument cannot hold a prism constant of {metres * 1000:g} mm.",
            f"Give one within ±{largest * 1000:g} mm.",
        )
    return metres


def in_millimetres(constant: float) -> str:
    return f"{round(constant * 1000, 1) + 0.0:+.1f} mm, absolute"


def busy() -> InstrumentError:
    return InstrumentError(
        "The instrument is busy, or refused the request.",
        "Return it to its measurement screen and check its line settings, then try again.",
    )


def no_distance() -> InstrumentError:
    """For makes that take the command, and then say nothing if it fails."""
    return InstrumentError(
        "No prism found, or the instrument is out of level: it sent no distance.",
        "Check the aim and the bubble, then measure again.",
    )


def _cannot() -> InstrumentError:
    return InstrumentError(
        "This model cannot do that remotely.", "Do this step on the instrument itself."
    )


def _apart(one: float, other: float) -> float:
    return abs(math.remainder(one - other, math.tau))
