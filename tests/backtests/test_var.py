import itertools
import math

import numpy as np
import pytest
from scipy import optimize, stats

from riskfuncs import FitError, InputError, cache
from riskfuncs.backtests import var as battery
from riskfuncs.backtests.histories import Histories
from riskfuncs.formulas import CHRISTOFFERSEN, VAR_BACKTEST
from tests.backtests.records import by_test, record, true_garch
from tests.needs import shared_file


def matlabs_example():
    """57 exceptions in 1043 days, the first on day 58, with transitions 932, 53, 53 and 4."""
    apart = 58 + 15 * np.arange(53)
    return record(1043, [*apart, *(apart[:4] + 1)])


def test_matlabs_published_figures():
    table = by_test(VAR_BACKTEST(*matlabs_example(), 0.95))
    published = {
        "pof": (0.46147, 0.49694),
        "tuff": (1.7354, 0.18773),
        "cci": (0.25866, 0.61104),
        "cc": (0.72013, 0.69763),
    }
    for test, figures in published.items():
        assert (table[test]["stat"], table[test]["p"]) == pytest.approx(figures, rel=5e-5)
    assert (table["tl"]["stat"], table["tl"]["verdict"]) == (pytest.approx(0.77913, abs=1e-5), "green")
    assert table["tl"]["p"] == pytest.approx(stats.binom.sf(56, 1043, 0.05))
    z = (57 - 52.15) / math.sqrt(52.15 * 0.95)
    assert (table["binomial"]["stat"], table["binomial"]["p"]) == pytest.approx((z, 2 * stats.norm.sf(z)))


def test_christoffersen_gives_matlabs_figures():
    table = dict(CHRISTOFFERSEN(*matlabs_example(), 0.95, "table"))
    found = [table[key] for key in ("lr", "p", "ind_lr", "ind_p")]
    assert found == pytest.approx([0.72013, 0.69763, 0.25866, 0.61104], rel=5e-5)
    assert CHRISTOFFERSEN(*matlabs_example(), 0.95) == table["p"]
    assert list(table)[-4:] == ["decision", "exact_decision", "ind_decision", "ind_exact_decision"]


def test_times_between_failures_sum_geometric_likelihood_ratios():
    durations = np.array([10, 1, 1, 88, 1, 99])
    tbfi = 2 * np.sum(stats.geom.logpmf(durations, 1 / durations) - stats.geom.logpmf(durations, 0.01))
    tbf = tbfi + 2 * (stats.binom.logpmf(6, 250, 6 / 250) - stats.binom.logpmf(6, 250, 0.01))
    table = by_test(VAR_BACKTEST(*record(250, durations.cumsum())))
    assert (table["tbfi"]["stat"], table["tbfi"]["p"]) == pytest.approx((tbfi, stats.chi2.sf(tbfi, 6)))
    assert (table["tbf"]["stat"], table["tbf"]["p"]) == pytest.approx((tbf, stats.chi2.sf(tbf, 7)))


def test_duration_test_on_a_worked_example():
    given = (*record(250, [10, 11, 12, 100, 101, 200]), 0.99)
    found = [VAR_BACKTEST(*given, f"duration.{key}") for key in ("shape", "stat", "p")]
    assert found == pytest.approx([0.50822, 4.38054, 0.036352], rel=2e-5)


@pytest.mark.parametrize("hits", [[1, 5, 90, 250], [3, 4], [100, 149, 199, 249], [60, 120, 181, 240]])
def test_duration_test_agrees_with_a_plain_censored_fit(hits):
    uncensored = np.diff(hits)
    censored = [wait for wait in (hits[0] * (hits[0] > 1), 250 - hits[-1]) if wait]

    def best_log_likelihood(shape):
        def cost(log_scale):
            distribution = stats.weibull_min(shape, scale=math.exp(log_scale))
            return -distribution.logpdf(uncensored).sum() - distribution.logsf(censored).sum()

        longest = math.log(max([*uncensored, *censored]))
        bounds = (longest - 5 / shape, longest + 5 / shape)
        return -optimize.minimize_scalar(cost, bounds=bounds, options={"xatol": 1e-9}).fun

    shape, ratio = (VAR_BACKTEST(*record(250, hits), 0.99, f"duration.{key}") for key in ("shape", "stat"))
    maximum = best_log_likelihood(shape)
    assert ratio == pytest.approx(2 * (maximum - best_log_likelihood(1.0)), abs=1e-6)
    assert maximum > max(best_log_likelihood(0.99 * shape), best_log_likelihood(1.01 * shape))


def test_dynamic_quantile_gives_archmodels_figure():
    returns = np.loadtxt(shared_file("data/bench_dem2gbp_returns.csv"), delimiter=",", skiprows=1, usecols=1)
    mu, omega, alpha, beta = -0.00616637, 0.0107606, 0.153411, 0.805875
    variance = [returns.var(ddof=1)]
    for value in returns[:-1]:
        variance.append(omega + alpha * (value - mu) ** 2 + beta * variance[-1])
    var = -mu - np.sqrt(variance) * stats.norm.ppf(0.01)
    assert np.sum(returns < -var) == 42
    assert VAR_BACKTEST(returns, var, 0.99, "dq.stat") == pytest.approx(52.4606, abs=2e-4)
    assert VAR_BACKTEST(returns, var, 0.99, "dq.p") == pytest.approx(2.38915e-11, rel=2e-4, abs=0)


@pytest.mark.parametrize("moving", [True, False])
@pytest.mark.parametrize("hits", [[], [1], [60], [1, 2, 30, 59, 60], range(1, 61)])
def test_dynamic_quantile_agrees_with_least_squares(hits, moving):
    returns, var = record(60, hits)
    var = var + moving * np.random.default_rng(2).uniform(-0.005, 0.005, 60)
    hit = (returns < -var) - 0.05
    regressors = np.column_stack([np.ones(59), hit[:-1], var[1:]])
    coefficients, _, rank, _ = np.linalg.lstsq(regressors, hit[1:], rcond=1e-10)
    statistic = np.sum((regressors @ coefficients) ** 2) / (0.05 * 0.95)
    assert VAR_BACKTEST(returns, var, 0.95, "dq.stat") == pytest.approx(statistic)
    assert VAR_BACKTEST(returns, var, 0.95, "dq") == pytest.approx(stats.chi2.sf(statistic, rank))


def test_without_exceptions():
    given = record(250, [])
    table = by_test(VAR_BACKTEST(*given))
    assert (table["cci"]["stat"], table["cci"]["exact_p"], table["tl"]["verdict"]) == (0, 1, "green")
    assert table["cc"]["stat"] == pytest.approx(5.02517, abs=1e-5)
    for test in ("tuff", "tbf", "tbfi", "duration"):
        assert set(table[test].values()) == {""}
        with pytest.raises(FitError, match="needs at least"):
            VAR_BACKTEST(*given, 0.99, f"{test}.p")


@pytest.mark.parametrize("days", [250, 100_000])
def test_with_nothing_but_exceptions(days):
    table = by_test(VAR_BACKTEST(*record(days, range(1, days + 1))))
    assert table["pof"]["stat"] == pytest.approx(-2 * days * math.log(0.01))
    assert (table["cci"]["stat"], table["tl"]["verdict"], table["duration"]["stat"]) == (0, "red", "")
    for test in ("binomial", "pof", "tuff", "cc", "tbf", "tbfi", "dq"):
        assert table[test]["verdict"] == table[test]["exact_verdict"] == "reject"


def test_on_100000_days_exact_and_chi_square_p_values_meet():
    returns, var, *_ = true_garch(np.random.default_rng(3), 100_000, 0.01)
    table = by_test(VAR_BACKTEST(returns, var))
    for test in ("binomial", "pof", "cc", "dq"):  # cci rests on some ten repeats, and is still coarse
        assert table[test]["exact_p"] == pytest.approx(table[test]["p"], abs=0.1)
    assert all(0 < row["exact_p"] <= 1 for row in table.values())


@pytest.mark.parametrize("test", ["tuff", "cci", "cc", "tbf", "tbfi", "duration", "dq"])
def test_monte_carlo_p_agrees_with_counting_every_history(test):
    days, tail, var = 9, 0.25, np.linspace(0.01, 0.02, 9)
    observed = np.array([0, 0, 1, 1, 1, 0, 0, 0, 1], dtype=bool)
    result = battery.var_test(test, observed, var, tail)
    chances, extreme = [], []
    for hits in map(np.array, itertools.product([False, True], repeat=days)):
        other = battery.var_test(test, hits, var, tail)
        if hasattr(other, "p") and (test not in ("cci", "duration") or hits.sum() == observed.sum()):
            chances.append(tail ** hits.sum() * (1 - tail) ** (days - hits.sum()))
            extreme.append(other.p() <= result.p() + 1e-9)
    assert result.exact_p() == pytest.approx(np.average(extreme, weights=chances), abs=0.015)


def test_shuffled_histories_take_every_choice_of_days_equally_often():
    days = Histories.shuffled(np.random.default_rng(4), 20_000, 6, 3).day.reshape(-1, 3)
    choices, counts = np.unique(days, axis=0, return_counts=True)
    assert choices.tolist() == [list(each) for each in itertools.combinations(range(6), 3)]
    assert stats.chisquare(counts).pvalue > 0.01


def test_clustered_exceptions_at_the_right_rate_are_caught():
    table = by_test(VAR_BACKTEST(*record(1000, [*range(300, 305), *range(700, 705)])))
    assert (table["pof"]["exact_verdict"], table["pof"]["exact_decision"]) == ("accept", "not rejected")
    assert (table["cc"]["decision"], table["tl"]["decision"]) == ("rejected", "green")
    assert {table[test]["exact_verdict"] for test in ("cci", "cc", "tbfi", "duration", "dq")} == {"reject"}


def test_simulation_is_seeded():
    first = VAR_BACKTEST(*matlabs_example(), 0.95)
    cache.clear()
    assert VAR_BACKTEST(*matlabs_example(), 0.95) == first


def test_nothing_is_simulated_unless_asked_for(monkeypatch):
    monkeypatch.setattr(battery, "monte_carlo_p", lambda *_: pytest.fail("simulated"))
    given = record(300, [7, 90, 91])
    assert CHRISTOFFERSEN(*given) == VAR_BACKTEST(*given, 0.99, "cc.p") == VAR_BACKTEST(*given, 0.99, "CC")


def test_a_simulation_past_the_limit_is_declined():
    hits = np.random.default_rng(5).choice(200_000, 80_000, replace=False) + 1
    with pytest.raises(FitError, match="too many to simulate"):
        VAR_BACKTEST(*record(200_000, hits), 0.6, "cc.exact_p")


def test_an_unknown_key_gets_the_nearest():
    with pytest.raises(InputError, match=r"Did you mean pof\.stat"):
        VAR_BACKTEST(*record(10, []), 0.99, "pof.stats")
