"""The sights that a task of rounds asks for: each set in face one, then back in face two."""

from dataclasses import replace

from fieldlog.errors import InputError
from fieldlog.journal.entries import Rounds
from fieldlog.reduction.results import Results
from fieldlog.routines.required_sights import (
    MOST_SETS,
    RequiredSight,
    in_both_faces,
    refuse_repeated_names,
)


def required_sights(rounds: Rounds) -> list[RequiredSight]:
    one_set = in_both_faces(
        [RequiredSight(rounds.station, name, rounds.ranged) for name in rounds.targets]
    )
    return [replace(sight, set=number) for number in range(1, rounds.sets + 1) for sight in one_set]


def check(rounds: Rounds, results: Results) -> None:
    refuse_repeated_names(rounds.station, *rounds.targets)
    if len(rounds.targets) < 2:
        raise InputError("Rounds need two targets or more.", "Separate them with commas.")
    if not 1 <= rounds.sets <= MOST_SETS:
        raise InputError(f"There cannot be {rounds.sets} sets.", f"Choose 1 to {MOST_SETS}.")
