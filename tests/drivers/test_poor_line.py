"""A damaged or late answer about anything must not change what a shot means."""

import math
from collections import deque

import pytest

from drivers import InstrumentError, SilenceError, decode, open_station
from simulators import InProcessPort, Position, World, make_simulator


class PoorLine(InProcessPort):
    """Damages chosen bytes once, and can stall. Replies trickle in, so none is ever waiting."""

    def __init__(self, name, **options):
        self.name = name
        self.world = World(collimation=0, index_error=0, angle_noise=0, distance_noise=0)
        self.simulator = make_simulator(name, self.world, instant=True, **options)
        super().__init__(self.simulator)
        self.coming, self.damage, self.lines_until_stall = deque(), {}, math.inf
        self.station = open_station(name, self, timeout=0.1)
        self.aim(0, 10)
        self.world.set_circle(0)

    def aim(self, degrees, distance):
        bearing = math.radians(degrees)
        self.world.place_prism(
            Position(distance * math.sin(bearing), distance * math.cos(bearing), 0)
        )
        self.world.aim_at_prism()

    def damaged(self, data):
        old = next((old for old in self.damage if old in data), None)
        return data.replace(old, self.damage.pop(old), 1) if old else data

    def send(self, data):
        super().send(self.damaged(data))

    def receive(self, seconds):
        while data := super().receive(0):
            self.coming.extend(self.damaged(data).splitlines(keepends=True))
        if seconds and self.coming and self.lines_until_stall:
            self.lines_until_stall -= 1
            return self.coming.popleft()
        return super().receive(seconds)

    def shoot(self):
        reading = self.station.measure()
        assert decode(self.name, self.station.take_wire()) == reading
        return reading

    def record(self):
        reading = self.station.wait_for_record(0.05)
        assert reading is None or decode(self.name, self.station.take_wire()) == reading
        return reading


@pytest.mark.parametrize("second", range(7))
@pytest.mark.parametrize("first", range(2))
@pytest.mark.parametrize("name", ["geocom", "gsi", "topcon", "sokkia", "nikon"])
def test_two_stalls_running_bring_no_old_angles(name, first, second):
    line = PoorLine(name)
    for lines, degrees in [(first, 10), (second, 20), (math.inf, 30)]:
        line.lines_until_stall = lines
        line.aim(degrees, 10)
        try:
            assert math.degrees(line.station.read_angles().hz) == pytest.approx(degrees, abs=1e-3)
        except SilenceError:
            assert lines < math.inf


@pytest.mark.parametrize("is_first_shot", [True, False])
@pytest.mark.parametrize("damage", [{b"CONF/171": b"CONF/17\xb7"}, {b"0171/0001": b"@E121"}])
def test_a_gsi_question_spoilt_on_its_way_is_not_taken_for_an_old_model(damage, is_first_shot):
    line = PoorLine("gsi")
    if not is_first_shot:
        line.shoot()
    line.simulator.settings.clockwise, line.damage = False, dict(damage)
    with pytest.raises(InstrumentError, match="counter-clockwise"):
        line.shoot()


def test_a_gsi_shot_keeps_its_constant_though_the_question_was_spoilt():
    line = PoorLine("gsi", prism_constant=-0.030)
    line.damage = {b"GET/I/WI51": b"GET/I/W\xb751", b"GET/I/WI58": b"GET/I/W\xb758"}
    assert line.shoot().prism_constant == -0.030


def test_a_gsi_setting_that_was_told_before_is_never_assumed(monkeypatch):
    line = PoorLine("gsi")
    line.shoot()
    monkeypatch.setattr(line, "damaged", lambda data: data.replace(b"0171/0000", b"@E112"))
    with pytest.raises(InstrumentError, match="battery"):
        line.shoot()


def test_gsi_angles_in_two_units_are_damage():
    line = PoorLine("gsi")
    line.damage = {b"22.324": b"22.322"}
    with pytest.raises(InstrumentError, match="damaged"):
        line.shoot()


@pytest.mark.parametrize(("unit", "old", "new"), [("feet", b"1", b"0"), ("metres", b"6", b"7")])
def test_a_gsi_distance_in_another_unit_than_the_setting_is_flagged(unit, old, new):
    line = PoorLine("gsi")
    line.simulator.settings.length_unit = unit
    line.damage = {b"31..0" + old: b"31..0" + new}
    assert "another unit" in line.shoot().flags[0]


@pytest.mark.parametrize(
    "damage",
    [
        {b"110001+": b"\xb710001+"},
        {b"110001+": b"10001+"},
        {b"110001+": b"410001+"},
        {b"110001+": b"110001\xb7"},
        {b"\r\n": b"\xb7\n"},
        {b"\r\n": b""},
    ],
)
def test_a_damaged_gsi_record_is_never_lost_in_silence(damage):
    line = PoorLine("gsi")
    line.damage = dict(damage)
    line.simulator.press_record("A")
    line.simulator.press_record("B")
    with pytest.raises(InstrumentError, match=r"damaged.*not stored"):
        line.record()


@pytest.mark.parametrize("damage", [{b"110001+": b"~7110001+"}, {b"\r\n": b"\n"}])
def test_a_whole_gsi_record_is_kept_whatever_surrounds_it(damage):
    line = PoorLine("gsi")
    line.damage = dict(damage)
    line.simulator.press_record("A")
    assert line.record().name == "A"


def test_a_gsi_record_with_only_a_horizontal_distance_is_not_taken_for_angles_alone():
    line = PoorLine("gsi")
    line.damage = {b" 31..": b" 32.."}
    line.simulator.press_record("A")
    with pytest.raises(InstrumentError, match="slope distance"):
        line.record()


@pytest.mark.parametrize("is_first_shot", [True, False])
@pytest.mark.parametrize("damage", [{b",-30,": b",30,"}, {b"B 0,": b"B 1,"}])
def test_a_sokkias_settings_are_believed_only_when_heard_twice(damage, is_first_shot):
    line = PoorLine("sokkia", prism_constant=-0.030)
    if not is_first_shot:
        line.shoot()
    line.damage = dict(damage)
    reading = line.shoot()
    assert (reading.prism_constant, reading.slope_distance) == (-0.030, pytest.approx(9.97))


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


def test_a_gsi_instrument_that_refuses_our_acknowledgements_still_hands_over_its_record():
    line = PoorLine("gsi")
    line.station.identify()
    line.simulator.press_record("A", times=3)
    assert line.record().slope_distance == pytest.approx(10)
    line.aim(20, 30)
    assert line.shoot().slope_distance == pytest.approx(30)
