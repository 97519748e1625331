"""What follows from a journal: `reduce(records)` gives its `Results`, in metres and radians.

It is pure: no disk, no instrument and no screen.
"""

from collections.abc import Sequence

from fieldlog.journal.records import Record
from fieldlog.reduction.full import Reduction
from fieldlog.reduction.results import Results


def reduce(records: Sequence[Record]) -> Results:
    return Reduction(records).results
