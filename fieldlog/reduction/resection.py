"""A station's position in metres and its orientation in radians, from sights on known points."""

from collections.abc import Sequence

from fieldlog.reduction.local_adjustment import adjust_observations, suspect_warnings
from fieldlog.reduction.network.observations import observations_of
from fieldlog.reduction.orientation import may_place_setup
from fieldlog.reduction.point_table import PointTable
from fieldlog.reduction.results import LocalAdjustment, Results, SetupResult, SightResult, Source
from fieldlog.reduction.warnings import SurveyWarning, WarningKind


def resect(setup: SetupResult, results: Results, points: PointTable) -> None:
    """It does nothing while too little is known to try."""
    sights = [sight for sight in setup.sights if _may_resect(sight, setup, results)]
    if not _are_enough(sights, setup, results):
        return
    observations = observations_of(sights, results.settings)
    if setup.entry.orientation == "circle":
        # With the station unknown, nothing says that the circle was oriented.
        observations = [
            o._replace(kind="direction", setup=setup.number) if o.kind == "bearing" else o
            for o in observations
        ]
    if observations:
        # In the field, the operator decides about a suspect sight. In a file, nobody is there to.
        is_robust = bool(setup.record.imported)
        setup.solution = adjust_observations(observations, sights, results, (), is_robust)
        setup.name_in_solution = observations[0].station
        _take_solution(setup, setup.solution, results, points)


def is_known_to(setup: SetupResult, name: str, results: Results) -> bool:
    """Whether the job has the point from anything but this setup's own sights."""
    source = results.point(name).source
    maker = results.sights.get(source.entry) if source else None
    return name in results.points and (maker is None or maker.setup is not setup)


def _may_resect(sight: SightResult, setup: SetupResult, results: Results) -> bool:
    entry = sight.entry
    is_on_bare_circle = setup.entry.orientation == "circle" and not entry.stands
    return (
        sight.is_observation
        and (may_place_setup(setup.entry, entry) or is_on_bare_circle)
        and is_known_to(setup, entry.target, results)
    )


def _are_enough(sights: Sequence[SightResult], setup: SetupResult, results: Results) -> bool:
    known = {sight.entry.target for sight in sights if results.position_of(sight.entry.target)}
    is_observed = any(sight.entry.bearing is not None for sight in sights)
    return len(known) >= (1 if setup.entry.orientation == "bearing" or is_observed else 2)


def _take_solution(
    setup: SetupResult, solution: LocalAdjustment, results: Results, points: PointTable
) -> None:
    adjustment, station = solution.adjustment, solution.point(setup.name_in_solution)
    if not (adjustment and station and station.position):
        return
    setup.position = station.position
    targets = dict.fromkeys(results.sights[number].entry.target for number in solution.sights)
    if orientation := adjustment.orientations.get(setup.number):
        setup.orientation = orientation.value
        setup.backsights = list(filter(results.position_of, targets))
    setup.station_warnings += [
        *suspect_warnings(
            adjustment, results.settings.units, left_out=adjustment.suspects_left_out
        ),
        *(SurveyWarning(WarningKind.OF_ADJUSTMENT, (warning,)) for warning in adjustment.warnings),
    ]
    setup.assumed |= any(results.point(target).is_assumed for target in targets)
    if setup.entry.station is not None:
        source = Source("resected", setup.number, setup.assumed, solution)
        points.set_if_unknown(setup.entry.station, setup.position, None, source)
