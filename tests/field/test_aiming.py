import math

import pytest

from fieldlog.field.aiming import aim_at
from fieldlog.journal.entries import Pole
from tests.helpers import give, oriented


@pytest.mark.parametrize("face", [1, 2])
@pytest.mark.parametrize("is_known", [True, False])
def test_the_circles_are_those_that_the_simulator_reads_on_the_prism(job, face, is_known):
    give(job, "A", "B", *"C" * is_known)
    job.append(Pole(height=1.8, prism="other", prism_constant=0.0))
    tripod = oriented(job)
    if not is_known:
        tripod.sight("C", distance=False)
    target = aim_at(job.results, "C", "detail", face=face)
    true = tripod.sight("C", face).entry
    second = math.radians(1 / 3600)
    assert target.hz == pytest.approx(true.hz, abs=second)
    assert target.zenith == pytest.approx(true.zenith, abs=5 * second)


def test_a_new_name_has_no_circle_readings(job):
    give(job, "A", "B")
    oriented(job)
    target = aim_at(job.results, "C", "detail")
    assert (target.hz, target.zenith) == (None, None)
