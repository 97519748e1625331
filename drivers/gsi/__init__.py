"""Wild and Leica GSI Online."""

from drivers.gsi.level import DigitalLevel
from drivers.gsi.readings import decode
from drivers.gsi.staff import decode_staff
from drivers.gsi.station import Station

__all__ = ["DigitalLevel", "Station", "decode", "decode_staff"]
