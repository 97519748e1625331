"""Faults of control that make many sound observations suspect at once."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterator, Sequence

from fieldlog.adjustment.diagnostics.data_snooping import CHECKED, SnoopingResult
from fieldlog.adjustment.errors import listed
from fieldlog.adjustment.network import DISTANCES, HORIZONTAL, Observation
from fieldlog.adjustment.results import Suspect
from fieldlog.adjustment.validation import in_one_place, same_coordinates
from fieldlog.geodesy.angles import signed

_ONE_ANGLE = 0.1  # Errors that differ by less than this share of their size are one.
_HEIGHTS = frozenset({"zenith", "height_difference"})


def common_cause(snooping: SnoopingResult) -> str | None:
    """Only the likeliest, with its remedy: one such fault feigns the others."""
    if not (suspects := snooping.suspects):
        return None
    linear = snooping.clean.linear
    nodes, observations = linear.equations.part.nodes, linear.equations.observations
    checked = [o for o, r in zip(observations, linear.redundancies, strict=True) if r > CHECKED]
    positions = {name: node for name, node in nodes.items() if node.position_role == "fixed"}
    if copies := in_one_place(positions, observations):
        return str(same_coordinates(copies))
    if turned := list(_unoriented(suspects, checked)):
        return (
            f"The bearings from {listed(turned)} are all out by one angle: was the circle "
            "oriented? Correct the setup's orientation before any sight."
        )
    if names := _unconfirmed(positions, HORIZONTAL, suspects, checked):
        return (
            f"No checked sight from or to {' or '.join(names)} fits its coordinates: are they "
            "wrong, or is it another mark? Settle that before switching off any sight."
        )
    heights = {name for name, node in nodes.items() if node.height_role == "fixed"}
    if names := _unconfirmed(heights, _HEIGHTS, suspects, checked):
        return (
            f"No checked sight from or to {' or '.join(names)} fits its height: is that wrong, or "
            "the height of the instrument or pole? Settle that before switching off any sight."
        )
    return None


def _unoriented(suspects: Sequence[Suspect], checked: Sequence[Observation]) -> Iterator[str]:
    # A turned circle leaves no bearing right, and no distance wrong.
    against = [o for o in checked if o.kind == "bearing"]
    against += [s.observation for s in suspects if s.observation.kind in DISTANCES]
    cleared = {(o.station, o.setup) for o in against}
    errors: defaultdict[tuple[str, Hashable], list[float]] = defaultdict(list)
    for suspect in suspects:
        o = suspect.observation
        if o.kind == "bearing" and (o.station, o.setup) not in cleared:
            errors[o.station, o.setup].append(suspect.error)
    for (station, _), (first, *others) in errors.items():
        if others and all(abs(signed(error - first)) < _ONE_ANGLE * abs(first) for error in others):
            yield station


def _unconfirmed(
    fixed: Collection[str],
    kinds: frozenset[str],
    suspects: Sequence[Suspect],
    checked: Sequence[Observation],
) -> list[str]:
    """The fixed point whose best line is worst, of those with two bad lines and no good one."""
    if len(fixed) < 2:
        return []  # A lone one only places the network, and nothing can contradict it.
    bad: defaultdict[str, dict[str, Suspect]] = defaultdict(dict)
    for suspect in suspects:
        for o in (suspect.observation, *suspect.rivals):
            for name, other in _ends(o) if o.kind in kinds else ():
                bad[name].setdefault(other, suspect)  # The suspects come worst first.
    confirmed = {
        name
        for o in checked
        if o.kind in kinds
        for name, other in _ends(o)
        if other not in bad[name]
    }
    least_w = {
        name: min(suspect.w for suspect in lines.values())
        for name, lines in bad.items()
        if name in fixed and name not in confirmed
        if len({frozenset(suspect.observation.names) for suspect in lines.values()}) > 1
    }
    return [name for name, w in least_w.items() if w == max(least_w.values())]


def _ends(o: Observation) -> Iterator[tuple[str, str]]:
    """Each of its lines, from either end."""
    for target in o.names[1:]:
        yield o.station, target
        yield target, o.station
