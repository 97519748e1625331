"""What goes into a sight beside the instrument's reading."""

from datetime import timedelta

import pytest

from drivers import Reading
from fieldlog.field.booking import sight_of
from fieldlog.field.raw_reading import RawReading, Target
from fieldlog.journal.entries import Weather
from tests.helpers import MORNING


@pytest.mark.parametrize(("hours", "ppm"), [(11, 35), (13, 0), (-13, 0)])
def test_the_airs_ppm_is_in_force_within_twelve_hours_of_its_note(job, hours, ppm):
    job.clock = lambda: MORNING
    job.append(Weather(ppm=35, instrument_ppm=0))
    raw = RawReading(Reading(hz=1.0, zenith=1.5, slope_distance=200.0), "manual")
    now = MORNING + timedelta(hours=hours)
    assert sight_of(Target("1", "detail"), raw, job.results, now).ppm == ppm
