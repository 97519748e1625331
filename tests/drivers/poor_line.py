"""A simulated instrument on a line that damages and delays chosen bytes."""

import math
from collections import deque

from drivers import decode, open_station
from simulators import InProcessPort, Position, World, make_simulator


class PoorLine(InProcessPort):
    """Damages chosen bytes once, and can stall. Replies trickle in, so none is ever waiting."""

    def __init__(self, name, **options):
        self.name = name
        self.world = World(collimation=0, index_error=0, angle_noise=0, distance_noise=0)
        self.simulator = make_simulator(name, self.world, instant=True, **options)
        super().__init__(self.simulator)
        self.coming, self.damage, self.lines_until_stall = deque(), {}, math.inf
        self.station = open_station(name, self, timeout=0.1)
        self.aim(0, 10)
        self.world.set_circle(0)

    def aim(self, degrees, distance):
        bearing = math.radians(degrees)
        self.world.place_prism(
            Position(distance * math.sin(bearing), distance * math.cos(bearing), 0)
        )
        self.world.aim_at_prism()

    def damaged(self, data):
        old = next((old for old in self.damage if old in data), None)
        return data.replace(old, self.damage.pop(old), 1) if old else data

    def send(self, data):
        super().send(self.damaged(data))

    def receive(self, seconds):
        while data := super().receive(0):
            self.coming.extend(self.damaged(data).splitlines(keepends=True))
        if seconds and self.coming and self.lines_until_stall:
            self.lines_until_stall -= 1
            return self.coming.popleft()
        return super().receive(seconds)

    def shoot(self):
        reading = self.station.measure()
        assert decode(self.name, self.station.take_wire()) == reading
        return reading

    def record(self):
        reading = self.station.wait_for_record(0.05)
        assert reading is None or decode(self.name, self.station.take_wire()) == reading
        return reading
