"""The job's network of sights, for GNU Gama to adjust."""

from defusedxml.ElementTree import fromstring

from fieldlog.errors import InputError
from fieldlog.formats.gama.network import network_xml
from fieldlog.formats.selection import Report, Selection, Written
from fieldlog.geodesy.lengths import LengthUnit
from fieldlog.reduction.network.observations import network_of


def write_gama(selection: Selection, unit: LengthUnit) -> Written:
    network = network_of(selection.results, selection.sights)
    if not network.observations:
        raise InputError(
            "There are no sights to make a network of.", "Export the points in another format."
        )
    data, report = network_xml(network), Report()
    written = {point.get("id") for point in fromstring(data).iterfind(".//{*}point")}
    for name in (*(p.name for p in selection.points), *(node.name for node in network.nodes)):
        if name not in written:
            report.name("Left out, not being determined by the network's sights", name)
    return report.written(data, len(written))
