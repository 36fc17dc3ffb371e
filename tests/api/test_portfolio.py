"""A portfolio of currencies, whose figures pandas can work out alone."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import riskfuncs
from riskfuncs import formulas

DAY = pd.Timestamp("2022-06-30")


@pytest.fixture
def desk(positions, market):
    return riskfuncs.Portfolio(positions, market, date=DAY)


@pytest.fixture
def amounts(positions):
    return positions.set_index("factor")["amount"]


@pytest.fixture
def prices(market, amounts):
    return market.loc[:DAY, amounts.index]


@pytest.fixture
def pnl(prices, amounts):
    """Each position's P&L on each past day's moves."""
    return prices.pct_change() * prices.iloc[-1] * amounts


def test_value_var_and_es(desk, prices, amounts, pnl):
    scenarios = pnl.iloc[-250:].sum(axis=1)
    worst = scenarios.sort_values()
    assert desk.date == DAY
    assert desk.value() == pytest.approx(prices.iloc[-1] @ amounts)
    assert desk.value(item="Clients") == pytest.approx(desk.valuation(by="book").loc["Clients", "value"])
    assert desk.valuation()["price"].tolist() == pytest.approx(prices.iloc[-1].tolist())
    assert desk.var(99, 4) == pytest.approx(2 * desk.var())
    assert desk.var() == pytest.approx(-scenarios.quantile(0.01))
    assert desk.var(item="Euros", window=500) == pytest.approx(-pnl["EURTRY"].iloc[-500:].quantile(0.01))
    assert desk.es(0.975) == pytest.approx(-(worst.iloc[:6].sum() + 0.25 * worst.iloc[6]) / 6.25)
    assert desk.tail_days().index.tolist() == worst.index[2:4].tolist()


def test_components_are_eulers(desk, pnl):
    covariance = pnl.iloc[-250:].cov()
    expected = stats.norm.ppf(0.99) * covariance.sum() / np.sqrt(covariance.sum().sum())
    table = desk.components(method="covariance")
    assert table.index.tolist() == ["Dollars", "Euros", "Pounds"]
    assert table["component"].tolist() == pytest.approx(expected.tolist())
    assert desk.components(by="book", measure="es")["component"].sum() == pytest.approx(desk.es())


def test_what_if(desk, positions, market):
    trade = positions.iloc[:1].assign(name="Hedge", amount=-5e5)
    after = riskfuncs.Portfolio(pd.concat([positions, trade]), market, date=DAY)
    table = desk.what_if(trade, 0.975)
    assert table.loc["var", "before"] == pytest.approx(desk.var(0.975))
    assert table.loc["es", "change"] == pytest.approx(after.es(0.975) - desk.es(0.975))


def test_stress_replay_and_worst_days(desk, prices, amounts, pnl):
    shocks = pd.DataFrame({"scenario": "Up", "factor": amounts.index, "price change": 0.1})
    assert desk.stress(shocks).loc["Up", "pnl"] == pytest.approx(0.1 * desk.value())
    assert desk.stress(shocks).loc["Up", "Clients"] == pytest.approx(0.1 * desk.value(item="Clients"))
    replay = desk.replay("2021-12-01", pd.Timestamp("2021-12-31"))
    move = prices.loc["2021-12-31"] / prices.loc["2021-11-30"] - 1
    assert replay["pnl"] == pytest.approx(move @ (prices.iloc[-1] * amounts))
    assert replay["worst_date"] == pd.Timestamp("2021-12-21")
    assert desk.worst_days(3).to_dict() == pytest.approx(pnl.sum(axis=1).nsmallest(3).to_dict())


def test_the_backtest_is_dated(desk, prices, amounts):
    expected = prices.diff().iloc[-250:] @ amounts
    days = desk.daily_pnl()
    assert days["hypothetical"].to_dict() == pytest.approx(expected.to_dict())
    assert days["risk_theoretical"].to_dict() == pytest.approx(expected.to_dict())
    assert days[["actual", "reported_hypothetical"]].isna().all(axis=None)
    assert desk.backtest().exceptions.equals(-days["hypothetical"] > days["var"])


def test_actual_pnl_is_tested_when_given(desk, rearranged):
    days = desk.daily_pnl()
    actual = (2 * days["hypothetical"]).rename_axis(None)
    result = desk.backtest(actual=rearranged(actual))
    assert result.exceptions.equals(-actual > days["var"])
    assert desk.basel(actual=rearranged(actual))["exceptions.actual"] == result.exceptions.sum()
    reported = pd.DataFrame({"actual": actual, "var_99": 2 * days["var"]})
    assert desk.backtest(actual=reported).exceptions.equals(desk.backtest().exceptions)


@pytest.mark.parametrize("rules", ["basel", "frtb"])
def test_capital_is_the_cell_functions(desk, positions, market, rules):
    figures = getattr(desk, rules)()
    cells = dict(getattr(formulas, f"PORTFOLIO_{rules.upper()}")(positions, market, output="table", date=DAY))
    for key in ("stress_first", "stress_last"):
        cells[key] = pd.Timestamp("1899-12-30") + pd.Timedelta(days=cells[key])
    assert figures.to_dict() == cells


def test_the_markets_dates_may_be_any_index(desk, positions, market, rearranged):
    other = riskfuncs.Portfolio(
        positions, rearranged(market.loc["2020":].rename_axis(None)), date="2022-06-30"
    )
    assert (other.date, other.var()) == (DAY, desk.var())


@pytest.mark.parametrize(
    "convert",
    [
        lambda market: market.reset_index(),
        lambda market: market.reset_index().iloc[:, ::-1],
        lambda market: market.reset_index(names="when").iloc[::-1, ::-1],
        lambda market: market.reset_index().astype({"Date": str}).iloc[:, ::-1],
        lambda market: market.reset_index(names="Tarih").astype({"Tarih": str}),
        lambda market: market.assign(Date=market.index),
        lambda market: [["date", *market.columns], *map(list, market.itertuples())],
    ],
)
def test_the_markets_dates_may_be_a_column(desk, positions, market, convert):
    assert riskfuncs.Portfolio(positions, convert(market.loc["2020":]), date=DAY).var() == desk.var()


def test_gaps_are_reported(desk, positions, market):
    assert desk.dropped_days().empty
    assert desk.warnings() == []
    market.loc["2022-06-01", "GBPTRY"] = np.nan
    gappy = riskfuncs.Portfolio(positions.set_index("name"), market, date="2022-07-02")
    assert gappy.date == pd.Timestamp("2022-07-01")
    assert gappy.dropped_days().to_dict() == {pd.Timestamp("2022-06-01"): "GBPTRY"}
    assert gappy.factors().loc["GBPTRY", ["first", "missing"]].tolist() == [market.index[0], 1]


def test_warnings_are_printed(positions, market):
    market.iloc[-60:, market.columns.get_loc("GBPTRY")] = market["GBPTRY"].iloc[-60]
    desk = riskfuncs.Portfolio(positions, market)
    assert "GBPTRY" in desk.warnings()[0]
    assert desk.warnings()[0] in " ".join(repr(desk).split())


def test_bad_input_is_refused_at_once(desk, positions, market):
    with pytest.raises(riskfuncs.InputError, match="GBPTRY"):
        riskfuncs.Portfolio(positions, market.drop(columns="GBPTRY"))
    with pytest.raises(riskfuncs.InputError, match="amount"):
        riskfuncs.Portfolio(positions.assign(amount=[1e6, np.nan, 1]), market)
    with pytest.raises(riskfuncs.InputError, match="book"):
        desk.components(by="books")


def test_changing_the_input_changes_no_result(desk, positions, market):
    var = desk.var()
    positions.loc[0, "amount"] = 0
    market.iloc[:] = 1.0
    assert desk.var() == var
