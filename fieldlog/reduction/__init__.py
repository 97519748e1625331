"""What follows from a journal: `reduce(records)` gives its `Results`, in metres and radians.

It is pure: no disk, no instrument and no screen.
"""

from collections.abc import Sequence

from fieldlog.journal.records import Record
from fieldlog.reduction.acceptances import reduce_with_acceptances
from fieldlog.reduction.results import Results


def reduce(records: Sequence[Record]) -> Results:
    return reduce_with_acceptances(records).results
