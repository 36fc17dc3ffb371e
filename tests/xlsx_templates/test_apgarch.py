import json
import math
from datetime import date

import numpy as np
import pytest
from scipy import stats

from riskfuncs import InputError
from riskfuncs.prices import ReadOptions, read_series
from tests.needs import shared_file
from tests.xlsx_templates.workbooks import assert_same_results, built, recalculated, sample, set_inputs

CRISIS, NORMAL = (date(1998, 9, 1), date(2003, 8, 29)), (date(2003, 9, 1), date(2008, 8, 29))
DISTRIBUTIONS = ("normal", "t", "ged", "skewt")


@pytest.fixture(scope="module")
def ise():
    return read_series(shared_file("data/ise100.csv"), ReadOptions()).between("1998-01-01", "2008-12-31")


@pytest.fixture(scope="module")
def book(ise):
    return built("apgarch", [ise], periods=(NORMAL, CRISIS), value=100_000)


@pytest.fixture(scope="module")
def reference():
    """Fits to the same data by a separate implementation."""
    fits = json.loads(shared_file("reference/apgarch_ise100.json").read_text(encoding="utf-8"))
    return [fits[f"{first}:{last}"] for first, last in (CRISIS, NORMAL)]


@pytest.fixture(scope="module")
def small():
    return built("apgarch", sample("apgarch", 701))


def halves():
    """The returns of the small workbook's two periods."""
    return np.split(np.diff(np.log(sample("apgarch", 701)[0].prices)), 2)


def test_the_statistics_agree_with_scipy(small):
    book, samples = small, halves()
    for label, statistic in {
        "Observations": len,
        "Minimum": min,
        "Standard deviation": stats.tstd,
        "Skewness": stats.skew,
        "Jarque-Bera": lambda returns: stats.jarque_bera(returns).statistic,
    }.items():
        assert book.rows("Estimates", label) == [pytest.approx([statistic(returns) for returns in samples])]


def test_the_estimates_agree_with_the_reference(book, reference):
    for index, fits in enumerate(reference):
        logliks = [fits[dist]["loglik"] for dist in DISTRIBUTIONS]
        assert book.rows("Estimates", "Log-likelihood")[index] == pytest.approx(logliks, abs=0.01)
        aics = [
            (2 * count - 2 * loglik) / fits["n"] for count, loglik in zip((6, 7, 7, 8), logliks, strict=True)
        ]
        assert book.rows("Estimates", "AIC per observation")[index] == pytest.approx(aics, abs=1e-4)
        betas = book.rows("Estimates", "β, memory")[index][::2]
        assert betas == pytest.approx([fits[dist]["beta"] for dist in DISTRIBUTIONS], abs=1e-3)
        log_xi, _ = book.rows("Estimates", "ln ξ, asymmetry")[index]
        assert log_xi == pytest.approx(math.log(fits["skewt"]["xi"]), abs=1e-3)


def test_the_backtest_agrees_with_the_reference(book, reference):
    for index, fits in enumerate(reference):
        fit, (long, short) = fits["skewt"], (book.rows("Backtest", side)[index] for side in ("Long", "Short"))
        assert (long[0], short[0]) == (fit["exceptions_long"], fit["exceptions_short"])
        assert long[6] == pytest.approx(fit["mean_exceedance_long"], rel=1e-3)
        mean_var = book.rows("Backtest", "APGARCH, mean of the period")[index][0]
        assert mean_var == pytest.approx(fit["mean_var_long"], rel=2e-3)


def test_the_three_ways_to_var(small):
    book, returns = small, halves()[0]
    var, _, exceptions, paper_money, _, exact_money, _ = book.rows("Backtest", "Parametric")[0]
    assert var == pytest.approx(stats.norm.ppf(0.99) * returns.std(ddof=1))
    assert exceptions == np.sum(-returns > var)
    assert (paper_money, exact_money) == pytest.approx((1e6 * var, 1e6 * (1 - math.exp(-var))))
    assert book.rows("Backtest", "Historical simulation")[0][0] == pytest.approx(-np.quantile(returns, 0.01))


def test_the_first_sheet_answers_for_the_latest_period(book, reference):
    fit = reference[1]["skewt"]
    assert book["value_at_risk"] == pytest.approx(1e5 * (1 - math.exp(-fit["next_var_long"])), rel=2e-3)
    assert book["expected_shortfall"] == pytest.approx(1e5 * (1 - math.exp(-fit["next_es_long"])), rel=2e-3)
    assert (book["best_distribution"], book["backtest_verdict"]) == ("Skewed t", "Passed")
    assert book["answer"].startswith(
        "On the trading day after 2008-08-29, a long position of 100,000 has a 1% chance of losing more "
        "than 4,52"
    )
    assert "The prices go on after that day" in book["answer"]


def test_each_nested_model_is_tested_against_apgarch(book, reference):
    for index, fits in enumerate(reference):
        _, loglik, _, _, p_value, _, _ = book.rows("Models", "GARCH")[index]
        assert p_value == pytest.approx(stats.chi2.sf(2 * (fits["skewt"]["loglik"] - loglik), 2), rel=0.02)
        for inner, outer in (
            ("ARCH", "GARCH"),
            ("GARCH", "GJR-GARCH"),
            ("TGARCH", "APGARCH"),
            ("NARCH", "APARCH"),
        ):
            assert book.rows("Models", inner)[index][1] <= book.rows("Models", outer)[index][1] + 1e-6


def test_the_typed_in_figures_agree_with_one_another(book):
    """The paper's AIC follows from its likelihood, and its normal V from its estimates."""
    for index, count in enumerate((1242, 1258)):

        def printed(label, index=index):
            return np.array(book.rows("Published", label)[index][::2])

        aics = (2 * np.array([6, 7, 7, 8]) - 2 * printed("Log-likelihood")) / count
        assert printed("AIC per observation") == pytest.approx(aics, abs=6e-5)
        labels = ("α, reaction to shocks", "β, memory", "γ, leverage", "δ, power")
        alpha, beta, gamma, delta = (printed(label)[0] for label in labels)
        moment = stats.norm.expect(lambda z, gamma=gamma, delta=delta: (abs(z) - gamma * z) ** delta)
        assert printed("V, persistence")[0] == pytest.approx(alpha * moment + beta, abs=2e-5)
        assert printed("Failure rate") == pytest.approx(printed("Exceptions") / count, abs=1e-5)


def test_a_short_position_and_another_distribution(book, reference):
    changed = recalculated(set_inputs(book, position_value=-50_000, distribution="normal"))
    fit = reference[1]["normal"]
    assert changed["value_at_risk"] == pytest.approx(5e4 * math.expm1(fit["next_var_short"]), rel=2e-3)
    assert changed.rows("Backtest", "APGARCH, mean of the period")[1][2] == fit["exceptions_short"]
    assert "a short position of 50,000" in changed["answer"]


def test_without_periods_the_returns_are_split_in_two(small):
    assert small.rows("Estimates", "Observations") == [[350, 350]]
    assert small["last_day_2"] == max(filter(None, small.values("data_dates")))
    assert "go on" not in small["answer"]


def test_typing_inputs_equals_giving_them_as_options(small):
    series = sample("apgarch", 701)
    days = series[0].dates.tolist()
    periods = ((days[10], days[300]), (days[320], days[690]))
    typed = {
        f"period_{number}_{end}": day
        for number, period in enumerate(periods, 1)
        for end, day in zip(("from", "to"), period, strict=True)
    }
    changed = recalculated(set_inputs(small, confidence=0.975, position_value=250, **typed))
    assert "2.5% chance" in changed["answer"]
    assert_same_results(changed, built("apgarch", series, periods=periods, confidence=97.5, value=250))


def test_an_empty_period_gives_no_figure_and_no_verdict(small):
    changed = recalculated(set_inputs(small, period_2_from=date(2090, 1, 1)))
    names = ("value_at_risk", "expected_shortfall", "best_distribution", "backtest_verdict", "answer")
    assert {changed[name] for name in names} == {"n/a"}
    assert changed["check_status"].startswith("Period 2 holds only 0 returns")
    assert set(changed.rows("Backtest", "Long")[1]) == {"n/a"}
    assert set(changed.rows("Models", "GARCH")[1][1:]) == {"n/a"}
    assert changed.rows("Estimates", "Observations")[0][0] == 700


@pytest.mark.parametrize(
    ("periods", "message"),
    [([CRISIS], "holds no prices: they run from"), ([CRISIS] * 5, "4 periods at most")],
)
def test_periods_that_cannot_work_are_refused(periods, message):
    with pytest.raises(InputError, match=message):
        built("apgarch", sample("apgarch", 300), periods=periods)
