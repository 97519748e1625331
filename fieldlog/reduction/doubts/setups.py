"""The doubts that one setup's sights raise: their differences, in metres and radians, judged."""

from collections.abc import Iterator, Sequence

from fieldlog.journal.entries import Settings
from fieldlog.reduction.doubts.closures import suspect_doubts
from fieldlog.reduction.doubts.comparisons import (
    between,
    face_doubts,
    fails,
    in_plan_and_height,
    leg_doubt,
    mean_differences,
    size_of,
)
from fieldlog.reduction.doubts.doubt import Doubt, DoubtKind
from fieldlog.reduction.graph import Node, nodes_of
from fieldlog.reduction.mean_sights import by_target
from fieldlog.reduction.orientation import may_place_setup
from fieldlog.reduction.results import (
    Differences,
    Results,
    SetupResult,
    SightResult,
)
from fieldlog.reduction.tolerances import failed_parts

_COMPARED_ROLES = ("detail", "backsight", "benchmark", "check")


def setup_doubts(setup: SetupResult, results: Results) -> Iterator[Doubt]:
    live = [sight for sight in setup.sights if sight.use != "void"]
    groups = by_target(s for s in live if s.entry.role in _COMPARED_ROLES and not s.entry.stands)
    yield from _flags(setup, live)
    yield from _among_themselves(setup, list(groups.values()), results.settings)
    for name, group in groups.items():
        if name in results.names.stations or group[0].use != "new" or len(group) > 1:
            yield from _on_known_point(setup, group, results)
    yield from _least_squares(setup, live, results)


def _among_themselves(
    setup: SetupResult, groups: Sequence[Sequence[SightResult]], settings: Settings
) -> Iterator[Doubt]:
    meaned = [[s for s in group if s.entry.role != "check"] for group in groups if len(group) > 1]
    yield from face_doubts(meaned, settings)
    for group in meaned:
        yield from _repeats(setup, group, settings)


def _least_squares(
    setup: SetupResult, sights: Sequence[SightResult], results: Results
) -> Iterator[Doubt]:
    """Its resection, and the intersections that it completed."""
    if setup.solution and setup.position:
        yield from suspect_doubts("resection", setup.number, setup.solution)
    for sight in sights:
        source = results.point(sight.entry.target).position_from if sight.distance is None else None
        if source and source.solution and source.entry == sight.number:
            yield from suspect_doubts("adjustment", sight.number, source.solution)


def _flags(setup: SetupResult, sights: Sequence[SightResult]) -> Iterator[Doubt]:
    first = {flag: sight for sight in reversed(sights) for flag in sight.entry.flags}
    for flag, sight in first.items():
        falls_on = (Node("flag", (setup.number, flag)),)
        yield Doubt("flag", sight.number, sight.entry.target, falls_on, detail=flag)


def _repeats(
    setup: SetupResult, group: Sequence[SightResult], settings: Settings
) -> Iterator[Doubt]:
    """The latest to disagree with the first in its face. On a backsight it is a closing sight."""
    firsts = {sight.is_face_two: sight for sight in reversed(group)}
    for sight in reversed(group):
        first, name = firsts[sight.is_face_two], sight.entry.target
        if fails(differences := between(first, sight), settings):
            is_closing = setup.is_placed_by(name)
            falls_on = _parts_of(setup, differences, settings) if is_closing else ()
            falls_on += (Node("reading", first.number),)
            kind: DoubtKind = "closing-sight" if is_closing else "repeat"
            yield Doubt(
                kind, sight.number, name, falls_on, size_of(differences), differences, first.number
            )
            return


def _on_known_point(
    setup: SetupResult, group: Sequence[SightResult], results: Results
) -> Iterator[Doubt]:
    checks = [sight for sight in group if sight.entry.role == "check"]
    meaned = [s for s in group if s.entry.role != "check" and s.use != "unused"]
    doubts = [_against_point(setup, meaned, results), _closing_check(setup, checks, results)]
    unsettled = (d for d in filter(None, doubts) if not _is_settled(d, checks, results.settings))
    if doubt := leg_doubt(setup, meaned, results) or next(unsettled, None):
        yield doubt


def _against_point(
    setup: SetupResult, sights: Sequence[SightResult], results: Results
) -> Doubt | None:
    differences = mean_differences(sights)
    if not fails(differences, results.settings) or not _is_on_mark(
        first := sights[0], setup, results
    ):
        return None
    name, falls_on = first.entry.target, _parts_of(setup, differences, results.settings)
    if not may_place_setup(setup.entry, first.entry):
        falls_on += _if_measured(name, differences, results)
        return Doubt("check-shot", first.number, name, falls_on, size_of(differences), differences)
    if _is_left_out(first, setup):
        # Two others agree without it, so it is the point that is in doubt, and not the setup.
        falls_on = _if_measured(name, differences, results)
    doubt = Doubt("backsight", first.number, name, falls_on, size_of(differences), differences)
    return doubt if falls_on else None


def _is_on_mark(sight: SightResult, setup: SetupResult, results: Results) -> bool:
    """Whether its differences are a check. From a design they are not, nor within a traverse."""
    name = sight.entry.target
    task = results.tasks.get(sight.entry.task or "")
    if task and task.traverse:
        return not task.traverse.is_compass and (name, sight.station) == task.traverse.route[:2]
    earlier = (s for s in results.names.sighted[name] if s.number < sight.number)
    is_design = results.point(name).is_designed or any(s.entry.role == "stake" for s in earlier)
    return setup.is_placed_by(name) or not is_design


def _is_left_out(sight: SightResult, setup: SetupResult) -> bool:
    if setup.solution and sight.number in setup.solution.left_out:
        return setup.solution.is_checked
    others = setup.backsights if sight.entry.role != "benchmark" else setup.height_marks
    return len(others) > 1 and not setup.is_placed_by(sight.entry.target)


def _closing_check(
    setup: SetupResult, checks: Sequence[SightResult], results: Results
) -> Doubt | None:
    """The latest to fail on this point. It speaks for the work since the last good one."""
    settings = results.settings
    failed = [sight for sight in checks if fails(mean_differences([sight]), settings)]
    if not failed:
        return None
    name, differences = failed[-1].entry.target, mean_differences(failed[-1:])
    kind: DoubtKind = "closing-sight" if setup.is_placed_by(name) else "check-shot"
    if good := checks[: checks.index(failed[0])]:
        falls_on: tuple[Node, ...] = (Node("since", good[-1].number),)
    else:
        falls_on = _parts_of(setup, differences, settings)
        falls_on += _if_measured(name, differences, results) if kind == "check-shot" else ()
    return Doubt(kind, failed[-1].number, name, falls_on, size_of(differences), differences)


def _is_settled(doubt: Doubt, checks: Sequence[SightResult], settings: Settings) -> bool:
    """By a later check on the same point that compares all that failed, and finds it good."""
    if doubt.differences is None or not checks:
        return False
    failed, last = failed_parts(doubt.differences, settings), checks[-1]
    again = last.differences or Differences()
    is_compared = all(getattr(again, part) is not None for part in failed)
    return last.number > doubt.entry and is_compared and not fails(again, settings)


def _parts_of(setup: SetupResult, differences: Differences, settings: Settings) -> tuple[Node, ...]:
    nodes = Node("station", setup.number), Node("axis", setup.number)
    return in_plan_and_height(nodes, failed_parts(differences, settings))


def _if_measured(name: str, differences: Differences, results: Results) -> tuple[Node, ...]:
    """The fault may as well lie with the earlier measurement. Control is taken as right."""
    point, parts = results.point(name), failed_parts(differences, results.settings)
    is_measured = {"position": point.position_method, "height": point.height_method}
    nodes = in_plan_and_height(nodes_of(name), parts)
    return tuple(n for n in nodes if is_measured[n.kind] not in ("given", "designed", "levelled"))
