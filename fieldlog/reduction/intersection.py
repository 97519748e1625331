"""A point's position and height in metres, from the directions to it from two stations or more."""

from collections.abc import Iterator

from fieldlog.reduction.local_adjustment import adjust_locally, with_backsights
from fieldlog.reduction.point_table import PointTable
from fieldlog.reduction.results import Results, SetupResult, SightResult, Source
from fieldlog.reduction.warnings import SurveyWarning, WarningKind


def targets_to_intersect(setup: SetupResult, results: Results) -> Iterator[str]:
    """Those that it sighted with no distance, and that nothing but rays has placed."""
    rays = (s for s in setup.sights if s.distance is None and s.use in ("angles", "check"))
    for name in dict.fromkeys(ray.entry.target for ray in rays if ray.entry.role == "detail"):
        if setup.is_solved and results.point(name).position_method in (None, "intersected"):
            yield name


def rays_to(name: str, results: Results) -> list[SightResult]:
    """The directions to a point from solved setups, if they come from two stations or more."""
    rays = [
        sight
        for sight in results.names.sighted[name]
        if sight.entry.role == "detail" and sight.bearing is not None and sight.use != "unused"
        if sight.setup and sight.setup.is_solved
    ]
    return rays if len({ray.setup and ray.setup.position for ray in rays}) > 1 else []


def _is_built_on(name: str, results: Results) -> bool:
    is_occupied = any(setup.position for setup in results.names.stations.get(name, ()))
    is_backsight = any(sight.use == "backsight" for sight in results.names.sighted[name])
    return results.position_of(name) is not None and (is_occupied or is_backsight)


def intersect(name: str, setup: SetupResult, results: Results, points: PointTable) -> None:
    """Each new ray improves an intersected point, until something is built on it."""
    if _is_built_on(name, results) or not (rays := rays_to(name, results)):
        return
    solution = adjust_locally(with_backsights(rays), results, free=[name])
    if (point := solution.point(name)) and point.position:
        assumed = any(ray.setup and ray.setup.assumed for ray in rays)
        source = Source("intersected", rays[-1].number, assumed, solution)
        points.improve(name, point.position, point.height, source)
        if solution.weaknesses and point.ellipse95:
            warning = SurveyWarning(WarningKind.POOR_INTERSECTION, (name,), point.ellipse95.major)
            setup.sight_warnings.append(warning)
