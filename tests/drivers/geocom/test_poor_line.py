"""A damaged or late answer about anything must not change what a shot means."""

import pytest

from drivers import InstrumentError
from tests.drivers.poor_line import PoorLine


@pytest.mark.parametrize("damaged", [b",22.5", b",2.5", b",125"])
def test_a_geocom_checksum_catches_a_changed_or_dropped_digit(damaged):
    line = PoorLine("geocom")
    line.station.identify()
    line.aim(0, 12.51)
    line.damage = {b",12.5": damaged}
    with pytest.raises(InstrumentError, match="damaged"):
        line.shoot()
    assert line.shoot().slope_distance == pytest.approx(12.51)


def test_a_geocom_request_damaged_on_its_way_is_sent_again():
    line = PoorLine("geocom")
    line.station.identify()
    line.damage = {b":1.25": b":1.35"}
    line.station.set_circle(1.25)
    assert line.shoot().hz == pytest.approx(1.25)
