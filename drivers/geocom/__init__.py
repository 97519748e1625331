"""Drives Leica total stations by GeoCOM, in its ASCII form."""

from drivers.driver import Driver
from drivers.transport.line import LineSettings
from drivers.transport.probe import Probe
from drivers.transport.stream import Stream

DRIVER = Driver(
    name="geocom",
    title="Leica GeoCOM",
    is_level=False,
    line=LineSettings(19200),
    needs_terminator=True,
    menu_hint="Choose GeoCOM in its interface menu",
    probe=Probe(
        request=b"\n%R1Q,0,7:",
        answer=rb"%R1P,\d+[,:][ -~]*\r",
        signature=rb"%R1P,|%N1,",
    ),
    framing=Stream,
    instrument="drivers.geocom.station:Station",
    decoder="drivers.geocom.readings:decode",
)
