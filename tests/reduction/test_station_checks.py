"""A new point's precision in words."""

from fieldlog.reduction.local_adjustment import adjust_observations
from fieldlog.reduction.station_checks import judge_local_adjustment
from tests.adjustment.sites import observe
from tests.by_hand import says
from tests.helpers import give


def test_at_95_per_cent_a_height_is_within_1_96_sigma_and_a_position_within_2_45(job):
    """The sight runs 800 m east and climbs 600 m, and is read to 3" and 2 mm.

    The 3" is 11.6 mm sideways, and 11.7 mm in height with the distance's part.
    """
    give(job, "A")
    sight = observe("A P bsz", {"A": (1000, 2000, 100), "P": (1800, 2000, 700)})
    solution = adjust_observations(sight, [], job.results, (), False)
    verdict = judge_local_adjustment(solution, "P", job.results)
    says(verdict.text, "position within 0.028 m, height within 0.023 m (95%)")
