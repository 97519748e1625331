"""A random day's work with one blunder or none, and the same day as other programs record it.

Three setups run from control to a check on control. A fourth stands apart, and is always sound.
"""

import math
import random

from fieldlog.job import corrections
from fieldlog.journal.entries import Control
from simulators import Position
from tests.helpers import give
from tests.reduction.booking import SECOND, Station

CONTROL = ("C1", "C2", "C3", "C4", "C5")
APART = {"D30", "D31"}
BLUNDERS = (
    "prism",
    "instrument height",
    "foresight pole",
    "foresight distance",
    "foresight angle",
    "wrong backsight",
    "knock",
    "mistyped control",
)
# Station, backsight and foresight.
SETUPS = [("C1", "C2", "N1"), ("N1", "C1", "N2"), ("N2", "N1", "C3"), ("C4", "C5", "C3")]
_NOISE = {"angle_noise": 1 * SECOND, "distance_noise": 0.0005, "collimation": 5 * SECOND}


def random_site(chance):
    """No two marks are within 25 m."""
    cells = chance.sample([(east, north) for east in range(5) for north in range(5)], 15)
    names = [*CONTROL, "N1", "N2", *(f"D{setup}{shot}" for setup in range(4) for shot in range(2))]
    return {
        name: Position(
            round(1000 + 40 * east + chance.uniform(0, 15), 3),
            round(2000 + 40 * north + chance.uniform(0, 15), 3),
            round(chance.uniform(95, 105), 3),
        )
        for name, (east, north) in zip(names, cells, strict=True)
    }


def work(job, seed, blunder=None):
    """Returns the truth."""
    chance = random.Random(f"{seed} {blunder}")
    truth, faces = random_site(chance), chance.choice([(1,), (1, 2)])
    spoilt = chance.randrange(2 if "foresight" in (blunder or "") else 3)
    give(job, *CONTROL, truth=truth)
    if blunder == "mistyped control":
        name = chance.choice(["C1", "C2"])
        job.append(Control(name=name, **vars(truth[name]) | {"east": truth[name].east + 0.9}))
    for index in range(len(SETUPS)):
        _work_setup(job, truth, index, faces, blunder if index == spoilt else None)
    return truth


def _work_setup(job, truth, index, faces, blunder):
    station, backsight, foresight = SETUPS[index]
    tripod = Station(job, station, truth=truth, world=_NOISE, backsight=backsight)
    if blunder == "instrument height":
        job.append_all(corrections.correct([tripod.record], {"instrument_height": 1.59}, "slip"))
    long = 0.030 * (blunder == "prism")
    sighted = "C5" if blunder == "wrong backsight" else backsight
    for face in faces:
        tripod.book(sighted, face, role="backsight", target=backsight, long=long)
    tripod.book(f"D{index}0", long=long)
    turned = 400 * (blunder == "knock")
    tripod.book(f"D{index}1", long=long, turned=turned)
    errors = {
        "long": long + 0.3 * (blunder == "foresight distance"),
        "high": 0.2 * (blunder == "foresight pole"),
        "turned": turned + 3600 * (blunder == "foresight angle"),
    }
    for face in faces:
        tripod.book(foresight, face, **errors)
    tripod.book(sighted, role="check", target=backsight, long=long, turned=turned)


def field_book(results):
    yield "station,target,hz,zenith,slope_distance,instrument_height,target_height"
    for sight in results.sights.values():
        raw, height = sight.raw, sight.setup.entry.instrument_height
        readings = (
            f"{math.degrees(raw.hz):.6f},{math.degrees(raw.zenith):.6f},{raw.slope_distance:.4f}"
        )
        yield f"{sight.station},{raw.target},{readings},{height},{raw.target_height}"


def rw5(results):
    """In feet. As data collectors do, it restates each station as it was computed."""

    def packed(angle):
        minutes, seconds = divmod(round(angle / SECOND) % 1_296_000, 60)
        return f"{minutes // 60}.{minutes % 60:02d}{seconds:02d}"

    def feet(metres):
        return f"{metres / 0.3048:.4f}"

    yield from ("JB,NMday", "MO,AD0,UN0,SF1.00000000,EC1,EO0.0,AU0")
    for setup in results.setups.values():
        name, backsight, first = setup.entry.station, setup.entry.backsight, setup.sights[0]
        east, north = map(feet, setup.position)
        yield f"OC,OP{name},N {north},E {east},EL{feet(setup.height)},--"
        yield f"BK,OP{name},BP{backsight},BS{packed(first.bearing)},BC{packed(first.raw.hz)}"
        yield f"LS,HI{feet(setup.entry.instrument_height)},HR{feet(1.8)}"
        for raw in (sight.raw for sight in setup.sights):
            readings = f"AR{packed(raw.hz)},ZE{packed(raw.zenith)},SD{feet(raw.slope_distance)}"
            yield f"SS,OP{name},FP{raw.target},{readings},--"


def gsi(results):
    """The circle reads bearings, and each sight has the coordinates that the instrument gave it."""

    def lengths(first, *metres):
        return " ".join(f"{first + i}..06{round(m * 1e4):+017d}" for i, m in enumerate(metres))

    def angle(index, radians):
        return f"{index}.322{round(radians % math.tau / math.tau * 4e7):+017d}"

    for setup in results.setups.values():
        tripod = lengths(88, setup.entry.instrument_height)
        place = lengths(84, *setup.position, setup.height)
        yield f"*110001+{setup.entry.station:0>16} {place} {tripod} "
        for sight in setup.sights:
            raw = sight.raw
            angles = f"{angle(21, raw.hz + setup.orientation)} {angle(22, raw.zenith)}"
            place = lengths(81, *sight.position, sight.height)
            yield (
                f"*110001+{raw.target:0>16} {angles} {lengths(31, raw.slope_distance)} "
                f"{place} {lengths(87, raw.target_height)} "
            )
