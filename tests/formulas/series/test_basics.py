"""Returns, descriptions, amounts and the simplest models, against closed forms, NumPy and SciPy."""

import math

import numpy as np
import pytest
from scipy import stats

import riskfuncs
from riskfuncs import InputError, formulas
from riskfuncs.statistics.describe import Moments

RETURNS = np.random.default_rng(1).standard_t(5, 1000) / 100 + 0.001


def test_returns_stand_beside_their_prices():
    column = formulas.RISK_RETURNS(["Close", 100, 110, None, 99, None], "simple")
    assert [row[0] for row in column] == pytest.approx(["", "", 0.1, "", -0.1])
    assert formulas.RISK_RETURNS([1, math.e]) == [[""], [pytest.approx(1)]]


def test_a_negative_rate_has_a_change_but_no_log_return():
    assert formulas.RISK_RETURNS([0.10, -0.05], "change")[1][0] == pytest.approx(-0.15)
    with pytest.raises(InputError, match=r"Row 2 of prices is -0\.05.*change"):
        formulas.RISK_RETURNS([0.10, -0.05])


def test_the_description_is_scipys():
    jb = stats.jarque_bera(RETURNS)
    expected = {
        "n": 1000,
        "skipped": 2,
        "mean": RETURNS.mean(),
        "sd": RETURNS.std(ddof=1),
        "min": RETURNS.min(),
        "max": RETURNS.max(),
        "skewness": stats.skew(RETURNS),
        "kurtosis": stats.kurtosis(RETURNS, fisher=False),
        "jb": jb.statistic,
        "jb_p": jb.pvalue,
    }
    assert dict(formulas.RISK_DESCRIBE(["r", None, *RETURNS, None])) == pytest.approx(
        expected, rel=1e-9, abs=0
    )


def test_jarque_bera_of_the_apgarch_paper():
    assert Moments(1242, 0, 1, 0.1540, 6.1188).jarque_bera == pytest.approx(508.27, abs=0.02)


@pytest.mark.parametrize(
    ("arguments", "lost"),
    [
        ((math.log(1.25), 1000), 200),
        ((math.log(1.25), -1000), 250),
        ((100 * math.log(1.25), 1000, "percent"), 200),
        ((0.04651, 100_000, "simple"), 4651),
        ((0.04651, -100_000, "simple"), 4651),
        ((math.log(4), 1000, "log"), 750),
        ((0.02, 0), 0),
    ],
)
def test_amounts(arguments, lost):
    assert formulas.RISK_AMOUNT(*arguments) == pytest.approx(lost)


def test_a_var_that_is_probably_a_percentage_is_refused():
    with pytest.raises(InputError, match="probably a percentage"):
        formulas.RISK_AMOUNT(2.3, 1000)


def test_variance_covariance():
    distribution = stats.norm(10 * RETURNS.mean(), math.sqrt(10) * RETURNS.std(ddof=1))
    assert formulas.VAR_NORMAL(RETURNS, 0.99, 10) == pytest.approx(-distribution.ppf(0.01))
    assert formulas.VAR_NORMAL(RETURNS, 0.99, 10, "short") == pytest.approx(distribution.ppf(0.99))
    assert formulas.ES_NORMAL(RETURNS, 0.99, 10) == pytest.approx(
        -distribution.expect(ub=distribution.ppf(0.01), conditional=True)
    )
    assert formulas.VAR_NORMAL(RETURNS, options="mean=zero") == pytest.approx(2.326348 * RETURNS.std(ddof=1))


@pytest.mark.parametrize(
    ("n", "confidence", "rule", "rank"),
    [
        (100, 0.95, "rank", 5),
        (250, 0.99, "rank", 3),
        (500, 0.99, "rank", 5),
        (250, 0.99, "inner", 4),
        (1000, 0.99, "inner", 11),
    ],
)
def test_historical_rules(n, confidence, rule, rank):
    assert (
        formulas.VAR_HISTORICAL(RETURNS[:n], confidence, options=f"rule={rule}")
        == -np.sort(RETURNS[:n])[rank - 1]
    )


def test_historical_default_is_percentile_inc_and_its_es_weights_the_boundary():
    worst = np.sort(RETURNS[:250])
    assert formulas.VAR_HISTORICAL(RETURNS[:250]) == pytest.approx(-np.percentile(worst, 1))
    assert formulas.ES_HISTORICAL(RETURNS[:250]) == pytest.approx(-(worst[0] + worst[1] + worst[2] / 2) / 2.5)
    with pytest.raises(InputError, match=r"99 returns cannot hold the 99% quantile.*at least 100"):
        formulas.VAR_HISTORICAL(RETURNS[:99])


def test_resampled_coin_tosses_add_up_to_the_binomial():
    assert formulas.VAR_HISTORICAL([1, -1] * 50, 0.97, 10) == -(2 * stats.binom.ppf(0.03, 10, 0.5) - 10)


@pytest.mark.parametrize(("measure", "function"), [("var", formulas.RISK_VAR), ("es", formulas.RISK_ES)])
def test_the_simulation_error_is_the_spread_over_seeds(measure, function):
    models = [f"historical paths=5000 seed={seed}" for seed in range(200)]
    spread = np.std([function(RETURNS, model, 0.99, 5) for model in models])
    reported = np.mean(
        [formulas.RISK_SIMULATION_SE(RETURNS, model, 0.99, 5, measure=measure) for model in models]
    )
    assert reported == pytest.approx(spread, rel=0.15)
    assert formulas.RISK_SIMULATION_SE(RETURNS, "historical", measure=measure) == 0


def test_the_notebook_interface_gives_the_cells_figures_and_keeps_its_own_copy():
    returns = RETURNS.copy()
    fit = riskfuncs.fit(returns, "apgarch dist=skewt")
    returns[:] = 0
    assert fit.var(0.99) == formulas.VAR_APGARCH(RETURNS)
    assert fit.es(97.5, 2, "short") == formulas.ES_APGARCH(RETURNS, "skewt", 0.975, 2, "short")
    assert fit.summary()["nu"] == formulas.RISK_FIT(RETURNS, "apgarch", "nu")
    assert fit.path("residual") * fit.path("sigma") + fit.summary()["mu"] == pytest.approx(RETURNS)
