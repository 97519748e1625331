"""What is missing, for each point that the observations do not fix."""

from collections.abc import Collection, Mapping

from fieldlog.adjustment.approximations.coordinate_frame import DANGER_MARGIN
from fieldlog.adjustment.approximations.graph import Sightings
from fieldlog.adjustment.errors import (
    AmbiguityError,
    DangerCircleError,
    DatumError,
    Reason,
    UndeterminedError,
    listed,
)
from fieldlog.adjustment.network import Node

UNOBSERVED = Reason(UndeterminedError, "there is no observation", "Observe it, or leave it out.")
NO_CONTROL = Reason(
    DatumError,
    "no chain of sights connects to a known position",
    "Give the coordinates of control, sight a known point, or adjust a free network.",
)
NO_BENCHMARK = Reason(
    DatumError,
    "no chain of height differences connects to a known height",
    "Give the height of a benchmark, or adjust a free network.",
)
NO_RANGE = Reason(
    UndeterminedError,
    "a zenith angle gives no height without a distance or a position",
    "Measure the distance, or give the coordinates.",
)
LOOSE_HEIGHT = Reason(
    UndeterminedError,
    "slope distances alone do not fix the height",
    "Add a zenith angle or a height difference.",
)
TOO_WEAK = Reason(
    UndeterminedError,
    "the sights cross at too fine an angle, or lead too far from control",
    "Add a distance, or a sight from another side.",
)
MIRRORED = Reason(
    AmbiguityError,
    "two places fit the observations equally well, as mirror images do",
    "Add a direction, or a distance to another known point, or give approximate coordinates.",
)
_ADD_SIGHTS = "Add a distance, or a sight from or to another known point."


def explain(
    lost: Collection[str],
    sightings: Sightings,
    places: Mapping[str, complex],
    nodes: Mapping[str, Node],
) -> dict[str, Reason]:
    """`places` are the points that do have positions."""
    of_part: dict[str, Reason | None] = {}
    for name in lost:
        if name not in of_part:
            part = sightings.part_with(name)
            of_part |= dict.fromkeys(part, _datum_defect(part, sightings, places, nodes))
    return {
        name: of_part[name]
        or danger_circle(name, sightings, places)
        or _too_few(name, sightings, places)
        for name in lost
    }


def danger_circle(name: str, sightings: Sightings, places: Mapping[str, complex]) -> Reason | None:
    resection = sightings.resection(name, places)
    if resection is None or resection[0] >= DANGER_MARGIN:
        return None
    return Reason(
        DangerCircleError,
        f"the station is on the danger circle through {listed(resection[1])}, "
        "where every place gives the same angles",
        "Measure a distance, sight a known point off that circle, or move the station.",
    )


def _datum_defect(
    part: list[str], sightings: Sightings, places: Mapping[str, complex], nodes: Mapping[str, Node]
) -> Reason | None:
    if any(nodes[name].position_role == "datum" and name in places for name in part):
        return None
    fixed = [name for name in part if nodes[name].position_role == "fixed"]
    if not fixed:
        return NO_CONTROL
    if len(fixed) > 1:
        return None
    if not any(bundle.are_bearings for name in part for bundle in sightings.bundles[name]):
        why = f"with {fixed[0]} as the only known point and no bearing, all can turn about it"
        return Reason(DatumError, why, "Add a second known point, or a bearing.")
    if not any(sightings.lengths[name] for name in part):
        why = f"with {fixed[0]} as the only known point and no distance, the scale is open"
        return Reason(DatumError, why, "Add a second known point, or a distance.")
    return None


def _too_few(name: str, sightings: Sightings, places: Mapping[str, complex]) -> Reason:
    sighted = [target for b in sightings.bundles[name] for target in b.on_known(places)]
    seen_from = [b.station for b in sightings.seen_by[name] if b.station in places]
    ranged = [other for other in sightings.lengths[name] if other in places]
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
        others = listed(sightings.neighbours[name])
        why = f"the only ties are to {others}, which cannot be placed either"
        return Reason(UndeterminedError, why, _ADD_SIGHTS)
    remedy = _ADD_SIGHTS
    if sighted and not seen_from:
        remedy = "A station needs three known points by angles alone, or two with distances."
    elif ranged and seen_from:
        remedy = "Orient the setup on a known point, or give approximate coordinates."
    return Reason(UndeterminedError, f"it is not fixed by {', with '.join(has)}", remedy)
