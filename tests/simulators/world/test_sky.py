import math
from datetime import UTC, datetime, timedelta

import pytest

from fieldlog.sky.bodies import stars
from simulators import Clock, Direction, Sky, World
from tests.sky.jpl import PLACES

SECOND = math.radians(1 / 3600)
START = datetime(2025, 3, 21, 7, 30, tzinfo=UTC)


@pytest.mark.parametrize(("body", "time", "lat", "lon", "azimuth", "altitude"), PLACES)
def test_the_airless_sky_agrees_with_jpl(body, time, lat, lon, azimuth, altitude):
    sky = Sky(math.radians(lat), math.radians(lon), convergence=0.02, pressure=0)
    time = datetime.fromisoformat(time)
    seen = sky.direction_of(body if body == "Sun" else stars()[body].catalogue, time)
    true = Direction(math.radians(azimuth) - 0.02, math.radians(90 - altitude))
    assert seen.angle_to(true) < (1.1 if body == "Sun" and time.year < 2015 else 0.1) * SECOND


def test_the_upper_left_limb_is_up_and_to_the_left():
    centre, limb = (Sky(0.76, 0.32).direction_of("Sun", START, x) for x in ("", "upper-left"))
    assert (centre.zenith - limb.zenith) / SECOND == pytest.approx(962, abs=2)
    assert limb.bearing < centre.bearing


def test_a_telescope_is_aimed_along_a_direction_in_either_face():
    world = World(angle_noise=0, index_error=0)
    world.aim_along(Direction(1.0, 0.5), 2)
    assert (world.bearing, world.read_circles()[1]) == pytest.approx((1.0, math.tau - 0.5))


def test_the_clock_runs_fast_and_skips():
    ticks = [0.0]
    clock = Clock(START, 60, lambda: ticks[0])
    ticks[0] = 2
    clock.run_at(1)
    ticks[0] = 3
    assert clock.now() == START + timedelta(seconds=121)
    clock.skip_to(START + timedelta(days=1))
    clock.skip(5)
    assert clock.now() == START + timedelta(days=1, seconds=5)
