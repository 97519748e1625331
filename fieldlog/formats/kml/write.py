"""Write points and lines as KML 2.2, in WGS 84 degrees, laid on the viewer's own ground."""

import html
from xml.etree.ElementTree import Element, SubElement

from fieldlog.documents.doubt_words import file_note
from fieldlog.formats.common.features import Feature, features_of
from fieldlog.formats.common.naming import Names, TextRule, one_line
from fieldlog.formats.common.xml_tree import add_text, document
from fieldlog.formats.selection import Report, Selection, Written
from fieldlog.geodesy.lengths import LengthUnit

_TEXT = TextRule()


def write_kml(selection: Selection, unit: LengthUnit) -> Written:
    report = Report()
    features = features_of(selection, report)
    names = Names((feature.name for feature in features), _TEXT, report)
    root = Element("kml", xmlns="http://www.opengis.net/kml/2.2")
    body = SubElement(root, "Document")
    add_text(body, "name", one_line(selection.results.settings.name))
    points = [feature for feature in features if feature.is_point]
    lines = [feature for feature in features if not feature.is_point]
    for title, members in (("Points", points), ("Lines", lines)):
        if members:
            add_text(folder := SubElement(body, "Folder"), "name", title)
            folder.extend(_placemark(f, names[f.name], _TEXT.code(f.code, report)) for f in members)
    return report.written(document(root), len(points))


def _placemark(feature: Feature, name: str, code: str) -> Element:
    """The code is data and not a description, which viewers show as HTML."""
    mark = Element("Placemark")
    add_text(mark, "name", name)
    if feature.doubt:
        add_text(mark, "description", html.escape(one_line(file_note(name, feature.doubt))))
    data = SubElement(mark, "ExtendedData")
    values = {key: f"{value:.4f}" for key, value in feature.values.items() if value is not None}
    for key, text in {"code": code, **values}.items():
        add_text(SubElement(data, "Data", name=key), "value", text)
    shape = SubElement(mark, "Point" if feature.is_point else "LineString")
    if not feature.is_point:
        add_text(shape, "tessellate", "1")
    pairs = (f"{longitude:.9f},{latitude:.9f}" for longitude, latitude in feature.lon_lats)
    add_text(shape, "coordinates", " ".join(pairs))
    return mark
