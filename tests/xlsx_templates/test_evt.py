import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from riskfuncs.prices import ReadOptions, read_series
from tests.needs import shared_file
from tests.xlsx_templates.workbooks import built, paste_prices, recalculated, sample, set_inputs


@pytest.fixture(scope="module")
def ise():
    path = shared_file("data/ise100_weekdays_padded.csv")
    return read_series(path, ReadOptions()).between("1997-12-31", "2002-01-03")


@pytest.fixture(scope="module")
def returns(ise):
    return np.diff(np.log(ise.prices))


@pytest.fixture(scope="module")
def book(ise):
    return built("evt", [ise], value=-100_000)


@pytest.fixture(scope="module")
def small():
    return built("evt", sample("evt", 801))


@pytest.fixture(scope="module")
def on_sample():
    """A workbook and its returns, for the checks that need no paper's data."""
    series = sample("evt", 1041)
    return built("evt", series), np.diff(np.log(series[0].prices))


def row(book, sheet, label):
    return book.rows(sheet, label)[0]


def block_maxima(losses, block=20):
    return losses[: len(losses) // block * block].reshape(-1, block).max(axis=1)


def scipys_gev(maxima):
    """Fitted in percent: on decimal returns SciPy's search stops short of the maximum."""
    shape, location, scale = stats.genextreme.fit(100 * maxima, 0)
    return stats.genextreme(shape, location / 100, scale / 100)


def with_returns(book, returns):
    [series] = sample("evt", len(returns) + 1)
    prices = 100 * np.exp(np.append(0, np.cumsum(returns)))
    return recalculated(paste_prices(book, [replace(series, prices=prices)]))


def test_the_estimates_are_near_the_papers_and_match_a_separate_implementation(book):
    for label, paper, separate in (
        ("μ, location", 0.05623757, 0.0537),
        ("σ, scale", 0.0246110, 0.0246),
        ("ξ, shape", 0.068374, 0.0657),
    ):
        printed, here = row(book, "Published", label)
        assert printed == paper and here == pytest.approx(paper, rel=0.05)
        assert [here, row(book, "GEV", label)[2]] == pytest.approx([separate] * 2, abs=5e-5)
    assert row(book, "Published", "Family") == ["Fréchet"] * 2
    assert book["tail_family"] == "Fréchet"


@pytest.mark.parametrize(
    ("label", "paper", "from_its_estimates"),
    [
        ("Normal, one day, 95%", 0.0615, 0.0615),
        ("Normal, one day, 99%", 0.086444, 0.086444),
        ("GEV, worst of 20 days, 95%", 0.13724, 0.13729),
        ("GEV, worst of 20 days, 99%", 0.1891999, 0.18928),
    ],
)
def test_var_as_the_paper_sets_it(book, label, paper, from_its_estimates):
    printed, here, recomputed = row(book, "Published", label)
    assert printed == paper and here == pytest.approx(paper, rel=0.025)
    assert recomputed == pytest.approx(from_its_estimates, abs=5e-6)


def test_like_for_like(book, returns):
    for level, expected in (("95%", 0.0556), ("99%", 0.0980)):
        here, recomputed = row(book, "Published", f"GEV, one day: not in the paper, {level}")
        assert recomputed == pytest.approx(expected, abs=5e-5)
        assert here == pytest.approx(expected, rel=0.05)
    levels = np.array([0.95, 0.99])
    worst_of_20 = [
        stats.norm.ppf(levels**0.05, sign * returns.mean(), returns.std(ddof=1)) for sign in (-1, 1)
    ]
    assert row(book, "GEV", "Normal, worst day of a block") == pytest.approx(np.concatenate(worst_of_20))
    distributions = [scipys_gev(block_maxima(sign * returns)) for sign in (-1, 1)]
    for span, power in (("one day", 20), ("worst day of a block", 1)):
        expected = np.concatenate([distribution.ppf(levels**power) for distribution in distributions])
        assert row(book, "GEV", f"GEV, {span}: Maximum likelihood") == pytest.approx(expected, rel=2e-3)


def test_the_statistics_and_block_maxima(on_sample):
    book, returns = on_sample
    assert row(book, "Returns", "Jarque-Bera")[0] == pytest.approx(stats.jarque_bera(returns).statistic)
    assert row(book, "Returns", "Normality") == ["Rejected"]
    for side, sign in (("long", -1), ("short", 1)):
        marked = [value for value in book.values(f"maxima_{side}") if isinstance(value, float)]
        assert marked == pytest.approx(block_maxima(sign * returns))


def test_the_pareto_fits_are_scipys(on_sample):
    book, returns = on_sample
    for column, sign in ((1, -1), (3, 1)):
        losses = np.sort(sign * returns)
        xi, _, sigma = stats.genpareto.fit(losses[-104:] - losses[-105], floc=0)
        assert row(book, "GPD", "ξ, shape")[column] == pytest.approx(xi, abs=2e-3)
        var = stats.genpareto.isf(0.01 * len(returns) / 104, xi, losses[-105], sigma)
        assert row(book, "GPD", "VaR")[column] == pytest.approx(var, rel=2e-3)


def test_the_first_sheet_answers_for_the_short_side_in_money(book, returns):
    var = stats.genextreme.ppf(0.99**20, -0.0657, 0.0537, 0.0246)
    assert book["value_at_risk"] == pytest.approx(100_000 * math.expm1(var), rel=2e-3)
    assert f"{book['value_at_risk']:,.0f}" in book["answer"] and "short position" in book["answer"]
    share, _, _, exceptions, *_ = row(book, "Summary", "GEV: Weighted moments")
    assert exceptions == (returns > share).sum()


def test_the_inputs_are_live(on_sample):
    book, returns = on_sample
    changed = recalculated(
        set_inputs(
            book, block_days=10, estimator="mle", threshold_share=0.05, confidence=0.975, position_value=1000
        )
    )
    var = scipys_gev(block_maxima(-returns, 10)).ppf(0.975**10)
    assert changed["value_at_risk"] == pytest.approx(-1000 * math.expm1(-var), rel=2e-3)
    assert row(changed, "GPD", "Losses beyond it") == [52] * 4
    assert changed.rows("Published", "ξ, shape") == book.rows("Published", "ξ, shape")


def test_an_infinite_es_is_called_so(small):
    returns = 1e-4 * np.random.default_rng(3).standard_t(0.7, 800).clip(-3000, 3000)
    book = with_returns(set_inputs(small, estimator="mle"), returns)
    assert book["expected_shortfall"] == "infinite" and book["value_at_risk"] > 0
    assert "ES is infinite" in row(book, "GEV", "Warning")


def test_a_crash_that_fills_no_block_is_pointed_out(small):
    returns = np.append(np.random.default_rng(4).normal(0, 0.01, 800), -0.06)
    book = with_returns(small, returns)
    assert "fill no whole block" in book["check_status"]
    assert row(book, "GEV", "Warning") == ["Worst loss left out"] * 2 + ["None"] * 2


def test_a_short_history_warns_and_keeps_the_other_distributions(small):
    book = with_returns(small, np.random.default_rng(5).normal(0, 0.01, 150))
    assert "only 7 blocks" in book["check_status"]
    assert book["value_at_risk"] == "n/a" and book["normal_var"] > 0
    assert all(isinstance(figure, float) for figure in row(book, "GPD", "VaR"))
