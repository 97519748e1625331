"""Accepted results go back into the reduction, where they outrank first determinations.

Each acceptance is computed on the results of those before it, so a correction reaches them all.
"""

from collections.abc import Iterator, Sequence
from itertools import groupby

from msgspec.structs import replace

from fieldlog.bulk import in_bulk
from fieldlog.errors import FieldlogError
from fieldlog.journal.entries import LevelsAccepted, Traverse, TraverseAccepted
from fieldlog.journal.records import Record
from fieldlog.reduction.full import Accepted, Reduction
from fieldlog.reduction.levelling.network import accepted_heights
from fieldlog.reduction.network.whole import linking_names, whole_network
from fieldlog.reduction.recorded import ImportCheck
from fieldlog.reduction.resection import adjust_locally
from fieldlog.reduction.results import AcceptedPoint, LocalAdjustment, Results, Source
from fieldlog.reduction.traverse import close_traverse


@in_bulk()
def settle(records: Sequence[Record], trial: ImportCheck | None = None) -> Reduction:
    reduction = Reduction(records, Accepted(), trial)
    if not (accepted := reduction.results.acceptances):
        return reduction
    setups = reduction.results.setups.values()
    origins = frozenset(setup.number for setup in setups if setup.is_origin)
    resected = frozenset(
        s.number for s in setups if s.entry.orientation == "circle" and s.solution and s.is_solved
    )
    held = [
        AcceptedPoint(point.name, None, point.height, source)
        for point in reduction.results.points.values()
        if (source := point.height_from) and source.method == "assumed"
    ]
    anchors: dict[str, float] = {}
    lapsed: dict[int, str] = {}
    loose: set[str] = set()
    for are_levels, run in groupby(accepted, key=lambda r: isinstance(r.entry, LevelsAccepted)):
        group = list(run)
        names: set[str] = set()
        for record in group:
            try:
                if are_levels:
                    found = accepted_heights(reduction.results, anchors, up_to=group[-1].number)
                    # All lines are adjusted at once. Another pass helps only a line whose start
                    # has just got a height, by hanging on one of the others.
                    if names == (names := {one.name for one in found}):
                        break
                else:
                    results = reduction.results
                    found = [_still_assumed(one, results) for one in _adjusted(record, results)]
            except FieldlogError as error:
                lapsed[record.number] = error.cause
                continue
            loose.update(_loose_names(reduction.results))
            # The first to give a value keeps it, so the latest goes first.
            held = [_off_design(one, reduction.results) for one in found] + held
            reduction = Reduction(
                records, Accepted(held, origins, resected), trial and trial.afresh()
            )
    reduction.results.lapsed = lapsed
    reduction.watch(loose)
    return reduction


def reduce(records: Sequence[Record], trial: ImportCheck | None = None) -> Results:
    return settle(records, trial).results


def _loose_names(results: Results) -> Iterator[str]:
    """What a new sight could still settle or improve, beneath an accepted result that hides it."""
    for name in (*results.names.sighted, *results.names.stations):
        point = results.points.get(name)
        source = point.position_from if point and point.height is not None else None
        if source is None or source.method == "intersected":
            yield name


def _off_design(held: AcceptedPoint, results: Results) -> AcceptedPoint:
    """What was measured on a peg says where it is, and not where it should be."""
    point = results.points.get(held.name)
    return held._replace(position=None) if point and point.is_designed else held


def _still_assumed(held: AcceptedPoint, results: Results) -> AcceptedPoint:
    point = results.points.get(held.name)
    if point and point.source and point.source.assumed:
        return held._replace(source=replace(held.source, assumed=True))
    return held


def _adjusted(record: Record, results: Results) -> Iterator[AcceptedPoint]:
    if isinstance(record.entry, TraverseAccepted):
        yield from _traversed(record, record.entry, results)
        return
    from fieldlog.adjustment.engine import adjust

    network = whole_network(results, before=record.number, side_shots=False)
    adjusted, linking = adjust(network, partial=True), linking_names(results, record.number)
    sights = tuple(sorted({n for o in network.observations for n in o.tag if n in results.sights}))
    source = Source("adjusted", record.number, solution=LocalAdjustment(sights, adjusted))
    for name, point in adjusted.points.items():
        if name in linking:
            position = point.position if point.position_role == "free" else None
            yield AcceptedPoint(
                name, position, point.height if point.height_role == "free" else None, source
            )


def _traversed(
    record: Record, accepted: TraverseAccepted, results: Results
) -> Iterator[AcceptedPoint]:
    task = results.tasks[accepted.traverse]
    assert isinstance(task.entry, Traverse)
    closure = close_traverse(task, task.entry, results)
    names = {closure.names[at]: at for at in closure.new_points}
    fix = LocalAdjustment(tuple(sight.number for sight in closure.sights), None)
    if accepted.method == "least-squares":
        fix = adjust_locally(closure.sights, results, free=names)
        if fix.adjustment is None:
            raise FieldlogError(fix.refusal)
    source = Source("adjusted", record.number, solution=fix)
    for name, at in names.items():
        point = fix.adjustment.points.get(name) if fix.adjustment else None
        place = (
            (point.position, point.height)
            if point
            else (closure.positions[at], closure.heights[at])
        )
        # A levelled height is better than any from zenith angles.
        known = results.points.get(name)
        is_levelled = known and known.height_from and known.height_from.method == "levelled"
        yield AcceptedPoint(name, place[0], None if is_levelled else place[1], source)
