"""Leica GeoCOM, in its ASCII form."""

from drivers.geocom.readings import decode
from drivers.geocom.station import Station

__all__ = ["Station", "decode"]
