"""Printed tables and plots, in English and Turkish."""

import re
import sys

import matplotlib
import numpy as np
import pandas as pd
import pytest
from matplotlib import pyplot

import riskfuncs
from riskfuncs import i18n


@pytest.fixture(autouse=True)
def _no_windows():
    matplotlib.use("Agg")
    yield
    pyplot.close("all")


@pytest.fixture
def results(lira, positions, market):
    rolled = riskfuncs.rolling(lira, "ewma", side="short")
    desk = riskfuncs.Portfolio(positions, market.loc["2020":"2022"])
    return [riskfuncs.fit(lira, "gpd"), rolled, rolled.backtest(), desk]


def drawn(axes):
    return {line.get_label(): line for line in axes.lines}


def words(result):
    axes = result.plot()
    labels = [axes.get_title(), axes.get_xlabel(), axes.get_ylabel(), *axes.get_legend_handles_labels()[1]]
    return set(re.findall(r"[^\W\d]{4,}", " ".join([repr(result), *labels])))


def test_only_names_and_keys_stay_english_in_turkish(results):
    authors = "Kupiec Christoffersen Haas Pelletier Engle Manganelli Acerbi Szekely McNeil Frey"
    given = "ewma historical Dollars Euros Pounds Treasury Clients"
    for result in results:
        english = words(result)
        with i18n.using("tr"):
            shared = words(result) & english
        assert shared <= {*authors.split(), *given.split(), "sigma", "fitted", "Test", "model"}


def test_numbers_are_localised_and_data_is_not(results):
    *_, tested, desk = results
    riskfuncs.set_language("tr")
    try:
        assert "30.12.2022" in repr(desk)
        assert "%99" in repr(tested)
        assert set(tested.table["verdict"]) <= {"rejected", "not rejected"}
        assert tested.traffic_light["zone"] in ("green", "yellow", "red")
    finally:
        riskfuncs.set_language("en")
    assert f"{desk.value():,.2f}" in repr(desk)


def test_refusals_are_turkish(returns):
    with i18n.using("tr"):
        with pytest.raises(riskfuncs.InputError, match=r"^Bu öngörülerin her biri 10 günü"):
            riskfuncs.rolling(returns, "ewma", horizon=10).backtest()
        with pytest.raises(riskfuncs.InputError, match=r"^returns tek bir sayı"):
            riskfuncs.backtest(12, 1242)
        with pytest.raises(riskfuncs.InputError, match=r"^var yalnızca"):
            riskfuncs.backtest(returns, 0 * returns.iloc[:1] + 0.03)


def test_a_notebook_shows_the_same_figures(results):
    for result in results:
        html = re.sub(r"<.*?>", " ", result._repr_html_())
        assert re.findall(r"\d[\d,.]*", html) == re.findall(r"\d[\d,.]*", repr(result))


def test_names_are_neither_html_nor_mathematics(positions, market):
    names = ["<b>Dollars</b>", r"$1m \and $2m", "{x}"]
    desk = riskfuncs.Portfolio(positions.assign(name=names), market.loc["2020":])
    assert "<b>" not in desk._repr_html_()
    assert "&lt;b&gt;Dollars" in desk._repr_html_()
    desk.plot().figure.canvas.draw()


def test_a_large_book_is_shortened_and_its_bars_still_add_up(positions, market):
    many = positions.sample(30, replace=True, random_state=1).assign(name=[f"P{i}" for i in range(30)])
    desk = riskfuncs.Portfolio(many, market.loc["2020":])
    assert "P19" in repr(desk)
    assert "P20" not in repr(desk)
    bars = [bar.get_width() for bar in desk.plot().patches]
    assert (len(bars), sum(bars)) == (21, pytest.approx(desk.var()))


def test_a_plot_runs_forward_in_time_with_the_positions_losses_below_zero(lira, rearranged):
    rolled = riskfuncs.rolling(rearranged(lira), "ewma", side="short")
    var = riskfuncs.rolling(lira, "ewma", side="short").var
    lines = drawn(rolled.plot())
    assert pd.DatetimeIndex(lines["VaR"].get_xdata()).tolist() == lira.index.tolist()
    np.testing.assert_array_equal(lines["VaR"].get_ydata(), -var)
    np.testing.assert_array_equal(lines["Return or P&L"].get_ydata(), -lira)
    marks = drawn(rolled.backtest().plot())["Exception"]
    np.testing.assert_array_equal(marks.get_ydata(), -lira[lira > var])


def test_a_plot_goes_on_the_given_axes(results, returns):
    for result in [*results, riskfuncs.fit(returns.tolist(), "ewma")]:
        axes = pyplot.subplots()[1]
        assert result.plot(ax=axes) is axes
        assert axes.has_data()


def test_without_matplotlib_a_plot_says_what_to_install(results, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    for result in results:
        with pytest.raises(ImportError, match="pip install matplotlib"):
            result.plot()
