import math

import pytest

from fieldlog.errors import InputError, UnitNeededError
from fieldlog.geodesy.angles import ARCSECOND
from fieldlog.geodesy.units import UNKNOWN, Units, millimetres


def test_values_are_shown_and_typed_in_the_jobs_units():
    units = Units("gon", "usft")
    assert units.angle(math.pi / 2) == "100.0000g"
    assert units.with_unit(1200) == "3937.000 usft"
    assert units.parse_angle("100") == pytest.approx(math.pi / 2)
    assert units.parse_length("3937") == pytest.approx(1200)


def test_until_a_unit_is_chosen_angles_show_as_dms_and_bare_ones_are_refused():
    assert Units().angle(math.pi) == "180°00'00\""
    with pytest.raises(UnitNeededError):
        Units().parse_angle("180")


def test_unknown_is_never_shown_as_zero():
    units = Units()
    shows = (units.angle, units.small_angle, units.difference, units.with_unit, millimetres)
    assert {show(None) for show in shows} == {UNKNOWN}


def test_y_is_east_and_x_is_north():
    assert Units(axes="YX").place(1, 2, None) == f"Y 1.000  X 2.000  H {UNKNOWN}"


def test_differences_are_signed_and_in_a_unit_of_their_size():
    assert Units().difference(0.004) == "+0.004"
    assert Units().small_angle(-12 * ARCSECOND) == '-12"'
    assert Units("gon").small_angle(3.24 * ARCSECOND) == "+1.0 mgon"
    assert Units().small_angle(math.radians(1)) == "+1°00'00\""


def test_prism_constants_are_shown_in_millimetres():
    assert [millimetres(value) for value in (-0.03, -0.0344, -0.0)] == ["-30", "-34.4", "0"]


def test_in_feet_a_comma_that_could_part_thousands_is_refused():
    assert Units(lengths="m").parse_length("1,300") == 1.3
    with pytest.raises(InputError, match="thousands"):
        Units(lengths="usft").parse_length("1,300")
