"""Where a grid holds, and the scale and longitudes that it gives there."""

from math import degrees, radians

import pytest

from fieldlog.geodesy.grid import grid_for
from fieldlog.geodesy.polar import Position
from fieldlog.geodesy.scale_model import ScaleModel


@pytest.mark.parametrize(
    ("code", "inside", "outside"),
    [
        # UTM zone 34 N is for 18 to 24 degrees east, from the equator to 84 north.
        (32634, (45, 17.6), (45, 17.4)),
        (32634, (45, 24.4), (45, 24.6)),
        (32634, (-0.4, 21), (-0.6, 21)),
        (32634, (84.4, 21), (84.6, 21)),
        (32660, (45, 173.6), (45, 173.4)),  # Zone 60 begins at 174.
        # Fiji's grid lies across the 180th meridian, and ends at 178.15 west.
        (3460, (-17, -177.8), (-17, -177.5)),
    ],
)
def test_a_grid_may_be_used_half_a_degree_beyond_its_area(code, inside, outside):
    grid = grid_for(f"EPSG:{code}")
    assert grid.warnings_at(grid.from_geographic(*map(radians, inside))) == []
    assert "outside the area" in grid.warnings_at(grid.from_geographic(*map(radians, outside)))[0]


def test_a_custom_grid_is_doubted_where_its_scale_is_over_one_per_cent_small():
    assert grid_for("+proj=tmerc +lon_0=21 +k=0.98 +ellps=GRS80").warnings_at(Position(0, 5e6))


def test_a_grid_counted_from_paris_gives_longitudes_from_greenwich():
    origin = grid_for("EPSG:27572").to_geographic(Position(600_000, 2_200_000))
    assert degrees(origin.longitude) == pytest.approx(2.33722917)


def test_about_the_south_pole_east_and_north_are_told_by_their_names():
    # On UPS South, 90 degrees east runs along the east axis, and a degree is 111 km.
    place = grid_for("EPSG:32761").from_geographic(radians(-89), radians(90))
    assert place == pytest.approx((2_111_000, 2_000_000), abs=100)


def test_a_shift_to_wgs84_that_a_custom_grid_states_is_applied():
    # At 0, 0 on the globe, the Y axis points east, and a degree is 111,319.5 m.
    grid = grid_for("+proj=tmerc +ellps=WGS84 +towgs84=0,100,0")
    assert degrees(grid.to_wgs84(Position(0, 0)).longitude) == pytest.approx(100 / 111_319.5)


def test_the_scale_is_interpolated_northward_too():
    # On a sphere, Mercator's scale is cosh(north / R): here cosh(0.5001) = 1.12767808.
    model = ScaleModel(grid_for("+proj=merc +R=6000000"))
    assert model.scale(Position(250, 3_000_600), 0) == pytest.approx(1.12767808, abs=2e-8)


def test_a_grid_that_counts_westward_has_a_unit_too():
    assert grid_for("EPSG:2053").unit == "m"
