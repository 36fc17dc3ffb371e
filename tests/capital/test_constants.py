"""Every regulatory constant, on both sides of its boundary. The expected values are the rules' own."""

import datetime
import math

import numpy as np
import pytest
from numpy.lib.stride_tricks import sliding_window_view
from scipy import optimize, stats

from riskfuncs import InputError
from riskfuncs.formulas import (
    BASEL_CHARGE,
    FRTB_ES,
    FRTB_PLA,
    PORTFOLIO_BASEL,
    PORTFOLIO_CHECK,
    PORTFOLIO_FRTB,
    TRAFFIC_LIGHT,
)
from tests.portfolio.books import expected_shortfall, market_of, positions_of, serial, walk, weekdays

# By the count of exceptions in 250 days: the zone, the Basel plus factor and the FRTB multiplier.
BY_EXCEPTIONS = [
    *[("green", 0, 1.5)] * 5,
    ("yellow", 0.40, 1.70),
    ("yellow", 0.50, 1.76),
    ("yellow", 0.65, 1.83),
    ("yellow", 0.75, 1.88),
    ("yellow", 0.85, 1.92),
    *[("red", 1, 2)] * 2,
]
SPECIFIED_CURRENCIES = "USD EUR JPY GBP AUD CAD CHF MXN CNY NZD RUB HKD SGD TRY KRW SEK ZAR INR NOK BRL"
OTHER_CURRENCIES = "AED AZN BGN CNH CZK DKK HUF IDR ILS ISK KWD KZT MYR PHP PLN QAR RON SAR THB"
SPECIFIED_RATES = "EUR USD GBP AUD JPY SEK CAD"

MOVES = np.diff(np.log(walk(1, 1000)))
MOVES[20:270] *= 4  # a crisis
MOVES[-250:] *= np.linspace(1, 0.3, 250) ** 2  # ever calmer, so that there is no exception
PRICES = 50 * np.exp(np.r_[0, MOVES.cumsum()])
DAYS = weekdays(len(PRICES))
MARKET = market_of(USDTRY=PRICES)
DOLLARS = {"name": "Dollars", "amount": 1000, "factor": "USDTRY"}
TEN_DAYS = PRICES[10:] / PRICES[:-10] - 1
STRESSED_ES = 1000 * PRICES[-1] * expected_shortfall(sliding_window_view(TEN_DAYS, 250)).max()


def capital(function, *rows, market=MARKET, method="", actual=None):
    return dict(function(positions_of(*rows or [DOLLARS]), market, method, "table", actual))


def records(beyond_99, beyond_975=0):
    losses = [3] * beyond_99 + [1.5] * (beyond_975 - beyond_99)
    rows = zip(DAYS[-250:], losses + [0] * 250, strict=False)
    return [["date", "actual", "var 99", "var 97.5"], *([day, -loss, 2, 1] for day, loss in rows)]


@pytest.mark.parametrize("count", range(12))
def test_zones_and_multipliers_at_each_count(count):
    zone, plus, frtb = BY_EXCEPTIONS[count]
    light = dict(TRAFFIC_LIGHT(count, 250, 0.99, "table"))
    assert (light["zone"], light["plus"], light["multiplier"]) == (zone, plus, 3 + plus)
    assert BASEL_CHARGE([1] * 60, count) == pytest.approx(3 + plus)
    old, new = (capital(each, actual=records(count)) for each in (PORTFOLIO_BASEL, PORTFOLIO_FRTB))
    assert (old["zone"], old["multiplier"], new["multiplier"]) == (zone, 3 + plus, frtb)
    assert new["charge"] == pytest.approx(frtb * new["imcc.mean"])


@pytest.mark.parametrize(("limit", "below", "above"), [(0.95, "green", "yellow"), (0.9999, "yellow", "red")])
def test_zone_limits_for_other_lengths(limit, below, above):
    days = np.arange(500, 3000)
    longest = int(days[stats.binom.cdf(25, days, 0.01) >= limit].max())
    assert (TRAFFIC_LIGHT(25, longest + 1), TRAFFIC_LIGHT(25, longest)) == (below, above)


def test_plus_factors_outside_the_yellow_zone_for_other_lengths():
    assert [TRAFFIC_LIGHT(count, 500, 0.99, "plus") for count in (8, 15)] == [0, 1]


def test_the_charge_averages_60_days():
    assert BASEL_CHARGE([1e6, 61, *[1] * 59], 0) == pytest.approx(3 * 2)
    with pytest.raises(InputError, match="latest 60"):
        BASEL_CHARGE([1] * 59, 0)


@pytest.mark.parametrize(("days_ago", "counted"), [(250, 1), (251, 0)])
def test_the_backtest_covers_250_days(days_ago, counted):
    actual = [["date", "actual"], [DAYS[-days_ago], -1e9]]
    assert capital(PORTFOLIO_BASEL, actual=actual)["exceptions"] == counted


def test_basel_is_ten_days_at_99_percent_on_a_stress_period_of_250_days():
    figures = capital(PORTFOLIO_BASEL)
    yearly = -np.percentile(sliding_window_view(np.expm1(MOVES), 250), 1, axis=1) * math.sqrt(10)
    assert (figures["var"], figures["svar"]) == pytest.approx(
        1000 * PRICES[-1] * np.array([yearly[-1], yearly.max()])
    )
    assert figures["svar.mean"] == pytest.approx(1000 * PRICES[-60:].mean() * yearly.max())
    assert sum(figures["stress_first"] <= serial(day) <= figures["stress_last"] for day in DAYS) == 250
    assert figures["rwa"] == pytest.approx(12.5 * figures["charge"])


def test_frtb_is_ten_days_at_975_percent_on_a_stress_period_of_250_days():
    figures = capital(PORTFOLIO_FRTB)
    assert figures["es"] == pytest.approx(STRESSED_ES)
    assert figures["es.10"] == pytest.approx(1000 * PRICES[-1] * expected_shortfall(TEN_DAYS[-250:]))
    assert figures["rwa"] == pytest.approx(12.5 * 1.5 * STRESSED_ES * PRICES[-60:].mean() / PRICES[-1])


@pytest.mark.parametrize(("at_99", "at_975", "desk"), [(12, 30, "pass"), (13, 30, "fail"), (12, 31, "fail")])
def test_the_desks_exception_limits(at_99, at_975, desk):
    figures = capital(PORTFOLIO_FRTB, actual=records(at_99, at_975))
    assert (figures["exceptions_99"], figures["exceptions_975"], figures["desk"]) == (at_99, at_975, desk)


def test_the_desk_is_backtested_at_99_and_975_percent():
    prices = walk(5, 600)
    figures = capital(PORTFOLIO_FRTB, market=market_of(USDTRY=prices))
    returns = prices[1:] / prices[:-1] - 1
    for key, percent in (("exceptions_99", 1), ("exceptions_975", 2.5)):
        var = np.percentile(sliding_window_view(returns[-500:-1], 250), percent, axis=1)
        assert figures[key] == np.count_nonzero(returns[-250:] < var) > 0


def test_rho_weighs_all_factors_and_the_classes_equally():
    hedge = {"name": "Index", "kind": "index", "amount": -400, "factor": "Twin"}
    figures = capital(PORTFOLIO_FRTB, DOLLARS, hedge, market=market_of(USDTRY=PRICES, Twin=PRICES))
    first = [serial(day) for day in DAYS[10:]].index(figures["stress_first"])
    short = 400 * PRICES[-1] * expected_shortfall(-TEN_DAYS[first : first + 250])
    assert figures["imcc"] == pytest.approx(0.5 * 0.6 * STRESSED_ES + 0.5 * (STRESSED_ES + short))


def with_young(position, prices, last=DAYS[-1], first=400):
    market = market_of(last, USDTRY=PRICES, Young=[*[None] * first, *prices[first:]])
    return capital(PORTFOLIO_FRTB, DOLLARS, {"name": "Young", "factor": "Young"} | position, market=market)


def index(amount):
    return {"kind": "index", "amount": amount}


def one_fall(days_ago, fall=0.5):
    """Prices that owe nothing to the dollar's, so that no proxy brings them into its crisis."""
    return PRICES[-1] * np.where(np.arange(len(PRICES)) < len(PRICES) - days_ago, 1 / (1 - fall), 1)


def reduced_and_full(amount, young):
    """The ES at the last 60 closes, of the dollars alone and of both positions."""
    old, new = (
        sliding_window_view(each, 250)[-60:] * level[-60:, None]
        for each, level in ((TEN_DAYS, 1000 * PRICES), (young[10:] / young[:-10] - 1, amount * young))
    )
    return expected_shortfall(old), expected_shortfall(old + new)


@pytest.mark.parametrize("amount", [-0.1, 0.1])
def test_the_stress_ratio_is_floored_at_one(amount):
    young = one_fall(250 - TEN_DAYS[-250:].argmin())
    reduced, full = reduced_and_full(amount, young)
    ratio = full[-1] / reduced[-1]
    assert 1e-4 < (ratio - 1) * np.sign(amount) < 0.01
    figures = with_young(index(amount), young)
    assert (figures["reduced_factors"], figures["es"]) == (1, pytest.approx(max(ratio, 1) * STRESSED_ES))


@pytest.mark.parametrize(("explained", "factors"), [(0.7501, 1), (0.7499, 2)])
def test_the_reduced_set_must_explain_75_percent(explained, factors):
    young = one_fall(100)

    def share(amount):
        reduced, full = reduced_and_full(amount, young)
        return reduced.mean() / full.mean()

    amount = optimize.brentq(lambda each: share(each) - explained, 0, 1000)
    reduced, full = reduced_and_full(amount, young)
    figures = with_young(index(amount), young)
    assert figures["reduced_factors"] == factors
    assert figures["es"] == pytest.approx(STRESSED_ES * (full[-1] / reduced[-1] if factors == 1 else 1))


@pytest.mark.parametrize(("days_ago", "fall", "factors"), [(8, 0.5, 1), (55, 0.5, 2), (8, 0.7, 2)])
def test_the_75_percent_is_a_12_week_average_but_half_is_needed_on_each_day(days_ago, fall, factors):
    young = one_fall(days_ago, fall)
    reduced, full = reduced_and_full(200, young)
    assert reduced[-1] / full[-1] < 0.75
    assert (reduced.mean() / full.mean() >= 0.75) == (days_ago == 8)
    assert (min(reduced / full) >= 0.5) == (fall == 0.5)
    figures = with_young(index(200), young)
    assert figures["reduced_factors"] == factors
    assert figures["es"] == pytest.approx(STRESSED_ES * (full[-1] / reduced[-1] if factors == 1 else 1))


@pytest.mark.parametrize(("first", "factors"), [("2008-01-01", 2), ("2008-01-02", 1)])
def test_a_factor_quoted_within_a_year_of_the_start_of_2007_is_old_enough(first, factors):
    last = datetime.date(2010, 3, 1)
    row = weekdays(len(PRICES), last).index(datetime.date.fromisoformat(first))
    assert with_young(index(200), one_fall(8), last, row)["reduced_factors"] == factors


@pytest.mark.parametrize(("row", "horizon"), list(enumerate([10, 20, 40, 60, 120])))
def test_each_liquidity_horizon(row, horizon):
    assert FRTB_ES([1] * (row + 1)) == pytest.approx(math.sqrt(horizon / 10))
    figures = capital(PORTFOLIO_FRTB, DOLLARS | {"liquidity": horizon, "amount": -1000})
    assert [figures[f"es.{days}"] > 0 for days in (10, 20, 40, 60, 120)] == [each <= row for each in range(5)]
    assert figures["es.full_current"] == pytest.approx(figures["es.10"] * math.sqrt(horizon / 10))


def horizon_of(**position):
    columns = {position[key]: [5.0] for key in ("factor", "fx") if key in position}
    table = PORTFOLIO_CHECK(positions_of(DOLLARS | position), market_of(**columns), "factors")
    return {row[0]: row[-1] for row in table}[position["factor"]]


@pytest.mark.parametrize(("kind", "horizon"), [("index", 10), ("equity", 20), ("gold", 20), ("currency", 20)])
def test_default_horizons_by_kind(kind, horizon):
    assert horizon_of(kind=kind, factor="Price") == horizon


@pytest.mark.parametrize("code", [*SPECIFIED_CURRENCIES.split(), *OTHER_CURRENCIES.split()])
def test_the_specified_currencies(code):
    pair = code + ("USD" if code == "TRY" else "TRY")
    bill = {"kind": "bill", "factor": "Yield", "maturity": "2027-01-01"}
    assert horizon_of(factor=pair) == (10 if code in SPECIFIED_CURRENCIES else 20)
    assert horizon_of(**bill, fx=pair) == (10 if code in SPECIFIED_RATES else 20)
    assert horizon_of(**bill) == 10


def with_rank_distance(squares, count=200):
    """0 to `count`, with pairs swapped until the squares of their moves sum to `squares`."""
    ranks, free = list(range(count)), set(range(count))
    for step in reversed(range(1, count)):
        for low in range(count - step):
            if 2 * step**2 <= squares and {low, low + step} <= free:
                ranks[low], ranks[low + step] = low + step, low
                free -= {low, low + step}
                squares -= 2 * step**2
    return ranks


@pytest.mark.parametrize(
    ("spearman", "more", "zone"),
    [(0.8, -2, "green"), (0.8, 0, "yellow"), (0.7, 0, "yellow"), (0.7, 2, "red")],
)
def test_the_attribution_tests_spearman_thresholds(spearman, more, zone):
    scale = 200 * (200**2 - 1) / 6
    test = dict(FRTB_PLA(list(range(200)), with_rank_distance(round((1 - spearman) * scale) + more), "table"))
    assert (test["spearman"], test["zone"]) == (pytest.approx(spearman - more / scale, abs=1e-12), zone)


@pytest.mark.parametrize(
    ("shift", "count", "zone"),
    [(22, 245, "green"), (18, 200, "yellow"), (30, 250, "yellow"), (30, 249, "red")],
)
def test_the_attribution_tests_kolmogorov_smirnov_thresholds(shift, count, zone):
    test = dict(FRTB_PLA(np.arange(count), np.arange(count) + shift, "table"))
    assert (test["ks"], test["zone"]) == (shift / count, zone)


def test_attribution_takes_the_last_250_days():
    assert FRTB_PLA(np.arange(251), np.arange(251), "n") == 250
