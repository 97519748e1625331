"""What every total-station driver offers, and the values it returns."""

from abc import abstractmethod
from dataclasses import dataclass
from typing import Literal

from drivers.instrument import Identity, Instrument

Ability = Literal["distance", "motor", "set_circle"]


@dataclass(frozen=True)
class Reading:
    """One sight as the instrument gave it, in radians and metres."""

    hz: float
    zenith: float | None
    slope_distance: float | None
    horizontal_distance: float | None = None
    prism_constant: float | None = None
    """The absolute constant that the instrument had already added; None if unknown."""
    ppm: float | None = None
    """The scale correction that the instrument had already applied; None if unknown."""
    flags: tuple[str, ...] = ()
    """The instrument's warnings, in plain words."""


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

    @abstractmethod
    def turn_to(self, hz: float, zenith: float) -> None:
        """Turn by motor until the circles read these angles."""

    @abstractmethod
    def set_circle(self, hz: float) -> None:
        """Make the horizontal circle read `hz` where the telescope points now."""
