"""From sights to what the adjustment takes: one weighted observation of each kind a target."""

import math
from collections.abc import Hashable, Iterable, Sequence

from fieldlog.adjustment.diagnostics.words import suspect_in_words
from fieldlog.adjustment.network import Network, Node, Observation, Role
from fieldlog.geodesy.angles import normalise
from fieldlog.geodesy.polar import distance_between
from fieldlog.journal.entries import Settings
from fieldlog.reduction.network.weighting import observations_at, station_name
from fieldlog.reduction.readings import mean_sight
from fieldlog.reduction.results import Point, Results, SetupResult, SightResult, Source

__all__ = ["network_of", "observations_of", "station_name", "suspect_in_words"]

_HELD = 1e-9


def observations_of(sights: Iterable[SightResult], settings: Settings) -> list[Observation]:
    """Each has its setup's number as `setup`, and its sights' numbers as `tag`."""
    setups: dict[SetupResult, dict[str, list[SightResult]]] = {}
    for result in sights:
        setup, sight = result.setup, result.entry
        if (
            setup is None
            or setup.void
            or result.use == "void"
            or sight.role in ("stake", "sky", "aid")
        ):
            continue
        if sight.target != setup.entry.station:
            setups.setdefault(setup, {}).setdefault(sight.target, []).append(result)
    return [
        observation
        for setup, groups in setups.items()
        for observation in observations_at(setup, list(map(mean_sight, groups.values())), settings)
    ]


def network_of(results: Results, sights: Iterable[SightResult] | None = None) -> Network:
    """Given points are fixed, and so are those that stand as a file recorded them."""
    sights = results.sights.values() if sights is None else sights
    chosen = [result for result in sights if not result.entry.stands]
    observations = _off_far_marks(observations_of(chosen, results.settings), results)
    setups = {sight.setup.number: sight.setup for sight in chosen if sight.setup}
    own: dict[Hashable, Node] = {
        number: node for number, setup in setups.items() if (node := _own_station(setup, results))
    }
    observations = [
        o._replace(station=own[o.setup].name) if o.setup in own else o for o in observations
    ]
    for setup in setups.values():
        observations += _assumed_bearing(setup, results, observations)
    stations = {node.name: node for node in own.values()}
    trusted = _trusted_designs(chosen, results)
    nodes = [
        stations.get(name) or _node(results.points.get(name) or Point(name), name in trusted)
        for name in dict.fromkeys(name for o in observations for name in o.names)
    ]
    return Network(nodes, observations, results.settings.refraction, results.settings.scale_model)


def _off_far_marks(observations: list[Observation], results: Results) -> list[Observation]:
    """A bearing to a mark that has no position is carried to the setup's next direction."""
    bearings = [
        o
        for o in observations
        if o.kind == "bearing" and results.position_of(o.target) is None
        if all(
            s.distance is None and s.station == o.station
            for s in results.names.sighted.get(o.target, [])
        )
    ]
    marks = {(o.setup, o.target) for o in bearings}
    kept = [o for o in observations if (o.setup, o.target) not in marks]
    for bearing in bearings:
        setup, mark = bearing.setup, bearing.target
        directions = [o for o in observations if o.setup == setup and o.kind == "direction"]
        to_mark = next((o for o in directions if o.target == mark), None)
        other = next((o for o in directions if results.position_of(o.target)), None)
        if to_mark and other:
            value = normalise(bearing.value + other.value - to_mark.value)
            sigma = math.hypot(bearing.sigma, other.sigma, to_mark.sigma)
            kept.append(bearing._replace(target=other.target, value=value, sigma=sigma))
        else:
            kept.append(bearing)  # The adjustment then says what the mark lacks.
    return kept


def _trusted_designs(sights: Sequence[SightResult], results: Results) -> set[str]:
    """Designed points that a setup took as known, before any sight had measured them."""
    is_trusted: dict[str, bool] = {}
    if designed := {name for name, point in results.points.items() if point.is_designed}:
        for sight in sights:
            name = sight.entry.target
            if sight.use != "void" and sight.station in designed:
                is_trusted.setdefault(sight.station, True)
            if name in designed and sight.use in ("backsight", "check"):
                if sight.use == "backsight" or sight.distance is not None:
                    is_trusted.setdefault(name, sight.use == "backsight")
    return {name for name, trusted in is_trusted.items() if trusted}


def _node(point: Point, is_trusted: bool) -> Node:
    roles = (_role(source, is_trusted) for source in (point.position_from, point.height_from))
    return Node(point.name, point.east, point.north, point.height, *roles)


def _role(source: Source | None, is_trusted: bool = False) -> Role:
    if is_trusted and source and source.method == "designed":
        return "fixed"
    return "fixed" if source and source.method in ("given", "recorded", "assumed") else "free"


def _own_station(setup: SetupResult, results: Results) -> Node | None:
    """Where a file put a station that has no name, or that the job has somewhere else."""
    entry, point = setup.entry, results.points.get(setup.entry.station or "")
    if setup.position is None:
        return None
    if point is None or point.position is None:
        if entry.recorded is None and not setup.is_origin:
            return None
        return Node(station_name(setup), *setup.position, setup.height, "fixed", "fixed")
    if not (entry.stands or _role(point.position_from) == "fixed"):
        return None
    raised = 0.0 if setup.height is None or point.height is None else setup.height - point.height
    if math.hypot(distance_between(setup.position, point.position), raised) < 1e-4:
        return None
    name = f"{point.name} (setup {setup.number})"
    return Node(name, *setup.position, setup.height, "fixed", "fixed")


def _assumed_bearing(
    setup: SetupResult, results: Results, observations: Sequence[Observation]
) -> list[Observation]:
    """A station that was put at 0, 0, 0 has its own circle for north."""
    if not setup.is_origin or any(o.kind == "bearing" for o in observations):
        return []
    own = [o for o in observations if o.setup == setup.number and o.kind == "direction"]
    first = [o for o in own if results.position_of(o.target)] or own
    turn = setup.orientation or 0.0
    return [
        Observation("bearing", o.station, o.target, normalise(o.value + turn), _HELD, o.setup)
        for o in first[:1]
    ]
