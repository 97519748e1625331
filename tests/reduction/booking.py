"""Sights on true points by the simulator's geometry, booked with chosen errors."""

import math

from fieldlog.journal.entries import Sight
from simulators import Position
from tests.helpers import Tripod

SECOND = math.radians(1 / 3600)


def site(**places):
    """True points, from (east, north, height)."""
    return {name: Position(*place) for name, place in places.items()}


def place_of(job, name):
    point = job.results.points[name]
    return point.east, point.north, point.height


class Station(Tripod):
    def book(self, mark, face=1, *, turned=0.0, long=0.0, high=0.0, pole=1.8, **fields):
        """The circle reads `turned` seconds too much, and the distance is `long` by some metres.

        The prism is `high` above where its booked pole height puts it.
        """
        east, north, height = vars(self.truth[mark]).values()
        self.world.place_prism(Position(east, north, height + pole + high))
        self.world.aim_at_prism(face)
        hz, zenith = self.world.read_circles()
        read = {
            "target": mark,
            "hz": (hz + turned * SECOND) % math.tau,
            "zenith": zenith,
            "slope_distance": self.world.range_to_prism() + long,
            "target_height": pole,
        }
        record = self.job.append(Sight(setup=self.record.id, **read | fields))
        return self.job.results.sights[record.number]

    @property
    def result(self):
        return self.job.results.setups[self.record.number]
