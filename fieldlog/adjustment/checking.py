"""A network as it was given, made complete and checked for what no adjustment could use."""

import math
from collections.abc import Mapping
from dataclasses import replace

from fieldlog.adjustment.network import HORIZONTAL, VERTICAL, Network, Node, Observation
from fieldlog.errors import InputError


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
