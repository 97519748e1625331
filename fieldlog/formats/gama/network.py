"""A network as gama-local XML, which knows no curvature, grid scale or centring error."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from xml.etree.ElementTree import Element, SubElement

from fieldlog.adjustment.network import ANGULAR, TURNS, VERTICAL, Network, Node, Observation, Role
from fieldlog.adjustment.results import AdjustedPoint, Adjustment
from fieldlog.errors import InputError
from fieldlog.formats.common.xml_tree import document
from fieldlog.formats.gama.read import CENTESIMAL_SECOND, ELEMENTS
from fieldlog.geodesy.angles import GON, normalise
from fieldlog.geodesy.heights import curvature_and_refraction
from fieldlog.geodesy.polar import Position, distance_between

_TAGS = {kind: tag for tag, kind in ELEMENTS.items()}


def network_xml(network: Network) -> bytes:
    """Reduced to a flat grid, so that gama-local gets the same result.

    Points and heights that cannot be determined are left out, with their observations.
    """
    from fieldlog.adjustment.engine import adjust

    adjusted = adjust(network, partial=True)
    root = Element("gama-local", xmlns="http://www.gnu.org/software/gama/gama-local")
    outer = SubElement(root, "network", {"axes-xy": "ne", "angles": "left-handed"})
    SubElement(outer, "parameters", {"sigma-apr": "1", "sigma-act": "apriori"})
    body = SubElement(outer, "points-observations")
    given = {node.name: node for node in network.nodes}
    for name, point in adjusted.points.items():
        SubElement(body, "point", _point(point, given.get(name, Node(name))))
    sets: dict[tuple[str, object], list[Observation]] = {}
    for o in _flattened(network, adjusted):
        sets.setdefault((o.station, o.setup), []).append(o)
    rises = [o for members in sets.values() for o in members if o.kind == "height_difference"]
    for axis in dict.fromkeys(o.station for o in rises if o.station not in adjusted.points):
        SubElement(body, "point", id=_name(axis), adj="z")
    for (station, _), members in sets.items():
        if others := [o for o in members if o.kind != "height_difference"]:
            parent = SubElement(body, "obs", {"from": station})
            parent.extend(map(_element, others))
    if rises:
        SubElement(body, "height-differences").extend(map(_element, rises))
    return document(root)


def _point(point: AdjustedPoint, given: Node) -> dict[str, str]:
    """A free network is placed by the given coordinates of its datum points."""
    if point.position_role == "datum" and point.position and given.east is not None:
        point = replace(point, east=given.east, north=given.north)
    if point.height_role == "datum" and None not in (point.height, given.height):
        point = replace(point, height=given.height)
    values = {"x": point.north, "y": point.east, "z": point.height}
    attributes = {axis: f"{value:.6f}" for axis, value in values.items() if value is not None}
    roles: dict[str, Role] = {"xy": point.position_role, "z": point.height_role}
    for axes, role in roles.items():
        if axes[0] in attributes:
            key = "fix" if role == "fixed" else "adj"
            attributes[key] = attributes.get(key, "") + (axes.upper() if role == "datum" else axes)
    return {"id": _name(point.name)} | attributes


def _name(name: str) -> str:
    if not name.isprintable():
        raise InputError(f"The point name {name!r} cannot be written in XML.", "Rename the point.")
    return name


def _flattened(network: Network, adjusted: Adjustment) -> Iterator[Observation]:
    points = adjusted.points
    used = [r.observation._replace(sigma=r.sigma) for r in adjusted.residuals]
    for o in used:
        start, end = (points[n].position if n in points else None for n in (o.station, o.target))
        has_height = o.target in points and points[o.target].height is not None
        if o.kind == "height_difference":
            yield from [_between_marks(o, o.value)] if has_height else []
        elif start and end and (o.backsight is None or o.backsight in points):
            if has_height or o.kind != "zenith":
                yield _on_grid(o, start, end, network, adjusted)
        elif o.kind == "bearing":
            yield from _handed_on(o, used, points)


def _on_grid(
    o: Observation, start: Position, end: Position, network: Network, adjusted: Adjustment
) -> Observation:
    if o.kind in TURNS:
        return o
    ends = (adjusted.points[o.station].height, adjusted.points[o.target].height)
    heights = [height for height in ends if height is not None]
    middle = Position((start.east + end.east) / 2, (start.north + end.north) / 2)
    scale = network.scale_model.scale(middle, sum(heights) / len(heights) if heights else None)
    length = distance_between(start, end) / scale
    if o.kind == "horizontal_distance":
        return o._replace(value=o.value * scale)
    if o.kind == "slope_distance":
        rise = math.sqrt(max(o.value**2 - length**2, 0))
        if o.instrument_height is None or len(heights) < 2:
            return o._replace(kind="horizontal_distance", value=length * scale)
        return o._replace(value=math.hypot(min(length, o.value) * scale, rise))
    chord = o.value - curvature_and_refraction(length, network.k) / length
    if o.instrument_height is None:
        sigma = o.sigma * length / math.sin(chord) ** 2
        return _between_marks(o._replace(sigma=sigma), length / math.tan(chord))
    return o._replace(value=math.atan2(scale * math.sin(chord), math.cos(chord)))


def _between_marks(o: Observation, rise: float) -> Observation:
    """An axis at an unknown height above its mark becomes a point of its own."""
    station = f"{o.station} (axis {o.setup})" if o.instrument_height is None else o.station
    return Observation("height_difference", station, o.target, rise - o.lift, o.sigma)


def _handed_on(
    bearing: Observation, used: list[Observation], points: Mapping[str, AdjustedPoint]
) -> Iterator[Observation]:
    """A bearing to a reference mark with no position, moved to a point read in the same set."""
    here = [o for o in used if o.station == bearing.station and o.kind == "direction"]
    for mark in (o for o in here if o.target == bearing.target):
        for other in (o for o in here if o.setup == mark.setup and o.target in points):
            value = normalise(bearing.value + other.value - mark.value)
            sigma = math.hypot(bearing.sigma, mark.sigma, other.sigma)
            yield bearing._replace(target=other.target, value=value, sigma=sigma)
            return


def _element(o: Observation) -> Element:
    attributes = {"from": o.station} if o.kind == "height_difference" else {}
    attributes |= {"to": o.target} if o.backsight is None else {"bs": o.backsight, "fs": o.target}
    if o.kind in ANGULAR:
        attributes |= {"val": f"{o.value / GON:.8f}", "stdev": f"{o.sigma / CENTESIMAL_SECOND:.6f}"}
    else:
        attributes |= {"val": f"{o.value:.6f}", "stdev": f"{o.sigma * 1000:.6f}"}
    if o.kind in VERTICAL and (o.instrument_height or o.target_height):
        attributes |= {"from_dh": f"{o.instrument_height:.6f}", "to_dh": f"{o.target_height:.6f}"}
    return Element(_TAGS[o.kind], attributes)
