from math import degrees, radians

import pytest

from fieldlog.errors import InputError
from fieldlog.geodesy.angles import ARCSECOND, parse_angle
from fieldlog.geodesy.grid import Grid, grid_for
from fieldlog.geodesy.polar import Position

STATION = Position(7_610_473.45, 4_921_022.27)
ZONE_7 = "+proj=tmerc +lon_0=21 +k=0.9999 +x_0=7500000 +ellps=bessel"


@pytest.mark.parametrize(
    "text", ["EPSG:6316", "3909", ZONE_7, ZONE_7 + " +towgs84=577,90,463", "EPSG:6316+5773"]
)
def test_milosevics_station_whatever_the_axis_order(text):
    grid = Grid(Grid(text).wkt)
    here = grid.to_geographic(STATION)
    published = parse_angle("44 25 30.9408"), parse_angle("22 23 15.4288")
    assert here == pytest.approx(published, abs=0.0002 * ARCSECOND)
    assert grid.from_geographic(*here) == pytest.approx(STATION, abs=1e-5)
    assert grid.convergence(STATION) == pytest.approx(parse_angle("0 58 17.044"), abs=1e-8)
    azimuth, _ = grid.geodesic(here, (parse_angle("55 44 45"), parse_angle("37 13 30")))
    assert azimuth == pytest.approx(parse_angle("34 36 46.4"), abs=0.1 * ARCSECOND)
    assert grid.warnings_at(STATION) == []


@pytest.mark.parametrize(
    ("code", "latitude", "longitude", "east", "north"),
    [
        # The examples of EPSG's guidance note 7-2: US feet, and Krovak counted from Ferro.
        (32040, 28.5, -96, 2963503.91 * 1200 / 3937, 254759.80 * 1200 / 3937),
        (2065, 50 + 12 / 60 + 32.442 / 3600, 16 + 50 / 60 + 59.179 / 3600, -568991.0, -1050538.63),
        # Origins, by definition: grads from Paris, and the south pole with north as first axis.
        (27572, 46.8, 2.33722917, 600_000, 2_200_000),
        (32761, -90, 0, 2_000_000, 2_000_000),
    ],
)
def test_units_directions_and_prime_meridians(code, latitude, longitude, east, north):
    grid = grid_for(f"EPSG:{code}")
    found = grid.from_geographic(radians(latitude), radians(longitude))
    assert found == pytest.approx((east, north), abs=0.03)
    assert degrees(grid.to_geographic(found).latitude) == pytest.approx(latitude)


def test_a_westing_and_southing_grid_still_has_north_up():
    grid = grid_for("EPSG:2053")
    place = grid.from_geographic(radians(-26), radians(29.5))
    assert place.east > 0 > place.north
    assert degrees(grid.convergence(place)) == pytest.approx(-0.2192, abs=1e-4)
    assert "negative" in grid.warnings_at(Position(-place.east, -place.north))[0]


def test_the_unit_is_told():
    assert [grid_for(code).unit for code in ("32634", "2222", "2263")] == ["m", "ft", "usft"]


@pytest.mark.parametrize("text", ["EPSG:4326", "EPSG:4978", "EPSG:999999", "utm", "", "+proj=no"])
def test_what_is_not_a_grid_is_refused(text):
    with pytest.raises(InputError, match="projected"):
        Grid(text)


def test_a_grid_that_does_not_suit_the_place_warns():
    assert "swapped" in grid_for("EPSG:6316").warnings_at(Position(*reversed(STATION)))[0]
    assert "zone" in grid_for("EPSG:32634").warnings_at(Position(1000, 1000))[0]
    assert "not conformal" in grid_for("EPSG:3857").warnings_at(Position(2e6, 5e6))[0]


def test_a_shift_to_wgs84_says_when_it_is_rough():
    exact = grid_for("EPSG:32634").to_wgs84(Position(500_000, 0))
    assert exact == pytest.approx((0, radians(21), False))
    assert grid_for(ZONE_7).to_wgs84(STATION).approximate
