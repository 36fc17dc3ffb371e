import numpy as np
import pytest
from scipy import stats

from riskfuncs import InputError
from riskfuncs.formulas import RISK_BLOCK_MAXIMA, RISK_FIT, RISK_MEAN_EXCESS, RISK_QQ

RETURNS = 0.01 * np.random.default_rng(1).standard_t(4, 3005)


def test_block_maxima_stand_beside_their_days_and_skip_blanks():
    returns = ["return", 0.01, -0.02, None, 0.005, 0.03, 0.02, 0.04, -0.09]
    assert [cell for [cell] in RISK_BLOCK_MAXIMA(returns, 3)] == ["", "", 0.02, "", "", "", -0.02, "", ""]
    assert [row for row in RISK_BLOCK_MAXIMA(returns, 3, "short") if row != [""]] == [[0.01], [0.04]]


def test_block_maxima_are_what_the_gev_model_fits():
    maxima = RISK_BLOCK_MAXIMA(RETURNS)
    assert RISK_FIT(maxima, "gev block=1", "xi", "short") == RISK_FIT(RETURNS, "gev", "xi")


def test_qq_points_keep_the_extremes_and_lie_on_the_samples_quantiles():
    normal, seen, shares = np.transpose(RISK_QQ(RETURNS))
    assert len(seen) == 200 and (np.diff(shares) > 0).all()
    ordered = np.sort(RETURNS)
    assert seen[:8].tolist() == ordered[:8].tolist() and seen[-8:].tolist() == ordered[-8:].tolist()
    assert seen == pytest.approx(np.quantile(RETURNS, shares, method="hazen"))
    assert normal == pytest.approx(stats.norm.ppf(shares, RETURNS.mean(), RETURNS.std(ddof=1)))


def test_a_short_series_repeats_its_last_qq_point():
    assert [row[1:] for row in RISK_QQ([3, -1], 3)] == [[-1, 0.25], [3, 0.75], [3, 0.75]]


def test_the_mean_excess_of_a_pareto_distribution_is_its_straight_line():
    losses = stats.genpareto.rvs(0.2, size=20_000, random_state=2)
    thresholds, means, errors, counts = np.transpose(RISK_MEAN_EXCESS(losses - 1, 20, "short"))
    assert (np.abs(means - (1 + 0.2 * (thresholds + 1)) / 0.8) < 3 * errors)[:10].all()
    assert (counts[0], counts[-1]) == (10_000, 10)


@pytest.mark.parametrize("function", [RISK_BLOCK_MAXIMA, RISK_MEAN_EXCESS])
def test_too_few_rows_are_refused(function):
    with pytest.raises(InputError, match="Too few rows"):
        function(RETURNS[:19])
