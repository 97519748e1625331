"""A growing list of records with its results, recomputed no more than need be."""

from collections.abc import Iterable

from fieldlog.journal.entries import Sight, Staff, StakedPoint
from fieldlog.journal.records import Record
from fieldlog.reduction.acceptances import settle
from fieldlog.reduction.full import Changed, Reduction
from fieldlog.reduction.results import Results


class Ledger:
    def __init__(self, records: Iterable[Record] = ()) -> None:
        self.records = list(records)
        self._reduction: Reduction | None = None
        self._changed: Changed | None = Changed()

    @property
    def is_reduced(self) -> bool:
        return self._reduction is not None

    @property
    def results(self) -> Results:
        if self._reduction is None:
            self._reduction = settle(self.records)
        return self._reduction.results

    def add(self, record: Record) -> None:
        self.records.append(record)
        if not (self._reduction and self._reduction.extend(record, self._changed or Changed())):
            self._reduction = self._changed = None

    def add_unseen(self, record: Record) -> None:
        """One of many, whose results are wanted only after the last."""
        self.records.append(record)
        self._reduction = self._changed = None

    def adopt(self, records: Iterable[Record], reduction: Reduction) -> None:
        """Records whose results have been computed already."""
        self.records += records
        self._reduction, self._changed = reduction, None

    def cut_to(self, count: int) -> None:
        del self.records[count:]
        self._reduction, self._changed = None, Changed()

    def take_changed(self) -> Changed | None:
        """What was touched since the last call. None means that anything may have been."""
        changed, self._changed = self._changed, Changed()
        return changed

    def shown_for(self, record: Record) -> dict[str, float] | None:
        """The figures that the operator is given for a new sight or peg."""
        figures: dict[str, float | None]
        if isinstance(record.entry, Sight):
            sight = self.results.sights[record.number]
            east, north = sight.position or (None, None)
            figures = {"east": east, "north": north, "height": sight.height}
            if checked := sight.differences:
                figures["direction_difference"] = checked.direction
                figures["distance_difference"] = checked.distance
                figures["height_difference"] = checked.height
        elif isinstance(record.entry, StakedPoint) and (
            stake := self.results.stakes.get(record.number)
        ):
            figures = {
                "east_difference": stake.east,
                "north_difference": stake.north,
                "height_difference": stake.height,
            }
        elif isinstance(record.entry, Staff) and record.entry.level_line in self.results.level_runs:
            figures = {"height": self.results.level_runs[record.entry.level_line].staffs[-1].height}
        else:
            return None
        return {name: value for name, value in figures.items() if value is not None}
