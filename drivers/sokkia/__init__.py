"""Drives Sokkia and Kolida instruments by Sokkia's standard and two-way commands."""

from drivers.driver import Driver
from drivers.transport.line import LineSettings
from drivers.transport.probe import Probe
from drivers.transport.stream import Stream

DRIVER = Driver(
    name="sokkia",
    title="Sokkia, Kolida",
    is_level=False,
    line=LineSettings(1200),
    needs_terminator=True,
    menu_hint="Leave it on its measurement screen, with XON/XOFF off",
    probe=Probe(
        request=b"A",
        answer=rb"A [ -~]+,[ -~]+\r",
        signature=rb"\d{7} \d{7} \d{7}|^[\x06\x15]+$",
        refusal=b"\x15",
        model=rb"A ([ -+\--~]+),",
    ),
    framing=Stream,
    instrument="drivers.sokkia.station:Station",
    decoder="drivers.sokkia.readings:decode",
)
