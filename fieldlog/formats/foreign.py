"""Survey files that cannot be imported, known by sight so that none is misread as a table."""

import re

from fieldlog.formats.source import Source

_SIGNS = {
    "a Leica GSI levelling file": r"(?:^|[ *])33[0-6][\d.]{3}[+-]\d{8}|^\*?41[\d.]{4}\+0*\?\.{3}",
    "a Carlson or TDS RW5 file": r"^(?:--)?(?:JB,NM|MO,AD\d|OC,OP|SP,PN)",
    "a Sokkia SDR file": r"^00[A-Z]{2}SDR",
    "a Nikon RAW file": r"^CO,.*(?:RAW data|Dist Units|Angle Units)",
    "a Topcon GTS file": r"^GTS-\d+ +v|^UNITS +[MF],[DG]|\?[+-]\d{8}m\d{7}[+-]\d{7}",
    "a Zeiss or Trimble M5 file": r"^For[ _]M5\|",
    "a Zeiss or Trimble levelling file": r"\bStart-Line +a?BF",
    "an XML or HTML file": r"^\s*<(?:\?xml|!DOCTYPE|html|LandXML|JOBFile)",
}
_PATTERNS = {kind: re.compile(sign, re.MULTILINE) for kind, sign in _SIGNS.items()}


def refuse_foreign(source: Source) -> None:
    opening = source.opening()
    text = "\n".join(line[:1000] for _, line in opening)
    for kind, pattern in _PATTERNS.items():
        if found := pattern.search(text):
            raise source.refusal(
                opening[text.count("\n", 0, found.end())][0],
                f"This is {kind}, which cannot be imported.",
                "Export its points as CSV, or total-station readings as GSI, and import that.",
            )
