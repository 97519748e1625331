"""An intersection in words: its stations, the point, the cut, and the check by spare rays."""

from fieldlog.documents.document import Findings
from fieldlog.journal.entries import Intersection
from fieldlog.reduction.intersection import rays_to
from fieldlog.reduction.local_adjustment import adjust_locally, with_backsights
from fieldlog.reduction.results import Results, Source, TaskResult
from fieldlog.reduction.station_checks import judge_local_adjustment
from fieldlog.reduction.tolerances import Verdict
from fieldlog.routines.findings import coordinate_facts
from fieldlog.routines.intersection.compute import cut_check


def title(task: Intersection) -> str:
    return f"Intersection of {task.target} from {task.station}"


def findings(task: TaskResult, intersection: Intersection, results: Results) -> Findings:
    name = intersection.target
    stations = list({s.station: None for s in results.names.sighted.get(name, []) if s.station})
    facts = [("Sighted from", ", ".join(stations)), *coordinate_facts(name, results)]
    if (point := results.points.get(name)) and point.position_from:
        checks = _checks(name, point.position_from, stations, results)
    elif len(stations) > 1:
        checks = [Verdict(None, "The rays do not cut. Check the name, or move aside.")]
    else:
        checks = [Verdict(None, "Now sight it from another station.")] * len(stations)
    return Findings(facts if stations else [], checks)


def _checks(name: str, source: Source, stations: list[str], results: Results) -> list[Verdict]:
    solution = source.solution
    if source.method == "adjusted":
        rays = rays_to(name, results)
        solution = adjust_locally(with_backsights(rays), results, free=[name]) if rays else None
    if solution is None:
        return [Verdict(None, f"{name} was known already: these sights only check it.")]
    cut = cut_check(name, stations[0], stations[1], results) if len(stations) == 2 else None
    return [*filter(None, [cut]), judge_local_adjustment(solution, name, results)]
