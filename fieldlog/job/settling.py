"""Accepted results go back into the reduction, where they outrank first determinations."""

from collections.abc import Sequence

from fieldlog.job.levelling.network import accepted_heights
from fieldlog.job.records import Record
from fieldlog.job.reduction import Reduction
from fieldlog.job.reproduction import Trial
from fieldlog.job.results import Held, Results

# One more pass is needed each time a line starts from a height that hangs on another line.
_MOST_PASSES = 8


def settle(records: Sequence[Record], trial: Trial | None = None) -> Reduction:
    held: list[Held] = []
    anchors: dict[str, float] = {}
    reduction = Reduction(records, held, trial)
    for _ in range(_MOST_PASSES):
        found = accepted_heights(reduction.results, anchors)
        if {(one.name, one.position is None) for one in found} == {
            (one.name, one.position is None) for one in held
        }:
            break
        held = found
        reduction = Reduction(records, held, trial and trial.afresh())
    return reduction


def reduce(records: Sequence[Record], trial: Trial | None = None) -> Results:
    return settle(records, trial).results
