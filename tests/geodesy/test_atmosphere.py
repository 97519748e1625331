import pytest

from fieldlog.errors import InputError
from fieldlog.geodesy.atmosphere import Carrier, atmospheric_ppm, vapour_pressure


def test_geoscience_australias_worked_distance():
    ppm = atmospheric_ppm(6.8, 960.8, 58.6, Carrier(0.850, 281.783))
    assert vapour_pressure(6.8, 58.6) == pytest.approx(5.79, abs=0.005)
    assert 1117.8517 * (1 + ppm * 1e-6) == pytest.approx(1117.8624, abs=0.00005)


@pytest.mark.parametrize(("air", "ppm"), [((12, 1013.25, 60), 0), ((30, 950, None), 34.47)])
def test_agrees_with_leicas_formula(air, ppm):
    assert atmospheric_ppm(*air) == pytest.approx(ppm, abs=0.02)


@pytest.mark.parametrize(
    ("air", "word"),
    [((86, 1000, 50), "temperature"), ((20, 29.92, 50), "hPa"), ((20, 1000, 150), "humidity")],
)
def test_other_units_are_refused(air, word):
    with pytest.raises(InputError, match=word):
        atmospheric_ppm(*air)
