"""Readings sent from the instrument's own record key."""

from unittest.mock import ANY

import pytest

from drivers import CancelledError, InstrumentError, Transfer, decode, open_station
from simulators import InProcessPort, make_simulator, sample_world

FIFTY_METRES = pytest.approx(50, abs=0.01)


class Rig:
    def __init__(self, name):
        self.name = name
        self.simulator = make_simulator(name, sample_world(1), instant=True)
        self.port = InProcessPort(self.simulator)
        self.station = open_station(name, self.port, timeout=0.3)

    def record(self, seconds=0.01):
        reading = self.station.wait_for_record(seconds)
        wire = self.station.take_wire()
        assert reading is None or decode(self.name, wire) == reading
        return reading


@pytest.fixture(params=["gsi", "nikon"])
def rig(request):
    return Rig(request.param)


def test_a_record_is_acknowledged_and_not_doubled(rig):
    rig.simulator.press_record("P7", "WALL", times=3)
    reading = rig.record()
    assert (reading.name, reading.slope_distance) == ("P7", FIFTY_METRES)
    assert reading.code == ("WALL" if rig.name == "gsi" else "")
    answer = b"?\r\n" if rig.name == "gsi" else b"\x01RT\x06L\x04\r\n"
    assert Transfer(ANY, "out", answer) in rig.station.peek_wire()
    assert rig.record() is None
    assert rig.station.measure().slope_distance == FIFTY_METRES


def test_records_during_other_calls_are_kept_in_order_and_answer_nothing(rig):
    rig.simulator.press_record("A")
    rig.simulator.inject("unasked-line")
    reading = rig.station.measure()
    assert (reading.name, reading.slope_distance) == ("", FIFTY_METRES)
    assert decode(rig.name, rig.station.take_wire()) == reading
    rig.simulator.press_record("B")
    assert rig.station.reconnect()
    assert [rig.record().name for _ in range(3)] == ["A", "42", "B"]


@pytest.mark.parametrize("fault", ["split-reply", "noise", "doubled-reply"])
def test_a_record_survives_a_poor_line(rig, fault):
    rig.simulator.inject(fault)
    rig.simulator.press_record("A")
    assert rig.record(2).slope_distance == FIFTY_METRES
    assert rig.record() is None


def test_a_damaged_record_is_sent_again_or_reported(rig):
    rig.simulator.inject("garbled-reply")
    rig.simulator.press_record("A")
    if rig.name == "nikon":
        assert rig.record(2).slope_distance == FIFTY_METRES
    else:
        with pytest.raises(InstrumentError, match="damaged"):
            rig.record(2)
    assert rig.record() is None


def test_a_record_with_no_distance_gives_angles(rig):
    rig.simulator.inject("no-prism")
    rig.simulator.press_record()
    assert rig.record().slope_distance is None


def test_a_cancel_loses_no_record(rig, monkeypatch):
    rig.simulator.press_record("A")
    with monkeypatch.context() as patch:
        patch.setattr(rig.port, "send", lambda _: rig.station.cancel())
        with pytest.raises(CancelledError):
            rig.station.wait_for_record(60)
    assert rig.record().name == "A"


def test_a_record_has_the_prism_constant_that_a_measurement_has(rig):
    rig.simulator.settings.prism_constant = 0.0
    rig.simulator.press_record("P7")
    assert rig.record().prism_constant == pytest.approx(0, abs=1e-4)
    assert rig.station.measure().prism_constant == pytest.approx(0, abs=1e-4)
