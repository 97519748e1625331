"""All of a job's observations as one network: sights, bearings and level lines."""

from collections import Counter
from dataclasses import replace

from msgspec.structs import replace as struct_replace

from fieldlog.adjustment.network import TURNS, Network, Node
from fieldlog.adjustment.results import Adjustment
from fieldlog.reduction.levelling.book import LevelRun
from fieldlog.reduction.levelling.network import fixed_heights, level_observations
from fieldlog.reduction.levelling.reduced_levels import job_name, line_before
from fieldlog.reduction.network import network_of
from fieldlog.reduction.results import Results, SightResult, StakedPointResult


def linking_names(results: Results, before: int | None = None) -> set[str]:
    """The points that tie the network together. The rest are side shots, which check nothing."""
    sights = _sights(results, before)
    seen = Counter(name for name, _ in {(s.entry.target, s.setup) for s in sights})
    names = {name for name, count in seen.items() if count > 1}
    names.update(s.station for s in sights if s.station)
    names.update(s.entry.target for s in sights if s.use == "backsight" or s.entry.task)
    names.update(name for name in seen if (point := results.points.get(name)) and point.is_given)
    for line in _lines(results, before)[0]:
        names.update(filter(None, (job_name(line, s.entry.point, results) for s in line.staffs)))
    return names


def _lines(results: Results, before: int | None) -> tuple[list[LevelRun], list[LevelRun]]:
    """Of those that reach a point of the job: the ones that count, and the ones that failed.

    A failed line is run again, and seldom voided. Only accepting it says that it is wanted.
    """
    lines = [
        line_before(line, before, results) if before else line
        for line in results.level_runs.values()
    ]
    # Where a run there and a run back disagree, either may be wrong.
    confirmed = {line.entry.return_of for line in lines if line.within_tolerance}
    doubted = {line.entry.return_of for line in lines if line.within_tolerance is False} - confirmed
    counting, failed = list[LevelRun](), list[LevelRun]()
    for line in lines:
        names = (job_name(line, staff.entry.point, results) for staff in line.staffs)
        if line.complete and not line.entry.is_two_peg and any(names):
            holds = line.within_tolerance
            holds = line.record.id not in doubted if holds is None else holds
            (counting if holds or line.accepted else failed).append(line)
    return counting, failed


def _sights(results: Results, before: int | None) -> list[SightResult]:
    """Without the lone directions to what was never placed."""
    sights = [
        sight
        for sight in results.live_sights()
        if sight.number < (before or sight.number + 1)
        and sight.entry.role not in ("stake", "sky", "aid")
        if sight.distance is not None
        or sight.entry.bearing is not None
        or sight.entry.target in results.points
        or sight.entry.target in results.names.stations
        or len({other.setup for other in results.names.sighted[sight.entry.target]}) > 1
        or sight.use == "backsight"
    ]
    used = {name for sight in sights for name in (sight.station, sight.entry.target)}
    pegs = [
        _on_peg(stake)
        for stake in results.stakes.values()
        if stake.number < (before or stake.number + 1) and stake.entry.name in used
    ]
    return sorted([*sights, *pegs], key=lambda sight: sight.number) if pegs else sights


def _on_peg(stake: StakedPointResult) -> SightResult:
    """The sight that stored a peg is what ties it, and all that was built on it, to the job."""
    sight = struct_replace(stake.sight.entry, target=stake.entry.name, role="detail", task=None)
    return struct_replace(stake.sight, entry=sight)


def whole_network(
    results: Results, *, before: int | None = None, side_shots: bool = True
) -> Network:
    """Of the entries `before` this one, if it is given."""
    sights = _sights(results, before)
    if not side_shots:
        linking = linking_names(results, before)
        sights = [sight for sight in sights if sight.entry.target in linking]
    network = _without_idle_angles(network_of(results, sights), results)
    lines, _ = _lines(results, before)
    levelled = [observation for line in lines for observation in level_observations(line, results)]
    nodes = {node.name: node for node in network.nodes}
    fixed = fixed_heights(lines, levelled, results, {}, joined=network)
    for name in dict.fromkeys(name for observation in levelled for name in observation.names):
        node = nodes.get(name) or Node(name, position_role="unused")
        nodes[name] = (
            replace(node, height=fixed[name], height_role="fixed") if name in fixed else node
        )
    return replace(
        network, nodes=list(nodes.values()), observations=[*network.observations, *levelled]
    )


def _without_idle_angles(network: Network, results: Results) -> Network:
    """A setup that was made only to carry a height is not missed for having no position."""
    idle = {
        n for n, setup in results.setups.items() if setup.is_for_heights and not setup.is_solved
    }
    kept = [o for o in network.observations if not (o.kind in TURNS and o.setup in idle)]
    return replace(network, observations=kept)


def of_job_points(adjusted: Adjustment, results: Results) -> Adjustment:
    """Without the turning points and lines of sight that only a level line knows.

    It also says which level lines were left out.
    """
    own = {
        name: point
        for name, point in adjusted.points.items()
        if point.position_role != "unused" or results.is_name_taken(name)
    }
    left_out = [
        f"{line.title} is out of tolerance, and is left out. Accept it if it is to count."
        for line in _lines(results, None)[1]
    ]
    return replace(adjusted, points=own, warnings=[*adjusted.warnings, *left_out])
