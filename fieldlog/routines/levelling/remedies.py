"""Choose the work that would close an open level line, or mend one that closes badly."""

from fieldlog.reduction.doubts.doubt import Doubt
from fieldlog.reduction.doubts.unchecked import Unchecked
from fieldlog.reduction.results import Results
from fieldlog.routines.routine import Item, loader

_lazy = loader("fieldlog.routines.levelling.screens")


def for_line(about: Doubt | Unchecked, results: Results) -> Item | None:
    run = next(run for run in results.level_runs.values() if run.number == about.entry)
    if isinstance(about, Doubt):
        return Item("Open the level book", _lazy("start.open_book", line=run.record.id))
    if run.record.is_own:
        return Item("Go on with the line", _lazy("start.resume", line=run.record.id))
    return None
