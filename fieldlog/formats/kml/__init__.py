"""KML, a map in WGS 84: written only."""

from fieldlog.formats.description import Format, Writer

FORMAT = Format(
    name="kml",
    title="KML in WGS 84",
    endings=(".kml",),
    write=Writer("fieldlog.formats.kml.write:write_kml", "drawings", feet="no"),
)
