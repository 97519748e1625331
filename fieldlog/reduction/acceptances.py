"""Reduce a journal with its accepted traverses, level lines and adjustments held, in metres.

Each acceptance is computed on the results of those before it, so a correction reaches them all.
"""

from collections.abc import Iterator, Sequence
from itertools import groupby

from msgspec.structs import replace

from fieldlog.adjustment.network import Network
from fieldlog.adjustment.results import Adjustment
from fieldlog.bulk import in_bulk
from fieldlog.errors import FieldlogError
from fieldlog.geodesy.polar import Position
from fieldlog.journal.entries import LevelsAccepted, TraverseAccepted
from fieldlog.journal.records import Record
from fieldlog.reduction.full import Accepted, Reduction
from fieldlog.reduction.levelling.network import accepted_heights
from fieldlog.reduction.local_adjustment import adjust_locally
from fieldlog.reduction.network.whole import linking_names, whole_network
from fieldlog.reduction.recorded import ImportCheck
from fieldlog.reduction.results import AcceptedPoint, LocalAdjustment, Results, SetupResult, Source
from fieldlog.reduction.traverse import close_traverse


@in_bulk()
def reduce_with_acceptances(
    records: Sequence[Record], check: ImportCheck | None = None
) -> Reduction:
    first = Reduction(records, Accepted(), check)
    if not first.results.acceptances:
        return first
    passes = _Passes(records, first, check)
    kinds = groupby(first.results.acceptances, lambda r: isinstance(r.entry, LevelsAccepted))
    for are_levels, run in kinds:
        (passes.hold_levels if are_levels else passes.hold_each)(list(run))
    passes.latest.results.lapsed, passes.latest.results.accepted = passes.lapsed, passes.solutions
    passes.latest.index.watched.update(passes.loose_names)
    return passes.latest


class _Passes:
    """The journal is reduced again after each acceptance, with its points held."""

    def __init__(
        self, records: Sequence[Record], first: Reduction, check: ImportCheck | None
    ) -> None:
        self.latest = first
        self.lapsed: dict[int, str] = {}
        self.solutions: dict[int, LocalAdjustment] = {}
        self.loose_names: set[str] = set()
        self._records, self._check = records, check
        self._accepted = _assumed_in(first.results)
        self._anchors: dict[str, float] = {}

    def hold_each(self, acceptances: Sequence[Record]) -> None:
        for record in acceptances:
            results = self.latest.results
            try:
                points = [_still_assumed(point, results) for point in _points_of(record, results)]
            except FieldlogError as error:
                self.lapsed[record.number] = error.cause
            else:
                if points and (solution := points[0].source.solution):
                    self.solutions[record.number] = solution
                self._hold(points)

    def hold_levels(self, acceptances: Sequence[Record]) -> None:
        """All lines are adjusted at once. Another pass helps only a line that hangs on another."""
        names: set[str] = set()
        for record in acceptances:
            try:
                points = accepted_heights(
                    self.latest.results, self._anchors, acceptances[-1].number
                )
            except FieldlogError as error:
                self.lapsed[record.number] = error.cause
                continue
            if names == (names := {point.name for point in points}):
                return
            self._hold(points)

    def _hold(self, points: Sequence[AcceptedPoint]) -> None:
        results = self.latest.results
        self.loose_names.update(_loose_names(results))
        # The first to give a value keeps it, so the latest goes first.
        held = [*(_off_design(point, results) for point in points), *self._accepted.points]
        self._accepted = self._accepted._replace(points=held)
        self.latest = Reduction(self._records, self._accepted, self._check and self._check.afresh())


def _assumed_in(results: Results) -> Accepted:
    """What the first pass assumed for want of known points, which every later pass must keep."""
    setups = results.setups.values()
    heights = [
        AcceptedPoint(point.name, None, point.height, source)
        for point in results.points.values()
        if (source := point.height_from) and source.method == "assumed"
    ]
    origins = [setup.number for setup in setups if setup.is_origin]
    return Accepted(heights, origins, [setup.number for setup in filter(_is_free_circle, setups)])


def _is_free_circle(setup: SetupResult) -> bool:
    return setup.entry.orientation == "circle" and setup.solution is not None and setup.is_solved


def _loose_names(results: Results) -> Iterator[str]:
    """What a new sight could still determine or improve, beneath an accepted result."""
    for name in (*results.names.sighted, *results.names.stations):
        point = results.point(name)
        if point.height is None or point.position_method in (None, "intersected"):
            yield name


def _off_design(point: AcceptedPoint, results: Results) -> AcceptedPoint:
    """What was measured on a peg says where it is, and not where it should be."""
    return point._replace(position=None) if results.point(point.name).is_designed else point


def _still_assumed(point: AcceptedPoint, results: Results) -> AcceptedPoint:
    if (source := results.point(point.name).source) and source.assumed:
        return point._replace(source=replace(point.source, assumed=True))
    return point


def _points_of(record: Record, results: Results) -> Iterator[AcceptedPoint]:
    if isinstance(record.entry, TraverseAccepted):
        return _traverse_points(record, record.entry, results)
    return _adjusted_points(record, results)


def _adjusted_points(record: Record, results: Results) -> Iterator[AcceptedPoint]:
    from fieldlog.adjustment.engine import adjust

    network = whole_network(results, before=record.number, side_shots=False)
    adjusted, linking = adjust(network, partial=True), linking_names(results, record.number)
    source = Source("adjusted", record.number, solution=_solution(network, adjusted, results))
    for name, point in adjusted.points.items():
        if name in linking:
            position = point.position if point.position_role == "free" else None
            height = point.height if point.height_role == "free" else None
            yield AcceptedPoint(name, position, height, source)


def _solution(network: Network, adjusted: Adjustment, results: Results) -> LocalAdjustment:
    used = {number for observation in network.observations for number in observation.tag}
    runs = (run for run in results.level_runs.values() if any(s.number in used for s in run.staffs))
    sights = tuple(sorted(used & results.sights.keys()))
    return LocalAdjustment(sights, adjusted, level_lines=tuple(run.record.id for run in runs))


def _traverse_points(
    record: Record, accepted: TraverseAccepted, results: Results
) -> Iterator[AcceptedPoint]:
    task = results.tasks[accepted.traverse]
    assert task.traverse
    closure = close_traverse(task, task.traverse, results)
    places: dict[str, tuple[Position | None, float | None]] = {
        closure.names[n]: (closure.positions[n], closure.heights[n]) for n in closure.new_points
    }
    solution = LocalAdjustment(tuple(sight.number for sight in closure.sights), None)
    if accepted.method == "least-squares":
        solution = adjust_locally(closure.sights, results, free=places)
        if solution.adjustment is None:
            raise FieldlogError(solution.refusal)
    source = Source("adjusted", record.number, solution=solution)
    for name, (position, height) in places.items():
        if point := solution.point(name):
            position, height = point.position, point.height
        # A levelled height is better than any from zenith angles.
        is_levelled = results.point(name).height_method == "levelled"
        yield AcceptedPoint(name, position, None if is_levelled else height, source)
