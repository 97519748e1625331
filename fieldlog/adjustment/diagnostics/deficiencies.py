"""What is missing, for each point that the observations do not fix."""

from collections.abc import Collection, Mapping

from fieldlog.adjustment.approximations.coordinate_frame import DANGER_MARGIN
from fieldlog.adjustment.approximations.graph import ObservationGraph
from fieldlog.adjustment.errors import (
    AmbiguityError,
    DangerCircleError,
    DatumError,
    Deficiency,
    UndeterminedError,
    listed,
)
from fieldlog.adjustment.network import Node

UNOBSERVED = Deficiency(
    UndeterminedError, "there is no observation", "Observe it, or leave it out."
)
NO_CONTROL = Deficiency(
    DatumError,
    "no chain of sights connects to a known position",
    "Give the coordinates of control, sight a known point, or adjust a free network.",
)
NO_BENCHMARK = Deficiency(
    DatumError,
    "no chain of height differences connects to a known height",
    "Give the height of a benchmark, or adjust a free network.",
)
NO_RANGE = Deficiency(
    UndeterminedError,
    "a zenith angle gives no height without a distance or a position",
    "Measure the distance, or give the coordinates.",
)
LOOSE_HEIGHT = Deficiency(
    UndeterminedError,
    "slope distances alone do not fix the height",
    "Add a zenith angle or a height difference.",
)
TOO_WEAK = Deficiency(
    UndeterminedError,
    "the sights cross at too fine an angle, or lead too far from control",
    "Add a distance, or a sight from another side.",
)
MIRRORED = Deficiency(
    AmbiguityError,
    "two places fit the observations equally well, as mirror images do",
    "Add a direction, or a distance to another known point, or give approximate coordinates.",
)
_ADD_SIGHTS = "Add a distance, or a sight from or to another known point."


def explain(
    lost: Collection[str],
    graph: ObservationGraph,
    places: Mapping[str, complex],
    nodes: Mapping[str, Node],
) -> dict[str, Deficiency]:
    """`places` are the points that do have positions."""
    of_part: dict[str, Deficiency | None] = {}
    for name in lost:
        if name not in of_part:
            component = graph.part_with(name)
            of_part |= dict.fromkeys(component, _datum_defect(component, graph, places, nodes))
    return {
        name: of_part[name] or danger_circle(name, graph, places) or _too_few(name, graph, places)
        for name in lost
    }


def danger_circle(
    name: str, graph: ObservationGraph, places: Mapping[str, complex]
) -> Deficiency | None:
    resection = graph.resection(name, places)
    if resection is None or resection[0] >= DANGER_MARGIN:
        return None
    return Deficiency(
        DangerCircleError,
        f"the station is on the danger circle through {listed(resection[1])}, "
        "where every place gives the same angles",
        "Measure a distance, sight a known point off that circle, or move the station.",
    )


def _datum_defect(
    component: list[str],
    graph: ObservationGraph,
    places: Mapping[str, complex],
    nodes: Mapping[str, Node],
) -> Deficiency | None:
    if any(nodes[name].position_role == "datum" and name in places for name in component):
        return None
    fixed = [name for name in component if nodes[name].position_role == "fixed"]
    if not fixed:
        return NO_CONTROL
    if len(fixed) > 1:
        return None
    if not any(bundle.are_bearings for name in component for bundle in graph.bundles[name]):
        why = f"with {fixed[0]} as the only known point and no bearing, all can turn about it"
        return Deficiency(DatumError, why, "Add a second known point, or a bearing.")
    if not any(graph.lengths[name] for name in component):
        why = f"with {fixed[0]} as the only known point and no distance, the scale is open"
        return Deficiency(DatumError, why, "Add a second known point, or a distance.")
    return None


def _too_few(name: str, graph: ObservationGraph, places: Mapping[str, complex]) -> Deficiency:
    sighted = [target for b in graph.bundles[name] for target in b.on_known(places)]
    seen_from = [b.station for b in graph.seen_by[name] if b.station in places]
    ranged = [other for other in graph.lengths[name] if other in places]
    has = [
        f"{f'a {what}' if len(set(names)) == 1 else f'{what}s'} {link} {listed(names)}"
        for what, link, names in (
            ("direction", "to", sighted),
            ("direction", "from", seen_from),
            ("distance", "to", ranged),
        )
        if names
    ]
    if not has:
        others = listed(graph.neighbours[name])
        why = f"the only ties are to {others}, which cannot be placed either"
        return Deficiency(UndeterminedError, why, _ADD_SIGHTS)
    remedy = _ADD_SIGHTS
    if sighted and not seen_from:
        remedy = "A station needs three known points by angles alone, or two with distances."
    elif ranged and seen_from:
        remedy = "Orient the setup on a known point, or give approximate coordinates."
    return Deficiency(UndeterminedError, f"it is not fixed by {', with '.join(has)}", remedy)
