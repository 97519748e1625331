"""Write points and lines as GeoJSON: WGS 84 degrees, longitude first."""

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
    doubt = {"doubt": feature.doubt} if feature.doubt else {}
    return {
        "type": "Feature",
        "geometry": {
            "type": "Point" if feature.is_point else "LineString",
            "coordinates": feature.lon_lats[0] if feature.is_point else feature.lon_lats,
        },
        "properties": {"name": feature.name, "code": feature.code, **feature.values, **doubt},
    }
