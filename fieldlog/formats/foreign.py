"""Files that are not typed tables, known by sight so that none is misread as one."""

import re

from fieldlog.formats.common.source import Source

_REC_500 = r"^[ \d]{6}\d (?:Start-Line|Zugbeginn|.{27} (?:R[bfz]|L[rvz]|[DEYX] |Hz) +-?\d+\.\d)"
# By the name that --format takes: what the file is, and a sign of it in its first lines.
_SIGNS = {
    "xml": ("an XML or HTML file", r"\A\s*<(?:\?xml|!DOCTYPE|!--|html|LandXML|JOBFile)"),
    "dxf": ("a DXF drawing", r"^ *0 *\n *SECTION *\n *2 *$"),
    "rw5": ("a Carlson or TDS RW5 file", r"^(?:--)?(?:JB,NM|MO,AD\d|OC,OP|SP,PN)"),
    "sdr": ("a Sokkia SDR file", r"^00[A-Z]{2}SDR"),
    "nikon": ("a Nikon RAW file", r"^CO,.*(?:R(?:AW|aw) data|Dist Units|Angle Units)"),
    "gts7": ("a Topcon GTS-7 file", r"^GTS-\d+ +v|^UNITS +[MF],[DG]"),
    "gts6": ("a Topcon GTS-6 file", r"[?R][+-]\d{8}[mf]\d{7}[+-]\d{7}|^_'.*_\(.*_\)"),
    "m5": ("a Zeiss or Trimble M5 or REC 500 file", rf"^For[ _]M5\||{_REC_500}"),
}
_PATTERNS = {name: re.compile(sign, re.MULTILINE) for name, (_, sign) in _SIGNS.items()}


def recognise(source: Source) -> tuple[str, int] | None:
    """The name of the file's format, and the line that shows it."""
    opening = source.opening()
    text = "\n".join(line[:1000] for _, line in opening)
    for name, pattern in _PATTERNS.items():
        if found := pattern.search(text):
            return name, opening[text.count("\n", 0, found.end())][0]
    return None


def refuse_foreign(source: Source) -> None:
    """For a file that is about to be read as a typed table."""
    if found := recognise(source):
        name, line = found
        raise source.refusal(
            line,
            f"This is {_SIGNS[name][0]}, not a typed table.",
            "Of XML, only LandXML and JobXML can be imported, and they are told by their content."
            if name == "xml"
            else "Import it into a job, with no --format.",
        )
