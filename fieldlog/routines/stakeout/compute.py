"""How the pole must move to reach its design point, in metres, from a stake-out sight."""

from dataclasses import dataclass

from fieldlog.geodesy.stakeout import Move, move_onto_line, move_to
from fieldlog.reduction.ground_distance import ground_distance_to
from fieldlog.reduction.results import Results, SightResult
from fieldlog.reduction.tolerances import Verdict, is_within, judge_stake


@dataclass(frozen=True)
class Guidance:
    sight: SightResult
    move: Move
    verdict: Verdict


def guidance_from(sight: SightResult, results: Results) -> Guidance | None:
    """How the pole must move from where a stake-out sight found it."""
    design = results.points.get(sight.entry.target)
    station = sight.setup.position if sight.setup else None
    if not (design and design.position and station and sight.bearing is not None):
        return None
    if sight.position is None:
        move, units = (
            move_onto_line(station, sight.bearing, design.position),
            results.settings.units,
        )
        is_on_line = is_within(move.left, results.settings.tolerances.stake_position / 2)
        distance = ground_distance_to(sight.setup, design.name, results) if sight.setup else None
        said = (
            f"On line. Now tape {units.with_unit(distance)}."
            if is_on_line
            else f"Not on line yet: {units.with_unit(move.length)} off."
        )
        return Guidance(sight, move, Verdict(None if is_on_line else False, said))
    fill = None if design.height is None or sight.height is None else design.height - sight.height
    move = move_to(station, sight.position, design.position, fill)
    limits, units = results.settings.tolerances, results.settings.units
    verdict = judge_stake(
        move.length, fill, limits.stake_position, limits.stake_height, units, failing="Not yet"
    )
    return Guidance(sight, move, verdict)
