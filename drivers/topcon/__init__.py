"""Topcon's GTS protocol, which South also speaks."""

from drivers.topcon.readings import decode
from drivers.topcon.station import Station

__all__ = ["Station", "decode"]
