"""The limits of the tests, against scipy."""

import numpy as np
import pytest
from scipy import stats

from fieldlog.adjustment.diagnostics import critical_values


@pytest.mark.parametrize("freedom", [1, 2, 14, 500, 80_000])
def test_limits_agree_with_scipy(freedom):
    expected = np.sqrt(stats.chi2.ppf([0.025, 0.975], freedom) / freedom)
    assert critical_values.global_test(1, freedom)[:2] == pytest.approx(expected, rel=1e-5)
    assert critical_values.ellipse_factor(freedom) ** 2 == pytest.approx(
        2 * stats.f.ppf(0.95, 2, freedom)
    )
