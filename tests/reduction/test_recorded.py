"""A file's own coordinates against what its readings give, which is 20 m due east of S."""

import pytest

from tests.helpers import import_text
from tests.reduction.booking import place_of


def gsi(name, **words):
    """One GSI-16 line, from millimetres and hundred-thousandths of a gon."""
    parts = (
        f"{key[1:]}...{2 if key in ('w21', 'w22') else 0}{value:+017d}"
        for key, value in words.items()
    )
    return f"*110001+{name:0>16} {' '.join(parts)} \n"


def survey(name, station=(100_000, 200_000, 50_000), **recorded):
    east, north, height = station
    setup = gsi("S", w84=east, w85=north, w86=height, w88=1500)
    return setup + gsi(name, w21=10_000_000, w22=10_000_000, w31=20_000, w87=1500, **recorded)


@pytest.mark.parametrize(("north_mm", "north"), [(2, 200), (-2, 200), (5, 200.005), (-5, 199.995)])
def test_a_recorded_point_stands_if_the_readings_miss_it_by_over_3_mm(job, north_mm, north):
    import_text(job, survey("P", w81=120_000, w82=200_000 + north_mm, w83=50_000), "day.gsi")
    assert place_of(job, "P") == pytest.approx((120, north, 50), abs=1e-4)
    assert [sight.use for sight in job.results.sights.values()] == ["new"]


def test_a_station_that_a_file_states_again_serves_the_sights_that_follow(job):
    import_text(job, survey("P") + survey("Q", (99_900, 199_700, 49_500)), "day.gsi")
    assert place_of(job, "P") == pytest.approx((120, 200, 50), abs=1e-4)
    assert place_of(job, "Q") == pytest.approx((119.9, 199.7, 49.5), abs=1e-4)
