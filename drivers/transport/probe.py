"""For each protocol, a request that measures and stores nothing, and the look of its answer."""

import re
from dataclasses import dataclass


@dataclass(frozen=True)
class Probe:
    request: bytes
    """Without the line's terminator, as is `thanks`."""
    answer: re.Pattern[bytes]
    accent: re.Pattern[bytes]
    """Anything that only this protocol would say, asked or not."""
    thanks: bytes = b""


_GSI_WORD = rb"\d\d[\d.]{4}[+-][ -~]{8}"
_GSI = Probe(
    b"GET/I/WI13",
    re.compile(rb"(13\.{4}\+[ -~]{8,17}|@[WE]\d{3})\r"),
    re.compile(rb"@[WE]\d{3}|" + _GSI_WORD),
)
PROBES = {
    "geocom": Probe(
        b"\n%R1Q,0,7:", re.compile(rb"%R1P,\d+[,:][ -~]*\r"), re.compile(rb"%R1P,|%N1,")
    ),
    "gsi": _GSI,
    "gsi-level": _GSI,
    "topcon": Probe(
        b"Z10091\x03",
        re.compile(rb"(\x06006|\x15021)\x03"),
        re.compile(rb"(\x06006|\x15021|[?<][-+\d]{7}[ -~]{10,})\x03"),
    ),
    "sokkia": Probe(
        b"A",
        re.compile(rb"A [ -~]+,[ -~]+\r"),
        re.compile(rb"\d{7} \d{7} \d{7}|^[\x06\x15]+$"),
    ),
    "nikon": Probe(
        b"\x01CT\x02?PSM\x03+\x04",
        re.compile(rb"\x01TC\x02PSM:[ -~]{4}\x03.\x04"),
        re.compile(rb"\x01T[CR][\x02\x06\x15]"),
        thanks=b"\x01CT\x06=\x04",
    ),
}
