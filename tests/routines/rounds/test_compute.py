"""Two sets on three targets, worked by hand as in ISO 17123-3."""

import math

import pytest

from fieldlog.journal.entries import Rounds, Setup, Sight
from fieldlog.routines.rounds.compute import summarise_rounds
from tests.reduction.booking import SECOND

# Degrees: the direction, and the zenith angle.
TARGETS = {"A": (350, 90), "B": (40, 30), "C": (130, 95)}
COLLIMATION, INDEX_ERROR = 8 * SECOND, -5 * SECOND


def summary(job, turned=0.0, tilted=0.0):
    """In the second set, B is read so many seconds off in both faces."""
    setup = job.append(Setup(station="S")).id
    rounds = Rounds(station="S", targets=tuple(TARGETS), sets=2, ranged=False, limit=10 * SECOND)
    for number in (1, 2):
        for name, angles in TARGETS.items():
            hz, zenith = map(math.radians, angles)
            hz += (number - 1) * math.pi / 2
            if (number, name) == (2, "B"):
                hz, zenith = hz + turned * SECOND, zenith + tilted * SECOND
            aside = COLLIMATION / math.sin(zenith)
            for across, up in ((hz + aside, zenith), (hz + math.pi - aside, math.tau - zenith)):
                read = {"hz": across % math.tau, "zenith": up + INDEX_ERROR}
                job.append(Sight(setup=setup, target=name, set=number, **read))
    return summarise_rounds(rounds, list(job.results.sights.values()))


def test_the_means_are_free_of_the_instruments_errors_and_give_them(job):
    means = summary(job, turned=6, tilted=-4)
    assert [math.degrees(target.angle) for target in means.targets[1:]] == pytest.approx(
        [50 + 3 / 3600, 140], abs=1e-7
    )
    assert math.degrees(means.targets[1].zenith) == pytest.approx(30 - 2 / 3600, abs=1e-7)
    assert (means.collimation, means.index_error) == pytest.approx(
        (COLLIMATION, INDEX_ERROR), abs=0.01 * SECOND
    )
    assert means.outlier is None


def test_the_standard_deviations_are_of_one_set(job):
    means = summary(job, turned=6, tilted=-4)
    # In each set the directions' residuals are 1, 2 and 1, and there are 1 x 2 to spare.
    assert means.direction_sigma / SECOND == pytest.approx(math.sqrt(12 / 2))
    # The zenith angles' are 0, 2 and 0, and there are 1 x 3 to spare.
    assert means.zenith_sigma / SECOND == pytest.approx(math.sqrt(8 / 3))


@pytest.mark.parametrize(
    ("error", "circle", "residual", "limit"),
    [
        ({"turned": 36, "tilted": 32}, "direction", 12, 10),
        ({"turned": 33, "tilted": 40}, "zenith angle", 20, 15),
    ],
)
def test_the_outlier_is_the_furthest_beyond_its_own_limit(job, error, circle, residual, limit):
    outlier = summary(job, **error).outlier
    assert (outlier.target, outlier.circle) == ("B", circle)
    assert (abs(outlier.residual), outlier.limit) == pytest.approx(
        (residual * SECOND, limit * SECOND)
    )
