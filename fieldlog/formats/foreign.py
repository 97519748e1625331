"""Files that are recognised only to be refused by name, so that none is misread as a table."""

from fieldlog.files import SQLITE_MARK
from fieldlog.formats.description import Format, Magic, Signature

_AS_TEXT = "Save or export it as CSV or GSI text, and import that."
_AS_DXF = "Save it as ASCII DXF."
_SIGNS: dict[str, Magic | Signature] = {
    "zip": Magic("a spreadsheet workbook or a zip archive", rb"PK\x03\x04", _AS_TEXT),
    "office": Magic("an Excel or Word document", rb"\xd0\xcf\x11\xe0", _AS_TEXT),
    "pdf": Magic("a PDF document", rb"%PDF-", _AS_TEXT),
    "gzip": Magic("a compressed file", rb"\x1f\x8b", "Unpack it first."),
    "binary dxf": Magic("a binary DXF drawing", rb"AutoCAD Binary DXF", _AS_DXF),
    "dwg": Magic("a DWG drawing", rb"AC10(?:12|14|15|18|21|24|27|32)\x00", _AS_DXF),
    "sqlite": Magic(
        "a job or another database", SQLITE_MARK, "Export its points, and import those."
    ),
    "xml": Signature(
        "an XML or HTML file",
        r"\A\s*<(?:\?xml|!DOCTYPE|!--|html|LandXML|JOBFile)",
        priority=2,  # It can quote any other format.
        remedy="Of XML, only LandXML and JobXML can be imported, "
        "and they are told by their content.",
    ),
}

FOREIGN = tuple(Format(name, sign.kind, detect=sign) for name, sign in _SIGNS.items())
