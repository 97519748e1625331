"""Readings made from true coordinates, with no help from the code under test."""

import math
import random

from fieldlog.adjustment.network import Network, Node, Observation

SECOND = math.radians(1 / 3600)
SIGMAS = {"d": 3 * SECOND, "b": 3 * SECOND, "z": 3 * SECOND, "h": 0.002, "s": 0.002, "l": 0.001}
KINDS = {
    "d": "direction",
    "b": "bearing",
    "z": "zenith",
    "h": "horizontal_distance",
    "s": "slope_distance",
    "l": "height_difference",
}
TRUTH = {
    "A": (1000.0, 1000.0, 100.0),
    "B": (1400.0, 1050.0, 112.0),
    "C": (1250.0, 1420.0, 95.0),
    "D": (930.0, 1330.0, 104.0),
    "P": (1150.0, 1180.0, 103.0),
    "Q": (1290.0, 1230.0, 108.0),
    "R": (1190.0, 1300.0, 99.0),
}


def observe(plan, truth=TRUTH, rng=None):
    """`plan` is like "P A dh, P B d": station, target, and a letter for each kind."""
    observations = []
    for station, target, letters in (sight.split() for sight in plan.split(",")):
        east, north, rise = (b - a for a, b in zip(truth[station], truth[target], strict=True))
        bearing, length = math.atan2(east, north), math.hypot(east, north)
        zero = sum(map(ord, station))
        values = {"d": (bearing - zero) % math.tau, "b": bearing % math.tau, "h": length, "l": rise}
        values |= {"s": math.hypot(length, rise), "z": math.atan2(length, rise)}
        for letter in letters:
            value = values[letter] + (rng.gauss(0, SIGMAS[letter]) if rng else 0)
            observations.append(Observation(KINDS[letter], station, target, value, SIGMAS[letter]))
    return observations


def network(plan, fixed="ABCD", truth=TRUTH, rng=None):
    nodes = [Node(name, *truth[name], "fixed", "fixed") for name in fixed]
    return Network(nodes, observe(plan, truth, rng))


def spoiled(sound, kind, target, error):
    observations = [
        o._replace(value=o.value + error) if (o.kind, o.target) == (kind, target) else o
        for o in sound.observations
    ]
    return Network(sound.nodes, observations)


def lattice(side, letters="dh", seed=1):
    """The truth and the plan of a braced square network, observed both ways."""
    rng = random.Random(seed)
    cells = [(i, j) for i in range(side) for j in range(side)]
    truth = {
        f"{i}/{j}": (200 * i + rng.uniform(-50, 50), 200 * j + rng.uniform(-50, 50), rng.random())
        for i, j in cells
    }
    sights = [
        f"{i}/{j} {i + di}/{j + dj} {letters}"
        for i, j in cells
        for di, dj in ((1, 0), (0, 1), (1, 1), (-1, 0), (0, -1), (-1, -1))
        if f"{i + di}/{j + dj}" in truth
    ]
    return truth, ",".join(sights)
