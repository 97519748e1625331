"""The simulated geometry, against values known from textbooks."""

import math
import statistics

import pytest

from simulators import Position, World, sample_world

SECOND = math.radians(1 / 3600)


def aimed_at(prism: Position, constant: float = 0.0, **options: float) -> World:
    perfect = {"collimation": 0, "index_error": 0, "angle_noise": 0, "distance_noise": 0}
    world = World(7, **(perfect | options))
    world.place_prism(prism, constant)
    world.aim_at_prism()
    return world


def test_a_short_sight_is_plane_geometry() -> None:
    world = aimed_at(Position(3, 4, 12))
    assert world.bearing == pytest.approx(math.atan2(3, 4))
    assert world.range_to_prism() == pytest.approx(13, abs=1e-5)
    assert world.read_circles()[1] == pytest.approx(math.atan2(5, 12), abs=0.2 * SECOND)


def test_curvature_and_refraction_come_to_68_mm_in_a_kilometre() -> None:
    zenith = aimed_at(Position(0, 1000, 0)).read_circles()[1]
    assert 1000 * math.cos(zenith) == pytest.approx(-0.0683, abs=1e-4)


def test_reciprocal_zenith_angles_give_the_height_difference() -> None:
    low, high = Position(0, 0, 0), Position(900, 1200, 200)
    up, down = aimed_at(high), aimed_at(low)
    down.set_up(high, 0)
    down.aim_at_prism()
    slope = (down.read_circles()[1] - up.read_circles()[1]) / 2
    assert up.range_to_prism() * math.sin(slope) == pytest.approx(200, abs=1e-4)
    assert up.range_to_prism() * math.cos(slope) == pytest.approx(1500, abs=1e-4)


def test_two_faces_show_twice_the_instrument_errors() -> None:
    world = aimed_at(Position(50, 0, 50), collimation=10 * SECOND, index_error=6 * SECOND)
    hz_1, vertical_1 = world.read_circles()
    world.aim_at_prism(face=2)
    hz_2, vertical_2 = world.read_circles()
    double_collimation = math.remainder(hz_1 - hz_2 + math.pi, math.tau)
    assert double_collimation / SECOND == pytest.approx(20 * math.sqrt(2), abs=0.01)
    assert (vertical_1 + vertical_2 - math.tau) / SECOND == pytest.approx(12)


@pytest.mark.parametrize(
    ("options", "raw"),
    [({"constant": -0.03}, 1000.03), ({"air_ppm": 20}, 999.98), ({"grid_scale": 0.9996}, 1000.4)],
)
def test_the_raw_range_needs_the_usual_corrections(options: dict[str, float], raw: float) -> None:
    world = aimed_at(Position(1000, 0, 0), **options)
    assert world.range_to_prism() == pytest.approx(raw, abs=2e-4)


def test_the_beam_must_fall_on_the_prism() -> None:
    world = aimed_at(Position(0, 100, 0))
    for east, height, found in [(0.05, 0, True), (0.2, 0, False), (0, 0.2, False)]:
        world.aim_at(Position(east, 100, height))
        assert (world.range_to_prism() is not None) == found
    world.aim_at_prism()
    world.place_prism(None)
    assert world.range_to_prism() is None


def test_each_setup_has_a_new_circle_zero() -> None:
    world = aimed_at(Position(0, 100, 0))
    before = world.read_circles()[0]
    world.set_up(Position(0, 0, 0), 0)
    world.aim_at_prism()
    assert abs(world.read_circles()[0] - before) > 0.01


def test_a_knock_shows_only_on_aiming_again() -> None:
    world = aimed_at(Position(0, 100, 0))
    world.set_circle(1)
    world.knock(0.01)
    assert world.read_circles()[0] == pytest.approx(1)
    world.aim_at_prism()
    assert world.read_circles()[0] == pytest.approx(0.99)


def test_turning_by_hand_follows_the_display() -> None:
    world = aimed_at(Position(100, 0, 0), collimation=10 * SECOND)
    world.set_circle(0)
    world.turn_circle_to(0.5)
    assert world.read_circles()[0] == pytest.approx(0.5)
    assert world.bearing == pytest.approx(math.pi / 2 + 0.5)


def test_noise_has_the_stated_size_and_follows_the_seed() -> None:
    world = sample_world(3)
    angles = [world.read_circles()[1] / SECOND for _ in range(500)]
    assert statistics.stdev(angles) == pytest.approx(1.5, rel=0.15)
    ranges = [world.range_to_prism() for _ in range(500)]
    assert statistics.stdev(ranges) == pytest.approx(0.001, rel=0.15)
    assert sample_world(3).read_circles() == sample_world(3).read_circles()
    assert sample_world(3).read_circles() != sample_world(4).read_circles()


@pytest.mark.parametrize("vertical", [1.2, 1.7, 4.6])
def test_only_the_sample_holder_follows_the_motor(vertical: float) -> None:
    followed, alone = sample_world(3), aimed_at(Position(0, 50, 0))
    followed.drive_to(2, vertical)
    alone.drive_to(2, vertical)
    assert followed.range_to_prism() == pytest.approx(50, abs=0.01)
    assert alone.range_to_prism() is None
