import pytest

from fieldlog.errors import InputError
from fieldlog.field.staff import typed_staff
from fieldlog.geodesy.units import Units
from fieldlog.journal.entries import LevelLimits


def typed(*wires, **options):
    return typed_staff(Units(), LevelLimits(), *wires, **options)


def test_three_wires_give_their_mean_and_a_hundred_times_their_interval():
    raw = typed("1.500", "1.652", "1.349")
    assert (raw.reading, raw.distance) == pytest.approx((1.500333, 30.3), abs=1e-6)


def test_an_inverted_staff_reads_negative_and_its_wires_change_places():
    raw = typed("1.500", "1.349", "1.652", inverted=True)
    assert (raw.reading, raw.distance) == pytest.approx((-1.500333, 30.3), abs=1e-6)


@pytest.mark.parametrize(
    ("wires", "words"),
    [
        (("15.00",), "off a staff"),
        (("1.5", "1.6"), "One stadia wire is missing"),
        (("1.5", "1.4", "1.6"), "out of order"),
        (("1.5", "1.6", "1.35"), "differ by 0.050"),
        (("1.5", "", "", "1500"), "cannot be 1500 long"),
    ],
)
def test_refusals(wires, words):
    with pytest.raises(InputError, match=words):
        typed(*wires)
