"""Level lines as observations, joined wherever they share a point of the job."""

import math
from collections.abc import Iterator, Sequence

from fieldlog.adjustment.network import VERTICAL, Network, Node, Observation
from fieldlog.reduction.levelling.book import LevelRun, LevelSetup, StaffResult
from fieldlog.reduction.levelling.reduced_levels import job_name, line_before
from fieldlog.reduction.results import AcceptedPoint, Results, Source

_LIMIT_IN_SIGMAS = 3.0  # A line's tolerance is taken as three standard deviations.
_SHORTEST = 0.1


def level_observations(line: LevelRun, results: Results) -> Iterator[Observation]:
    """Each setup's line of sight is a point too, which shares a misclosure out by distance."""
    length, limits = line.length, line.entry.limits
    per_unit = (
        limits.misclosure / math.sqrt(1000) if length else limits.setup_misclosure
    ) / _LIMIT_IN_SIGMAS
    nodes = {line.entry.start: start_node(line, results)}
    carried = nodes[line.entry.start]
    for setup in line.setups:
        axis, back = f"{line.title}, setup {setup.number}", setup.point("back")
        if back is None or setup.back_height is None or (collimation := setup.collimation) is None:
            continue
        sights = [
            (carried if setup.follows_on or setup.number == 1 else nodes[back], setup.of("back"))
        ]
        # A peg that is being set out moves between readings: only the last says where it is.
        pegs = {
            s.entry.point if s.entry.design_height is not None else s.number: s
            for s in setup.of("intermediate")
            if s.entry.point not in line.at_odds
        }
        sights += [(_node(line, staff, results), [staff]) for staff in pegs.values()]
        if fores := setup.of("fore"):
            carried = _node(line, fores[-1], results)
            sights.append((carried, fores))
        for name, staffs in sights:
            nodes[staffs[-1].entry.point] = name
            sigma = per_unit * math.sqrt(max(_weight(line, setup, staffs[-1], length), _SHORTEST))
            rise = (staffs[-1].height or 0.0) - collimation
            tag = tuple(staff.number for staff in staffs)
            yield Observation("height_difference", axis, name, rise, sigma, tag=tag)


def _weight(line: LevelRun, setup: LevelSetup, staff: StaffResult, length: float | None) -> float:
    if staff.entry.role == "intermediate":
        return (staff.entry.distance or line.weight_of(setup, "back", length)) if length else 0.5
    return line.weight_of(setup, staff.entry.role, length)


def start_node(line: LevelRun, results: Results) -> str:
    name = line.entry.start
    if (forward := results.level_runs.get(line.entry.return_of or "")) and forward.end:
        return _node(forward, forward.end, results)
    return job_name(line, name, results) or f"{name} in {line.title}"


def _node(line: LevelRun, result: StaffResult, results: Results) -> str:
    name, forward = result.entry.point, results.level_runs.get(line.entry.return_of or "")
    if result is line.end and name == line.entry.start:
        return start_node(line, results)
    if result is line.end and forward and name == forward.entry.start:
        return start_node(forward, results)
    return job_name(line, name, results) or f"{name} in {line.title}, entry {result.number}"


def accepted_heights(
    results: Results, anchors: dict[str, float], up_to: int
) -> list[AcceptedPoint]:
    """The lines accepted `up_to` an entry, adjusted together.

    A part that touches no given height is held at its first start height. That is noted in
    `anchors`, so that it stays the same once other heights hang on the result, until a later line
    reaches a given height.
    """
    accepted = (
        line_before(line, numbers[-1], results)
        for line in results.level_runs.values()
        if (numbers := [number for number in line.acceptances if number <= up_to])
    )
    lines = [line for line in accepted if line.complete]
    observations = [o for line in lines for o in level_observations(line, results)]
    if not observations:
        return []
    from fieldlog.adjustment.engine import adjust

    fixed = fixed_heights(lines, observations, results, anchors)
    nodes = [
        Node(name, height=height, position_role="unused", height_role="fixed")
        for name, height in fixed.items()
    ]
    adjusted = adjust(Network(nodes, observations), partial=True).points
    held: dict[str, AcceptedPoint] = {}
    for line in lines:
        for local in (line.entry.start, *(staff.entry.point for staff in line.staffs)):
            name = job_name(line, local, results)
            point = adjusted.get(name) if name else None
            is_anchor = (
                name in anchors
                and results.height_of(name) is not None
                and not _is_levelled(name, results)
            )
            if name and point and point.height is not None and not is_anchor:
                held.setdefault(
                    name, AcceptedPoint(name, None, point.height, Source("levelled", line.number))
                )
    return list(held.values())


def _is_levelled(name: str | None, results: Results) -> bool:
    point = results.points.get(name or "")
    return bool(point and point.height_from and point.height_from.method == "levelled")


def fixed_heights(
    lines: Sequence[LevelRun],
    observations: Sequence[Observation],
    results: Results,
    anchors: dict[str, float],
    joined: Network | None = None,
) -> dict[str, float]:
    """`joined` is a network of sights that may hold a line's heights from outside."""
    if joined:
        observations = [*observations, *(o for o in joined.observations if o.kind in VERTICAL)]
    part_of: dict[str, set[str]] = {}
    for observation in observations:
        one, other = (part_of.setdefault(name, {name}) for name in observation.names)
        if one is not other:
            small, large = sorted((one, other), key=len)
            large |= small
            part_of |= dict.fromkeys(small, large)
    fixed = {
        name: point.height
        for name in part_of
        if (point := results.points.get(name)) and point.height is not None
        if point.height_from and point.height_from.method == "given"
    }
    for name in [name for name in anchors if not part_of.get(name, set()).isdisjoint(fixed)]:
        del anchors[name]
    for line in lines:
        start, end = start_node(line, results), line.end
        is_held = not part_of.get(start, set()).isdisjoint({*fixed, *anchors})
        if not is_held and not line.is_assumed and line.start_height is not None:
            anchors[start] = line.start_height
            if end and line.entry.known_end is not None:
                anchors[_node(line, end, results)] = line.entry.known_end
    return anchors | fixed
