"""GeoJSON, which is always WGS 84 with longitude first."""

import json

from fieldlog.formats.common.features import Feature, features_of
from fieldlog.formats.selection import Report, Selection, Written
from fieldlog.geodesy.lengths import LengthUnit


def write_geojson(selection: Selection, unit: LengthUnit) -> Written:
    report = Report()
    features = features_of(selection, report)
    rows = ",\n".join(json.dumps(_feature(feature), ensure_ascii=False) for feature in features)
    text = f'{{"type": "FeatureCollection", "features": [\n{rows}\n]}}\n'
    return report.written(text.encode("utf-8"), sum(feature.is_point for feature in features))


def _feature(feature: Feature) -> dict[str, object]:
    return {
        "type": "Feature",
        "geometry": {
            "type": "Point" if feature.is_point else "LineString",
            "coordinates": feature.places[0] if feature.is_point else feature.places,
        },
        "properties": {"name": feature.name, "code": feature.code, **feature.values},
    }
