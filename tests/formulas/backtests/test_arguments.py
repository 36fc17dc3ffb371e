import numpy as np
import pytest

from riskfuncs import InputError
from riskfuncs.formulas import CHRISTOFFERSEN, ES_BACKTEST, KUPIEC, ROLLING_VAR, TRAFFIC_LIGHT, VAR_BACKTEST
from riskfuncs.prices import ReadOptions, read_series, sample_path
from tests.backtests.records import true_garch
from tests.formulas.case_files import column, dated_usd_try

RETURNS, VAR, ES, _ = true_garch(np.random.default_rng(1), 500, 0.01, nu=5)
PRICES = 100 * np.exp(np.cumsum(RETURNS))


@pytest.mark.parametrize("function", [KUPIEC, TRAFFIC_LIGHT, CHRISTOFFERSEN, VAR_BACKTEST])
@pytest.mark.parametrize(
    ("returns", "var", "reason"),
    [
        (PRICES, VAR, "RISK_RETURNS"),
        (RETURNS, -VAR, "Change its sign"),
        (RETURNS, -0.02, "Change its sign"),
        (RETURNS, 100 * VAR, "different units"),
        (RETURNS, 2.33, "different units"),
        (100 * RETURNS, VAR, "different units"),
        (1e6 * RETURNS, VAR, "different units"),
        (VAR, RETURNS, "order of the arguments"),
        (RETURNS, VAR[:-1], "same length"),
        (["#N/A", *RETURNS[1:]], VAR, "Row 1 of returns"),
    ],
)
def test_mix_ups_are_refused(function, returns, var, reason):
    with pytest.raises(InputError, match=reason):
        function(returns, var)


@pytest.mark.parametrize(
    ("returns", "var", "exceptions"),
    [
        (np.zeros(500), VAR, 0),
        (np.full(500, 5.0), VAR, 0),
        (np.abs(RETURNS), VAR, 0),
        (np.linspace(0.010, 0.011, 500), VAR, 0),  # a steady carry
        (np.abs(RETURNS) + 0.1, -0.09 - VAR / 100, 0),  # a VaR that rightly promises a gain
        (RETURNS, np.full(500, 10.0), 0),  # a fixed limit
        (np.full(500, -1.0), VAR, 500),
        (np.append(np.full(495, 1e-4), np.full(5, -2.0)), 1.0, 5),  # a worked example
        (-VAR, VAR, 0),  # a loss equal to the VaR
    ],
)
def test_odd_but_possible_records_are_tested(returns, var, exceptions):
    assert KUPIEC(returns, var, 0.99, "exceptions") == exceptions


def test_a_var_that_remembers_a_devaluation_is_tested_on_the_calm_that_follows():
    """USD/TRY fell 30% in a day in December 2021, and hardly moved in the last quarter of 2022."""
    series = read_series(sample_path(), ReadOptions(columns=("USDTRY",)))
    returns = np.diff(np.log(series.prices[series.dates < np.datetime64("2023-01-01")]))[-310:]
    var = np.ravel(ROLLING_VAR(returns, "historical")[250:])
    assert np.median(var) > 50 * returns[250:].std()
    assert KUPIEC(returns[250:], var, 0.99, "exceptions") == 0
    assert KUPIEC(100 * returns, [""] * 250 + list(100 * var), 0.99, "n") == 60
    with pytest.raises(InputError, match="different units"):
        KUPIEC(returns, [""] * 250 + list(100 * var))


def test_headers_and_rows_with_a_blank_are_skipped():
    returns = ["Return", None, -0.05, -0.05, "", 0.01, -0.05, None]
    var = ["VaR", "", "", 0.02, 0.02, 0.02, 0.06]
    table = dict(KUPIEC(returns, var, 99, "table"))
    assert (table["exceptions"], table["n"]) == (1, 3)


def test_one_var_stands_for_every_day():
    assert KUPIEC(RETURNS, 0.02, 0.99, "exceptions") == np.sum(RETURNS < -0.02)


def test_a_short_position_is_a_long_one_in_the_opposite_returns():
    assert VAR_BACKTEST(RETURNS, VAR, side="short") == VAR_BACKTEST(-RETURNS, VAR)
    assert ES_BACKTEST(RETURNS, VAR, ES, side="short") == ES_BACKTEST(-RETURNS, VAR, ES)


def test_an_es_below_its_var_is_refused():
    with pytest.raises(InputError, match=r"Row 1 of es .* below that day's VaR"):
        ES_BACKTEST(RETURNS, ES, VAR)


@pytest.mark.parametrize("function", [KUPIEC, TRAFFIC_LIGHT, CHRISTOFFERSEN, VAR_BACKTEST])
@pytest.mark.parametrize("second", [250, 0.99, VAR[:250]])
def test_a_column_of_exceptions_is_not_read_as_returns(function, second):
    with pytest.raises(InputError, match=r"only 0 and 1.*SUM\(range\) and COUNT\(range\)"):
        function(column("hit-column")[1:], second)


def test_the_counts_that_the_refusal_advises_give_red():
    hits = column("hit-column")[1:]
    assert TRAFFIC_LIGHT(sum(hits), len(hits)) == "red"


def test_a_var_in_percent_is_refused_beside_calm_returns():
    returns, percent = (np.array(column("percent-var-calm", place)[1:]) for place in (0, 1))
    with pytest.raises(InputError, match=r"different units.*checks=off"):
        TRAFFIC_LIGHT(returns, percent)
    with pytest.raises(InputError, match=r"^es is typically"):
        ES_BACKTEST(returns, percent / 100, 1.2 * percent)
    assert TRAFFIC_LIGHT(returns, percent / 100) == TRAFFIC_LIGHT(100 * returns, percent) == "red"
    assert TRAFFIC_LIGHT(returns, percent, options="checks=off") == "green"


@pytest.mark.parametrize("side", ["long", "short"])
def test_on_the_lira_every_years_var_passes_as_a_decimal_and_none_in_percent(side):
    returns = dated_usd_try().to_numpy()
    var = np.ravel(ROLLING_VAR(returns, "historical", side=side)[250:])
    sign = 1 if side == "short" else -1
    for first in range(0, len(var) - 250, 50):
        year, forecasts = returns[250:][first : first + 250], var[first : first + 250]
        assert KUPIEC(year, forecasts, 0.99, "exceptions", side) == np.sum(sign * year > forecasts)
        with pytest.raises(InputError, match="different units"):
            KUPIEC(year, 100 * forecasts, 0.99, "exceptions", side)


def test_a_header_in_only_one_range_is_refused():
    returns, var = column("header-in-one-range"), column("header-in-one-range", 1)
    with pytest.raises(InputError, match=r'Row 1 of returns is the header "return".*different rows'):
        TRAFFIC_LIGHT(returns[:250], var[1:])
    with pytest.raises(InputError, match='Row 2 of var is the header "VaR"'):
        TRAFFIC_LIGHT(returns, ["Desk 4", *var[:250]])
    assert TRAFFIC_LIGHT(returns, var) == TRAFFIC_LIGHT(returns[1:], var[1:]) == "yellow"


@pytest.mark.parametrize(
    ("above_returns", "above_var"),
    [(["Return"], ["99%"]), (["Return"], [None]), (["n/a"], [0.02]), ([0.01, 0.0], ["too early"] * 2)],
)
def test_placeholders_and_a_confidence_level_as_a_header_shift_nothing(above_returns, above_var):
    table = dict(KUPIEC([*above_returns, *RETURNS], [*above_var, *VAR], 0.99, "table"))
    assert (table["exceptions"], table["n"]) == (np.sum(-RETURNS > VAR), 500)


def test_returns_filled_past_the_data_do_not_dilute_a_backtest():
    padded = np.append(RETURNS, np.zeros(250))
    with pytest.raises(InputError, match="Row 501 of returns and all 249 after it are zero"):
        TRAFFIC_LIGHT(padded, 0.01)
    assert TRAFFIC_LIGHT(padded, 0.01, 0.99, "exceptions", "long", "checks=off") == 0


def test_an_unknown_option_is_refused():
    with pytest.raises(InputError, match="Did you mean checks"):
        KUPIEC(RETURNS, VAR, options="check=off")


def test_a_var_in_percent_that_is_filled_down_is_no_limit():
    with pytest.raises(InputError, match="different units"):
        TRAFFIC_LIGHT(RETURNS, np.full(500, 1.2))
    assert KUPIEC(1e4 * RETURNS, np.full(500, 12_000), 0.99, "exceptions") == 0


def test_exceptions_marked_by_minus_one_are_not_read_as_money():
    with pytest.raises(InputError, match="only 0 and -1"):
        TRAFFIC_LIGHT(-np.array(column("hit-column")[1:]), 250)


@pytest.mark.parametrize("function", [TRAFFIC_LIGHT, KUPIEC])
def test_a_model_without_a_var_in_a_crisis_does_not_pass_for_it(function):
    returns = dated_usd_try()["2012":"2021-12"].to_numpy()
    var = ROLLING_VAR(returns, "cornish-fisher", side="short")
    with pytest.raises(InputError, match=r"var is blank beside \d+ returns.*flatter"):
        function(returns, var, side="short")


@pytest.mark.parametrize("function", [TRAFFIC_LIGHT, KUPIEC])
@pytest.mark.parametrize("blank", [slice(400, None), slice(300, 340), slice(1, None, 2)])
def test_ordinary_days_without_a_var_are_skipped(function, blank):
    var = VAR.copy()
    var[blank] = np.nan
    kept = ~np.isnan(var)
    assert function(RETURNS, var, 0.99, "table") == function(RETURNS[kept], var[kept], 0.99, "table")
