"""What every total-station driver promises, tried against its simulator with every fault."""

import math
import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import pytest

from drivers import (
    INSTRUMENTS,
    CancelledError,
    InstrumentError,
    LinkError,
    Reading,
    SilenceError,
    TotalStation,
    decode,
    open_instrument,
)
from simulators import FAULTS, InProcessPort, Position, Simulator, World, make_simulator

DRIVERS = [name for name, kind in INSTRUMENTS.items() if not (kind.typed or kind.is_level)]
RIDDEN_OUT = {"split-reply", "doubled-reply", "noise", "unasked-line", "busy", "bad-checksum"}
DISTANCE_ONLY = {"no-prism", "zero-distance", "stale-distance"}
FLAGGED = {"out-of-level", "unsteady"}
ERRORS = {
    "silence": (SilenceError, "did not answer"),
    "late-reply": (SilenceError, "did not answer"),
    "lost-reply": (SilenceError, "did not answer"),
    "cable-pulled": (LinkError, "was lost"),
    "garbled-reply": (InstrumentError, "damaged"),
    "no-prism": (InstrumentError, "No prism"),
    "badly-tilted": (InstrumentError, "out of level"),
    "zero-distance": (InstrumentError, "zero"),
    "empty-reply": (InstrumentError, "without a reading"),
}
SHOT_FAULTS = [fault for fault in FAULTS if fault != "motor-blocked" and "staff" not in fault]


class TappedPort(InProcessPort):
    """Keeps its own account of the bytes, and tells when the driver is left waiting."""

    def __init__(self, simulator: Simulator) -> None:
        super().__init__(simulator)
        self.traffic = {"in": b"", "out": b""}
        self.waiting = threading.Event()

    def read(self, size: int = 1) -> bytes:
        data = super().read(1)
        self.traffic["in"] += data
        if not data:
            self.waiting.set()
        return data

    def write(self, data: bytes) -> int:
        self.traffic["out"] += data
        return super().write(data)


@dataclass(frozen=True)
class Rig:
    name: str
    simulator: Simulator
    port: TappedPort
    station: TotalStation

    def aim(self, degrees: float, distance: float) -> None:
        bearing = math.radians(degrees)
        prism = Position(distance * math.sin(bearing), distance * math.cos(bearing), 0)
        self.simulator.world.place_prism(prism)
        self.simulator.world.aim_at_prism()


def make_rig(name: str, timeout: float = 0.25, **options: bool) -> Rig:
    world = World(1, collimation=0, index_error=0, angle_noise=0, distance_noise=0)
    simulator = make_simulator(name, world, instant=True, **options)
    port = TappedPort(simulator)
    rig = Rig(name, simulator, port, open_instrument(name, port, timeout=timeout))
    rig.aim(0, 10)
    world.set_circle(0)
    return rig


@pytest.fixture(params=DRIVERS)
def rig(request: pytest.FixtureRequest) -> Rig:
    return make_rig(request.param)


def shoot(rig: Rig, degrees: float, distance: float | None) -> Reading:
    """Take a sight, and check it against the truth and against its own recorded bytes."""
    rig.aim(degrees, distance or 10)
    reading = rig.station.measure() if distance else rig.station.read_angles()
    assert math.degrees(reading.hz) == pytest.approx(degrees, abs=1e-4)
    assert reading.zenith == pytest.approx(math.pi / 2, abs=1e-5)
    assert reading.slope_distance == pytest.approx(distance, abs=1e-4)
    assert decode(rig.name, rig.station.take_wire()) == reading
    return reading


def test_every_fault_has_an_expected_outcome() -> None:
    assert set(SHOT_FAULTS) == RIDDEN_OUT | DISTANCE_ONLY | FLAGGED | set(ERRORS)


@pytest.mark.parametrize(
    ("fault", "distance"),
    [(fault, 30) for fault in SHOT_FAULTS]
    + [(fault, None) for fault in SHOT_FAULTS if fault not in DISTANCE_ONLY],
)
def test_a_fault_gives_the_right_reading_or_a_clear_error(
    rig: Rig, fault: str, distance: float | None
) -> None:
    shoot(rig, 10, 20)
    rig.simulator.inject(fault)
    if fault in ERRORS:
        kind, words = ERRORS[fault]
        with pytest.raises(kind, match=words) as caught:
            shoot(rig, 20, distance)
        assert str(caught.value) == f"{caught.value.cause} {caught.value.remedy}"
    else:
        assert bool(shoot(rig, 20, distance).flags) == (fault in FLAGGED)
    assert shoot(rig, 30, distance and 40).flags == ()
    assert shoot(rig, 40, 50).flags == ()


@pytest.mark.parametrize("fault", ["noise", "unasked-line", "late-reply", "cable-pulled"])
def test_every_byte_is_recorded_in_lines_and_in_order(rig: Rig, fault: str) -> None:
    rig.simulator.inject(fault)
    if fault in ERRORS:
        with pytest.raises(InstrumentError):
            rig.station.measure()
    rig.station.measure()
    wire = rig.station.take_wire()
    for direction, data in rig.port.traffic.items():
        assert b"".join(each.data for each in wire if each.direction == direction) == data
    assert [each.time for each in wire] == sorted(each.time for each in wire)
    assert len(wire) < len(rig.port.traffic["in"]) / 5
    assert rig.station.take_wire() == ()


def test_a_failed_shot_does_not_decode_as_the_one_before(rig: Rig) -> None:
    rig.station.measure()
    rig.simulator.inject("lost-reply")
    with pytest.raises(SilenceError):
        rig.station.measure()
    with pytest.raises(InstrumentError):
        decode(rig.name, rig.station.take_wire())


@pytest.mark.parametrize("name", DRIVERS)
def test_a_cancelled_shot_never_answers_the_next(name: str) -> None:
    rig = make_rig(name, timeout=60)
    rig.simulator.inject("late-reply")
    with ThreadPoolExecutor(1) as worker:
        shot = worker.submit(rig.station.measure)
        assert rig.port.waiting.wait(20)
        rig.station.cancel()
        assert isinstance(shot.exception(20), CancelledError)
    shoot(rig, 50, 60)


def test_a_cancel_when_idle_is_forgotten(rig: Rig) -> None:
    rig.station.cancel()
    shoot(rig, 50, 60)


def test_opening_sends_nothing_and_closing_is_final(rig: Rig) -> None:
    rig.station.close()
    with pytest.raises(LinkError):
        rig.station.measure()
    assert rig.port.traffic["out"] == b""
    assert not rig.port.is_open


def test_the_circle_is_set_even_while_a_distance_is_held(rig: Rig) -> None:
    rig.simulator.inject("stale-distance")
    rig.station.set_circle(math.radians(-90))
    assert rig.station.read_angles().hz == pytest.approx(math.radians(270))


def test_the_motor_turns_to_either_face_and_reports_a_jam(rig: Rig) -> None:
    rig.station.identify()
    assert rig.station.abilities == {"distance", "motor", "set_circle"}
    rig.simulator.inject("motor-blocked")
    with pytest.raises(InstrumentError, match="could not finish turning"):
        rig.station.turn_to(1, 1.5)
    for hz, zenith in [(1, 1.5), (4, 4.8)]:
        rig.station.turn_to(hz, zenith)
        reading = rig.station.read_angles()
        assert (reading.hz, reading.zenith) == pytest.approx((hz, zenith))


@pytest.mark.parametrize("name", DRIVERS)
def test_an_instrument_with_no_motor_says_so(name: str) -> None:
    station = make_rig(name, motor=False).station
    station.identify()
    assert "motor" not in station.abilities
    with pytest.raises(InstrumentError, match="cannot do that"):
        station.turn_to(1, 1.5)


@pytest.mark.parametrize("name", DRIVERS)
def test_an_old_model_still_measures(name: str) -> None:
    rig = make_rig(name, old_model=True)
    assert rig.station.identify().model
    assert shoot(rig, 10, 20).ppm is None


def test_each_distance_carries_the_corrections_then_in_force(rig: Rig) -> None:
    rig.station.measure()
    rig.simulator.settings.prism_constant, rig.simulator.settings.ppm = -0.03, 20
    rig.aim(10, 500)
    reading = rig.station.measure()
    assert (reading.prism_constant, reading.ppm) == (-0.03, 20)
    assert reading.slope_distance == pytest.approx(500 - 0.03 + 0.01, abs=1e-4)
    assert rig.simulator.settings.prism_constant == -0.03
