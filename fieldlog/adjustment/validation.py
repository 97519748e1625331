"""A network as it was given, made complete and checked for what no adjustment could use."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import replace

from fieldlog.adjustment.errors import listed
from fieldlog.adjustment.network import HORIZONTAL, TURNS, VERTICAL, Network, Node, Observation
from fieldlog.errors import InputError

_APART = 0.05  # Metres. A shorter distance may join two names of one mark.


def all_nodes(network: Network) -> dict[str, Node]:
    nodes: dict[str, Node] = {}
    for node in network.nodes:
        if node.name in nodes:
            raise InputError(f"The point {node.name} is listed twice.", "Keep one.")
        if not all(math.isfinite(v or 0.0) for v in (node.east, node.north, node.height)):
            raise InputError(f"A coordinate of {node.name} is not a number.", "Correct it.")
        if node.position_role == "fixed" and (node.east is None or node.north is None):
            node = replace(node, position_role="free")
        if node.height_role == "fixed" and node.height is None:
            node = replace(node, height_role="free")
        nodes[node.name] = node
    for o in network.observations:
        for name in o.names:
            if name not in nodes:
                nodes[name] = Node(name)
    return nodes


def usable(network: Network, nodes: Mapping[str, Node]) -> list[Observation]:
    """The observations that need no unused coordinate."""
    no_position = {name for name, node in nodes.items() if node.position_role == "unused"}
    no_height = {name for name, node in nodes.items() if node.height_role == "unused"}
    for o in network.observations:
        if fault := _fault(o):
            what = o.kind.replace("_", " ")
            raise InputError(f"The {what} from {o.station} to {o.target} {fault}.", "Correct it.")
    return [
        o
        for o in network.observations
        if not (no_position and o.kind in HORIZONTAL and not no_position.isdisjoint(o.names))
        and not (o.kind in VERTICAL and not no_height.isdisjoint(o.names))
    ]


def in_one_place(nodes: Mapping[str, Node], observations: Iterable[Observation]) -> list[str]:
    """Points with the very same coordinates, though a sight shows some of them to be apart."""
    places = {n: (node.east, node.north) for n, node in nodes.items() if node.east is not None}
    if len(set(places.values())) == len(places):
        return []
    disproved = {
        places[o.station]
        for o in observations
        if o.kind in TURNS or (o.kind == "horizontal_distance" and o.value > _APART)
        if o.station in places and places[o.station] in map(places.get, o.names[1:])
    }
    return [name for name, place in places.items() if place in disproved]


def same_coordinates(names: Iterable[str]) -> InputError:
    return InputError(
        f"{listed(names)} have the same coordinates, though there are sights between them.",
        "Give each its own. An instrument repeats the last station's until it is told others.",
    )


def without_placeholders(
    nodes: Mapping[str, Node], observations: Iterable[Observation]
) -> dict[str, Node]:
    """Such as 0, 0 for every new point: no iteration can start from there."""
    copies = [nodes[name] for name in in_one_place(nodes, observations)]
    if len(datum := [node.name for node in copies if node.position_role == "datum"]) > 1:
        raise same_coordinates(datum)
    free = (node for node in copies if node.position_role == "free")
    return {**nodes, **{node.name: replace(node, east=None, north=None) for node in free}}


def _fault(o: Observation) -> str | None:
    if o.station == o.target or o.backsight in (o.station, o.target):
        return "names one point twice"
    if (o.kind == "angle") != (o.backsight is not None):
        return "needs a backsight" if o.kind == "angle" else "cannot have a backsight"
    if not math.isfinite(o.value + o.sigma):
        return "is not a number"
    if o.sigma < 0 or o.sigma + o.centring <= 0:
        return "needs a standard deviation above zero"
    return None
