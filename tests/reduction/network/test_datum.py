"""Where a network lies once it is set free of its control."""

import pytest

from fieldlog.adjustment.engine import adjust
from fieldlog.journal.entries import Control
from fieldlog.reduction.network.datum import freed
from fieldlog.reduction.network.whole import whole_network
from tests.helpers import give
from tests.reduction.booking import Station, site

SITE = site(A=(1000, 2000, 50), B=(1000, 2100, 53), C=(1090, 2050, 49), P=(940, 2030, 47))


def test_the_control_alone_shares_its_disagreement(job):
    # C is given 0.030 too high, so the best fit to the three lifts everything by 0.010.
    give(job, "A", "B", truth=SITE)
    job.append(Control(name="C", east=1090.0, north=2050.0, height=49.030))
    station = Station(job, "A", SITE, backsight="B")
    for name in "BCP":
        station.book(name)
    points = adjust(freed(whole_network(job.results))).points
    assert (points["A"].height, points["P"].height) == pytest.approx((50.010, 47.010), abs=1e-4)
