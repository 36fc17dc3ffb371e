import functools
import math
from dataclasses import replace

import numpy as np
import pytest
from arch import arch_model
from scipy import integrate, optimize, stats

from riskfuncs.prices import PriceSeries
from tests.capital.paper import ise100
from tests.xlsx_templates.workbooks import built, recalculated, set_inputs
from xlsx_templates import build_report


@functools.cache
def papers_series():
    """The close before 2002-07-30 gives that day its return, and the paper its 2,060 observations."""
    return ise100().between(np.datetime64("2002-07-29"), np.datetime64("2010-10-14"))


@functools.cache
def papers_book():
    return built("jump", [papers_series()])


def filled(book, name):
    return np.array([value for value in book.values(name) if value not in (None, "")])


def returns():
    return np.diff(np.log(papers_series().prices))


def test_hits_and_extra_capital_agree_with_a_separate_implementation():
    """Its jump rows were simulated and rough, so they are held only to the paper's order."""
    book = papers_book()
    hits, cushions = book.values("hits"), book.values("cushions")
    assert book["days_tested"] == 1060
    assert hits[2:] == [9, 10, 17, 5, 3]
    assert all(0.0485 <= cushion <= 0.072 for cushion in cushions)
    assert max(hits[:2]) < min(hits[2:6]) and np.argmax(cushions) == 1


def test_the_published_sheet_has_table_1_and_the_size_that_root_ten_gives():
    printed = {"Jump, normal sizes": (4, 0.224), "Monte Carlo, moments": (9, 0.166), "Historical": (9, 0.177)}
    for label, (hits, cushion) in printed.items():
        [row] = papers_book().rows("Published", label)
        assert (row[0], row[2]) == (hits, cushion)
        assert row[4] == pytest.approx(row[3] * math.sqrt(10)) == pytest.approx(cushion, rel=0.25)


def test_the_historical_row_agrees_with_sorting_each_window():
    windows = np.lib.stride_tricks.sliding_window_view(returns(), 1000)
    es = -np.sort(windows)[:, :10].mean(axis=1)
    book = papers_book()
    assert filled(book, "es_6") == pytest.approx(es[:-1])
    assert book.values("cushions")[5] == pytest.approx(np.mean(es[:-1] + returns()[1000:]))
    assert book.values("next_losses")[5] == pytest.approx(1e6 * (1 - math.exp(-es[-1])))


def assert_marks_as_arch_does(book, studied, threshold):
    """But for days within 3% of the line, since arch starts its variance otherwise."""
    sigma = arch_model(100 * studied).fit(disp="off").conditional_volatility / 100
    sizes = np.abs(studied) / sigma / math.sqrt(threshold)
    marked = np.isin(studied.round(10), filled(book, "jump_returns").round(10))
    assert marked[sizes > 1.03].all() and not marked[sizes < 0.97].any()
    assert book["jump_share"] == pytest.approx(marked.mean())
    return sizes, marked


def test_the_marked_jumps_are_those_that_archs_garch_marks():
    sizes, marked = assert_marks_as_arch_does(papers_book(), returns(), 9)
    assert papers_book()["jump_share"] == pytest.approx(0.008, abs=0.001)
    [counted] = papers_book().rows("Jumps", "Jumps seen")
    assert counted[:2] == [marked.sum()] * 2
    [largest] = papers_book().rows("Jumps", "1.")
    assert largest[1] == pytest.approx(returns()[sizes.argmax()])


def test_the_headline_is_the_es_of_the_poisson_mixture_that_the_parameters_describe():
    book = papers_book()
    labels = (
        "μ: mean",
        "Next day's volatility",
        "λ: jumps a day",
        "Mean size",
        "Standard deviation of the size",
    )
    mu, sigma, intensity, mean, sd = (book.rows("Jumps", label)[0][2] for label in labels)
    jumps = np.arange(6)
    chances, distributions = (
        stats.poisson.pmf(jumps, intensity),
        stats.norm(mu + jumps * mean, np.sqrt(sigma**2 + jumps * sd**2)),
    )
    quantile = optimize.brentq(lambda gain: chances @ distributions.cdf(gain) - 0.01, -1, 0)
    tail_mean = (
        integrate.quad(lambda gain: gain * (chances @ distributions.pdf(gain)), -2, quantile)[0] / 0.01
    )
    assert book["expected_shortfall"] == pytest.approx(1e6 * (1 - math.exp(tail_mean)), rel=1e-4)
    assert f"{book['expected_shortfall']:,.0f}" in book["answer"]


def test_every_input_moves_the_results():
    inputs = {"jump_threshold": 3.84, "window": 500, "test_days": 200, "confidence": 0.95}
    book = recalculated(set_inputs(papers_book(), position_value=-100, picked_model="Historical", **inputs))
    assert (book["check_warnings"], book["days_tested"]) == (0, 200)
    assert_marks_as_arch_does(book, returns()[-700:], 3.84)
    windows = np.lib.stride_tricks.sliding_window_view(returns()[-700:], 500)
    es = np.sort(windows)[:, -25:].mean(axis=1)
    assert filled(book, "picked_es") == pytest.approx(es[:-1])
    assert filled(book, "losses") == pytest.approx(returns()[-700:])
    assert book.values("next_losses")[5] == pytest.approx(100 * math.expm1(es[-1]))


def calm_series(days):
    """Returns too even to hold a jump."""
    steps = np.random.default_rng(1).uniform(-0.02, 0.02, days)
    return PriceSeries("calm", np.busday_offset("2020-01-01", np.arange(days)), 100 * np.exp(steps.cumsum()))


def test_a_series_without_jumps_says_so():
    book = built("jump", [calm_series(1100)])
    assert (book["jump_count"], book["check_warnings"]) == (0, 0)
    assert all("no jumps" in status for status in book.rows("Jumps", "Status of the fit")[0])
    assert book["expected_shortfall"] == pytest.approx(book["shortfall_without_jumps"], rel=0.02)


@pytest.mark.parametrize(
    ("jumps", "words"),
    [
        (0, "sıçrama yok: yalnızca difüzyon kalıyor"),
        (2, "dağılım tahmini için sıçrama sayısı az: büyüklükler gözlenen 2 sıçramadan çekiliyor"),
    ],
)
def test_the_status_of_the_fit_is_given_in_turkish(jumps, words):
    series = calm_series(400)
    for jump in range(1, jumps + 1):
        series.prices[100 * jump :] *= 0.93
    [statuses] = built("jump", [series], lang="tr").rows("Sıçramalar", "Tahminin durumu")
    assert all(status.endswith(words) and "bound" not in status for status in statuses)


def test_a_history_shorter_than_the_window_still_gives_tomorrows_figure_with_a_warning():
    report = build_report("jump", [calm_series(400)])
    assert [headline.missing for headline in report.headlines] == [False, False, False, True]
    assert "399 returns, and a backtest with a window of 1,000 needs at least 1,050" in report.warnings[0]


def test_days_without_a_forecast_are_counted_as_failed_and_not_as_tested():
    whole = papers_series()
    prices = whole.prices[:1101].copy()
    prices[1051:1063] = prices[1050]  # the windows that end in 10, 11 and 12 zeros give no forecast
    book = built("jump", [replace(whole, dates=whole.dates[:1101], prices=prices)])
    [row, _] = book.rows("Backtest", "Historical")
    assert (book["days_tested"], row[4], row[5]) == (100, pytest.approx(0.97), 3)
