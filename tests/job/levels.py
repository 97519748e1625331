"""Level lines read on true heights."""

from fieldlog.journal.entries import LevelLine, LevelLink, LevelsAccepted, Staff
from tests.helpers import TRUTH

HEIGHTS = {name: place.height for name, place in TRUTH.items()} | {"TP1": 100.7, "TP2": 99.6}


class Line:
    """One setup of 25 m sights to each name of the route. `error` is in the last foresight."""

    def __init__(self, job, *route, error=0.0, **fields):
        self.job, self.at, self.setups = job, route[0], 0
        self.record = job.append(LevelLine(start=route[0], **fields))
        for name in route[1:-1]:
            self.go_to(name)
        self.go_to(route[-1], error)

    def go_to(self, name, error=0.0):
        self.setups += 1
        axis = max(HEIGHTS[self.at], HEIGHTS[name]) + 0.5
        same = {"level_line": self.record.id, "setup": self.setups, "distance": 25.0}
        self.job.append(Staff(role="back", point=self.at, reading=axis - HEIGHTS[self.at], **same))
        self.fore = self.job.append(
            Staff(role="fore", point=name, reading=axis - HEIGHTS[name] + error, **same)
        )
        self.at = name

    def link(self, name):
        self.job.append(LevelLink(level_line=self.record.id, name=name, point=name))
        return self

    def accept(self):
        self.job.append(LevelsAccepted(lines=(self.record.id,)))
        return self
