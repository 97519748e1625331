"""The staff in the world, and the DNA simulator read without our driver."""

import pytest
from geocompy.communication import open_socket
from geocompy.gsi.dna import GsiOnlineDNA

from simulators import Position, World, make_simulator, sample_world, serve_tcp


@pytest.mark.parametrize("wide", [0, 1])
def test_geocompy_measures_on_it(wide, monkeypatch):
    monkeypatch.setattr("geocompy.gsi.dna.sleep", lambda _: None)
    with serve_tcp(make_simulator("gsi-level", sample_world(1), instant=True)) as server:
        port = int(server.port.rpartition(":")[2])
        with open_socket("127.0.0.1", port, "tcp", timeout=10) as connection:
            dna = GsiOnlineDNA(connection)
            assert dna.setrequest(137, wide).value
            assert dna.measurements.get_serialnumber().value == 900002
            assert dna.measurements.get_reading().value == pytest.approx(1.25, abs=0.001)
            assert dna.measurements.get_distance().value == pytest.approx(30, abs=0.05)


def test_a_reading_holds_collimation_curvature_and_refraction():
    world = World(level_tilt=1e-4, staff_noise=0)
    world.place_staff(Position(60, 80, -1))
    expected = 1 + 0.01 + 0.87 * 100**2 / (2 * 6_370_000)
    assert world.read_staff() == pytest.approx((expected, 100), rel=1e-6)


@pytest.mark.parametrize(("height", "inverted"), [(0.1, False), (-5.1, False), (-1, True)])
def test_a_sight_can_miss_the_staff(height, inverted):
    world = World()
    world.place_staff(Position(0, 20, height), inverted)
    assert world.read_staff() is None


def test_noise_follows_the_seed():
    first, again, other = (sample_world(seed).read_staff() for seed in (1, 1, 2))
    assert first == again != other


@pytest.mark.parametrize(
    ("foot", "lit"),
    [(Position(0, 20, -1), False), (Position(0, 20, 1), True), (Position(0, 150, -1), True)],
)
def test_a_dark_inverted_or_distant_staff_is_not_read(foot, lit):
    simulator = make_simulator("gsi-level", World(), instant=True)
    simulator.world.place_staff(foot, inverted=foot.height > 0)
    simulator.world.staff_lit = lit
    simulator.receive(b"GET/M/WI330\r\n")
    assert simulator.transmit() == b"@E439\r\n"
