"""Sokkia's standard and two-way commands, which Kolida also speaks."""

from drivers.sokkia.readings import decode
from drivers.sokkia.station import Station

__all__ = ["Station", "decode"]
