"""Nikon's own protocol, of the DTM, NPL, NPR and Nivo."""

from drivers.nikon.readings import decode
from drivers.nikon.station import Station

__all__ = ["Station", "decode"]
