"""The site and the air that an azimuth starts with, and the chart of its sky.

In UTM zone 34, latitude 45° on the central meridian, 21° east, is E 500 000, N 4 982 950.4.
"""

import math
from datetime import timedelta

import pytest
from pyproj import CRS

from fieldlog.job.job import Job
from fieldlog.journal.entries import Control, Settings, Weather
from fieldlog.routines.azimuth import compute
from fieldlog.routines.azimuth.sky_chart import sky_chart
from fieldlog.sky.types import Site
from tests.by_hand import dms
from tests.helpers import MORNING
from tests.sky.observer import SARAJEVO, utc

SUN_SHOT = {"station": "S", "mark": "M", "method": "hour-angle", "body": "Sun"}


@pytest.fixture
def utm():
    with Job.in_memory(Settings(name="UTM", crs=CRS("EPSG:32634").to_wkt())) as job:
        yield job


def test_a_typed_site_has_the_grids_convergence(utm):
    # Two degrees east of the central meridian, it is 2° sin 45°, and 1" more.
    where = compute.typed_site(utm.results, dms(45), dms(23))
    assert where.convergence == pytest.approx(dms(1, 24, 52), abs=dms(0, 0, 1))


def test_the_marks_place_stands_in_for_the_stations_until_that_is_known(utm):
    utm.append(Control(name="M", east=500_700.0, north=4_983_500.0))
    nearby = compute.observer_site(utm.results, "S", "M")
    assert nearby.sigma == 1000
    task = utm.append(compute.meridian_entry(utm.results, MORNING, nearby, **SUN_SHOT))
    utm.append(Control(name="S", east=500_000.0, north=4_982_950.4))
    utm.append_all(compute.better_sites(utm.results))
    entry = utm.results.tasks[task.id].entry
    assert (entry.latitude, entry.longitude) == pytest.approx((dms(45), dms(21)), abs=1e-8)
    assert entry.position_sigma == 100


@pytest.mark.parametrize(("hours", "temperature"), [(11, 27), (13, 10), (-13, 10)])
def test_the_weather_counts_within_twelve_hours_of_its_note(job, hours, temperature):
    job.clock = lambda: MORNING
    job.append(Weather(temperature=27.0, pressure=950.0))
    now, where = MORNING + timedelta(hours=hours), compute.ObserverSite(SARAJEVO)
    assert compute.meridian_entry(job.results, now, where, **SUN_SHOT).temperature == temperature


def test_a_star_is_charted_at_its_zenith_distance_from_the_middle():
    # JPL gives Polaris the azimuth 358.7095° and the altitude 55.2314°.
    chart = sky_chart(Site(dms(55.59), dms(94.96)), utc("1982-03-25T15:23:38"), "Polaris")
    place = chart.marks[0].position
    assert math.hypot(place.east, place.north) == pytest.approx(34.77, abs=0.03)
    assert place.east == pytest.approx(-0.783, abs=0.003)
