"""A network on a station that was put at 0, 0, 0."""

import pytest

from fieldlog.job import corrections
from fieldlog.reduction.network.observations import network_of
from tests.by_hand import dms
from tests.helpers import import_text

BOOK = "station,target,hz,zenith,slope_distance\nS,B,20,90,100\nS,P,50,90,40\n"


def test_sights_chosen_without_their_backsight_keep_the_bearing_that_it_gave(job):
    """The circle reads 20° on B, whose bearing is 90°. So 50° on P is the bearing 120°."""
    import_text(job, BOOK, angles="deg")
    (setup,) = job.results.setups.values()
    stated = {"orientation": "bearing", "backsight": "B", "bearing": dms(90)}
    job.append_all(corrections.correct([setup.record], stated, "from the map"))
    network = network_of(job.results, job.results.live_sights()[1:])
    (held,) = (o for o in network.observations if o.kind == "bearing")
    assert (held.target, held.value) == ("P", pytest.approx(dms(120)))
