"""GeoJSON, a map in WGS 84: written only."""

from fieldlog.formats.description import Format, Writer

FORMAT = Format(
    name="geojson",
    title="GeoJSON in WGS 84",
    endings=(".geojson", ".json"),
    write=Writer("fieldlog.formats.geojson.write:write_geojson", "drawings", feet="no"),
)
