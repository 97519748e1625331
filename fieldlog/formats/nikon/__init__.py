"""Nikon RAW, which Ruide, Spectra and the Trimble M3 write too: read only."""

from fieldlog.formats.description import Format, Reader, Signature

FORMAT = Format(
    name="nikon",
    title="Nikon RAW",
    detect=Signature("a Nikon RAW file", r"^CO,.*(?:R(?:AW|aw) data|Dist Units|Angle Units)"),
    read=Reader("fieldlog.formats.nikon.read:read_nikon", judges_encoding=True),
)
