"""A damaged or late answer about anything must not change what a shot means."""

import pytest

from tests.drivers.poor_line import PoorLine


@pytest.mark.parametrize("is_first_shot", [True, False])
@pytest.mark.parametrize("damage", [{b",-30,": b",30,"}, {b"B 0,": b"B 1,"}])
def test_a_sokkias_settings_are_believed_only_when_heard_twice(damage, is_first_shot):
    line = PoorLine("sokkia", prism_constant=-0.030)
    if not is_first_shot:
        line.shoot()
    line.damage = dict(damage)
    reading = line.shoot()
    assert (reading.prism_constant, reading.slope_distance) == (-0.030, pytest.approx(9.97))
