"""A damaged or late answer about anything must not change what a shot means."""

import pytest

from drivers import InstrumentError
from tests.drivers.poor_line import PoorLine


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


def test_a_gsi_instrument_that_refuses_our_acknowledgements_still_hands_over_its_record():
    line = PoorLine("gsi")
    line.station.identify()
    line.simulator.press_record("A", times=3)
    assert line.record().slope_distance == pytest.approx(10)
    line.aim(20, 30)
    assert line.shoot().slope_distance == pytest.approx(30)
