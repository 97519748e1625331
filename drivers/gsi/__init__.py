"""Wild and Leica GSI Online."""

from drivers.gsi.readings import decode
from drivers.gsi.station import Station
from drivers.gsi_level.level import DigitalLevel
from drivers.gsi_level.readings import decode_staff

__all__ = ["DigitalLevel", "Station", "decode", "decode_staff"]
