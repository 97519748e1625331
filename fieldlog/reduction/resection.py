"""Points that no single polar sight gives: resected, intersected or tied in by least squares."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence

from fieldlog.adjustment.errors import AdjustmentError
from fieldlog.adjustment.network import Network, Node, Observation
from fieldlog.geodesy.angles import normalise
from fieldlog.reduction.network import observations_of
from fieldlog.reduction.orientation import may_place_setup
from fieldlog.reduction.results import LocalAdjustment, Results, SetupResult, SightResult


def adjust_locally(
    sights: Sequence[SightResult],
    results: Results,
    *,
    free: Collection[str] = (),
    robust: bool = False,
) -> LocalAdjustment:
    """Whatever these sights determine, with all that is known held fixed but `free`."""
    observations = [_on_found_north(o, results) for o in observations_of(sights, results.settings)]
    return _adjusted(observations, sights, results, free, robust)


def _on_found_north(observation: Observation, results: Results) -> Observation:
    """A setup that is oriented by the sky or a compass reads bearings, whatever it sights."""
    setup = results.setups.get(observation.setup) if isinstance(observation.setup, int) else None
    if observation.kind != "direction" or not setup or not setup.is_astronomic:
        return observation
    bearing = normalise(observation.value + (setup.orientation or 0.0))
    return observation._replace(kind="bearing", value=bearing)


def _adjusted(
    observations: Sequence[Observation],
    sights: Sequence[SightResult],
    results: Results,
    free: Collection[str],
    robust: bool,
) -> LocalAdjustment:
    from fieldlog.adjustment.engine import adjust

    names = dict.fromkeys(name for observation in observations for name in observation.names)
    nodes = [_node(name, results, is_free=name in free) for name in names]
    network = Network(nodes, observations, results.settings.refraction, results.scale_model)
    numbers = tuple(sight.number for sight in sights)
    try:
        return LocalAdjustment(numbers, adjust(network, partial=True, robust=robust))
    except AdjustmentError as error:
        return LocalAdjustment(numbers, None, str(error))


def _node(name: str, results: Results, *, is_free: bool) -> Node:
    point = results.points.get(name)
    if point is None:
        return Node(name)
    sources = point.position_from, point.height_from
    position, height = (
        s is not None and not (is_free and s.method not in ("given", "levelled")) for s in sources
    )
    return Node(
        name,
        *((point.east, point.north) if position else (None, None)),
        point.height if height else None,
        "fixed" if position else "free",
        "fixed" if height else "free",
    )


def resect(setup: SetupResult, results: Results) -> tuple[LocalAdjustment, str] | None:
    """The fix, and the station's name in it. None while too little is known to try."""
    entry = setup.entry
    is_bare = entry.orientation == "circle"
    sights = [
        sight
        for sight in setup.sights
        if sight.use != "void"
        and sight.entry.role not in ("stake", "sky", "aid")
        and (may_place_setup(entry, sight.entry) or (is_bare and not sight.entry.stands))
        and is_known_to(setup, sight.entry.target, results)
    ]
    placed = {sight.entry.target for sight in sights if results.position_of(sight.entry.target)}
    has_bearing = entry.orientation == "bearing" or any(s.entry.bearing is not None for s in sights)
    if len(placed) < (1 if has_bearing else 2):
        return None
    observations = observations_of(sights, results.settings)
    if is_bare:
        # With the station unknown, nothing says that the circle was oriented.
        observations = [
            o._replace(kind="direction", setup=setup.number) if o.kind == "bearing" else o
            for o in observations
        ]
    if not observations:
        return None
    # In the field, the operator decides about a suspect sight. In a file, nobody is there to.
    fix = _adjusted(observations, sights, results, (), robust=bool(setup.record.imported))
    return fix, observations[0].station


def is_known_to(setup: SetupResult, name: str, results: Results) -> bool:
    """Whether the job has the point from anything but this setup's own sights."""
    point = results.points.get(name)
    maker = results.sights.get(point.source.entry) if point and point.source else None
    return point is not None and (maker is None or maker.setup is not setup)


def rays_to(name: str, results: Results) -> list[SightResult]:
    """The directions to a point from solved setups, if they come from two stations or more."""
    rays = [
        sight
        for sight in results.names.sighted[name]
        if sight.entry.role == "detail" and sight.bearing is not None and sight.use != "unused"
        if sight.setup and sight.setup.is_solved
    ]
    return rays if len({ray.setup and ray.setup.position for ray in rays}) > 1 else []


def sights_to_tie(unsolved: Sequence[SetupResult], results: Results) -> list[SightResult]:
    """The sights that link setups which are each too weak alone, to one another and to control."""
    own = [s for setup in unsolved for s in setup.sights if s.use != "void" and not s.entry.stands]
    stations = {setup.entry.station for setup in unsolved}
    seen = Counter(name for name, _ in {(s.entry.target, s.setup) for s in own})
    unknown = [name for name in {*seen, *stations} if name and not results.position_of(name)]
    rays = [
        s
        for n in unknown
        for s in results.names.sighted.get(n, [])
        if s.setup and s.setup.is_solved
    ]
    seen.update(ray.entry.target for ray in rays)
    linking = [
        sight
        for sight in own
        if (name := sight.entry.target) in stations or seen[name] > 1 or results.position_of(name)
    ]
    return with_backsights([*linking, *rays])


def with_backsights(sights: Iterable[SightResult]) -> list[SightResult]:
    """A direction means nothing without the sights that orient its setup."""
    chosen = {sight.number: sight for sight in sights}
    for setup in {sight.setup for sight in chosen.values() if sight.setup}:
        chosen |= {sight.number: sight for sight in setup.sights if sight.use == "backsight"}
    return [chosen[number] for number in sorted(chosen)]
