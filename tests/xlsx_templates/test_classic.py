import math

import numpy as np
import pytest
from scipy import optimize, stats

from riskfuncs.prices import ReadOptions, read_series, sample_path
from tests.xlsx_templates.workbooks import built, recalculated, set_inputs

GRID = [(days, level) for days in (1, 5, 20) for level in (0.95, 0.99)]
WITH_MEAN, WITHOUT_MEAN, SHORTFALL, ERROR = range(4)


@pytest.fixture(scope="module")
def lira():
    """As many returns as the paper has, and like them with a positive mean."""
    series = read_series(sample_path(), ReadOptions(columns=("USDTRY",)))
    return series.between(series.dates[3842], series.dates[3842 + 1330])


@pytest.fixture(scope="module")
def returns(lira):
    return np.diff(np.log(lira.prices))


@pytest.fixture(scope="module")
def book(lira):
    return built("classic", [lira], value=100_000)


def periods(returns, days):
    return returns[len(returns) % days :].reshape(-1, days).sum(axis=1)


def by_rank(values, level):
    count = round(len(values) * (1 - level), 9)
    return -np.sort(values)[math.ceil(count) - 1] if count >= 1 else "too few"


def normal_var(returns, days, level, mean):
    return stats.norm.ppf(level) * returns.std(ddof=1) * math.sqrt(days) - mean * days


def test_what_the_paper_states(book):
    assert book.rows("Published", "Daily returns") == [[1330, 1330]]
    assert book.rows("Published", "Monthly returns") == [[65, 66]]
    assert book.rows("Published", "Rank of the daily historical VaR at 95%, from the worst") == [[66.5, 67]]
    [z] = book.rows("Published", "Standard deviations in the 99% variance-covariance VaR")
    assert z == pytest.approx([2.326, 2.326], abs=5e-4)
    assert book.rows("Published", "VaR is higher without the mean") == [["Yes", "Yes"]]


@pytest.mark.parametrize("table", [WITH_MEAN, WITHOUT_MEAN])
def test_the_closed_forms_and_the_separate_periods(book, returns, table):
    returns = returns - returns.mean() * (table == WITHOUT_MEAN)
    expected = {
        "Variance-covariance": [normal_var(returns, days, level, returns.mean()) for days, level in GRID],
        "Var.-covariance, separate periods": [
            normal_var(periods(returns, days), 1, level, periods(returns, days).mean())
            for days, level in GRID
        ],
        "Historical, separate periods": [by_rank(periods(returns, days), level) for days, level in GRID],
    }
    for label, figures in expected.items():
        assert book.rows("Methods", label)[table] == pytest.approx(figures)
    assert expected["Historical, separate periods"][-1] == "too few"


def test_the_simulations_lie_within_their_errors_of_other_implementations(book, returns):
    sums = {days: np.random.default_rng(7).choice(returns, (400_000, days)).sum(axis=1) for days in (5, 20)}
    expected = {
        "Monte Carlo": [normal_var(returns, days, level, returns.mean()) for days, level in GRID],
        "Historical, bootstrapped periods": [by_rank(sums.get(days, returns), level) for days, level in GRID],
    }
    for label, figures in expected.items():
        rows = book.rows("Methods", label)
        assert (np.abs(np.subtract(rows[WITH_MEAN], figures)) <= 4 * np.array(rows[ERROR]) + 1e-12).all()
        assert (np.array(rows[ERROR]) < 0.01 * np.array(figures)).all()
        assert (np.array(rows[SHORTFALL]) > figures).all()


def test_the_kernel_is_scipys(book, returns):
    bandwidth = 0.9 * min(returns.std(ddof=1), stats.iqr(returns) / 1.34) * len(returns) ** -0.2
    density = stats.gaussian_kde(returns, bandwidth / returns.std(ddof=1))
    var = -optimize.brentq(lambda x: density.integrate_box_1d(-np.inf, x) - 0.01, -1, 0)
    assert book.rows("Methods", "Kernel density")[WITH_MEAN][1] == pytest.approx(var)


def test_the_first_sheet_answers_in_money(book, returns):
    assert book["historical_var"] == pytest.approx(-100_000 * math.expm1(-by_rank(returns, 0.99)))
    assert f"{book['historical_var']:,.0f} by historical" in book["answer"]
    assert book.rows("Summary", "Historical, separate periods")[0][-1] == "too few"
    assert "found nothing wrong" in book["check_status"]


def test_stress_shocks(book, returns):
    moves = np.expm1(returns)
    [fall], [rise] = book.rows("Summary", "Sharp fall"), book.rows("Summary", "Sharp rise")
    assert fall == pytest.approx([-0.05, 5000, 5000 / book["historical_var"], (moves <= -0.05).sum()])
    assert rise == pytest.approx([0.05, -5000, "–", (moves >= 0.05).sum()])
    [worst] = book.rows("Summary", "The position's worst day so far")
    assert [worst[0], worst[-1]] == pytest.approx([moves.min(), 1])
    assert book["largest_stress_loss"] == pytest.approx(20_000)


def test_the_inputs_are_live(book, returns):
    changed = recalculated(
        set_inputs(book, position_value=-1000, first_period=10, confidence=0.975, shock_5=0.5, shock_1=None)
    )
    var = normal_var(returns, 10, 0.975, -returns.mean())
    assert changed["covariance_var"] == pytest.approx(1000 * math.expm1(var))
    assert changed["answer"].startswith("Over 10 days, a short position of 1,000 has a 2.5% chance")
    assert changed["largest_stress_loss"] == pytest.approx(500)
    assert changed.rows("Summary", "Sharp fall") == [[]]


@pytest.mark.parametrize("shock", ["ten percent", -20])
def test_a_wrong_shock_gives_a_warning_and_no_largest_loss(book, shock):
    changed = recalculated(set_inputs(book, shock_2=shock))
    assert changed["largest_stress_loss"] == "n/a"
    assert changed["check_status"].startswith("Summary!B")


@pytest.mark.parametrize(
    ("lang", "why"), [("en", "A negative VaR or ES is a gain"), ("tr", "Negatif RMD veya BK kazançtır")]
)
def test_a_negative_var_is_explained_while_there_is_one(lang, why):
    crawl = read_series(sample_path(), ReadOptions(columns=("USDTRY",))).between("2025-12-01", "2026-11-23")
    long = built("classic", [crawl], lang=lang)
    assert long["check_status"].startswith(why)
    assert why not in recalculated(set_inputs(long, position_value=-1e6))["check_status"]
