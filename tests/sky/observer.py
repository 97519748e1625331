"""Pointings made with a simulated theodolite under the simulator's sky."""

import math
from datetime import datetime, timedelta

from fieldlog.geodesy.angles import ARCSECOND, signed
from fieldlog.sky.bodies import stars
from fieldlog.sky.earth import earth_orientation
from fieldlog.sky.mark_azimuth import solve
from fieldlog.sky.types import Conditions, Pointing, Site
from simulators import Direction, Sky, World

SARAJEVO = Site(math.radians(43.85), math.radians(18.38))
HOBART = Site(math.radians(-42.88), math.radians(147.33))
MARK = Direction(math.radians(359.999), math.radians(89.4))


def utc(text):
    return datetime.fromisoformat(text + "Z")


class Observer:
    def __init__(self, site, start, watch_error=0.0, noise=0.0, seed=0):
        self.world = World(
            seed, collimation=15 * ARCSECOND, index_error=-40 * ARCSECOND, angle_noise=noise
        )
        self.sky = Sky(site.latitude, site.longitude)
        self.time = utc(start)
        self.watch_error = timedelta(seconds=watch_error)
        self.conditions = Conditions(site, earth_orientation(self.time))
        self.pointings = []

    def mark(self, faces=(1, 2)):
        for face in faces:
            self.read(None, MARK, face)

    def direction(self, body, limb=""):
        target = body if body == "Sun" else stars()[body].catalogue
        return self.sky.direction_of(target, self.time, limb)

    def point(self, body, faces=(1, 2, 2, 1), limb="", pause=40):
        for face in faces:
            self.read(body, self.direction(body, limb), face, limb)
            self.time += timedelta(seconds=pause)

    def read(self, body, direction, face, limb=""):
        self.world.aim_along(direction, face)
        time = self.time + self.watch_error if body else None
        tag = len(self.pointings)
        self.pointings.append(Pointing(tag, body, *self.world.read_circles(), time, limb))

    def round(self, body, faces=(1, 2, 2, 1), limb=""):
        self.mark()
        self.point(body, faces, limb)
        self.mark()
        return self

    def solve(self, method="hour-angle"):
        return solve(method, self.pointings, self.conditions)


def miss(solution):
    """Arc-seconds from the truth."""
    assert solution.azimuth is not None, (solution.refusal, solution.lacks)
    return abs(signed(solution.azimuth - MARK.bearing)) / ARCSECOND
