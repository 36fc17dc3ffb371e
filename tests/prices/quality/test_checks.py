import datetime

import numpy as np
import pytest
from arch.data import nasdaq, sp500, vix, wti

from riskfuncs.prices import ReadOptions, check_prices, read_all_series, read_series, sample_path
from tests.needs import shared_file
from tests.prices.samples import lines, random_walk, read

DATES, PRICES = random_walk()


def kinds(dates=DATES, prices=PRICES):
    return [warning.kind for warning in check_prices(dates, prices)]


def scaled(rows, factor, prices=PRICES):
    prices = prices.copy()
    prices[rows] *= factor
    return prices


def test_fat_tailed_walks_seldom_get_a_warning():
    returns = np.random.default_rng(1).standard_t(4, (100, len(DATES))) * 0.015
    assert sum(bool(kinds(prices=100 * np.exp(np.cumsum(each)))) for each in returns) <= 2


@pytest.mark.parametrize("factor", [1 / 2, 1 / 3, 1 / 4, 1 / 5, 1 / 10, 1 / 20, 1e-2, 1e-3, 1e-6, 2, 10, 100])
def test_a_rebasing_is_reported_and_undone_only_when_asked(tmp_path, factor):
    prices = scaled(slice(150, None), factor)
    content = lines("{d},{p}", "", DATES.tolist(), prices)
    series = read(tmp_path, content)
    (warning,) = series.warnings
    assert (warning.kind, warning.date, warning.figures["factor"]) == ("rebasing", DATES[150].item(), factor)
    np.testing.assert_array_equal(series.prices, prices)

    undone = read(tmp_path, content, undo_rebasing=True)
    np.testing.assert_allclose(undone.prices, PRICES * factor, rtol=1e-14)
    assert [(warning.kind, warning.from_file) for warning in undone.warnings] == [("rebasing_undone", True)]


def test_two_rebasings_are_both_undone(tmp_path):
    prices = scaled(slice(200, None), 0.5, scaled(slice(100, None), 1e-6))
    undone = read(tmp_path, lines("{d},{p}", "", DATES.tolist(), prices), undo_rebasing=True)
    np.testing.assert_allclose(undone.prices, PRICES * 0.5e-6, rtol=1e-14)


def halved_amid_turmoil():
    returns = np.diff(np.log(PRICES), prepend=0)
    returns[150:156] = [np.log(0.5), -0.15, 0.2, -0.1, -0.12, 0.09]
    return np.exp(np.cumsum(returns))


@pytest.mark.parametrize(
    ("prices", "kind"),
    [
        (scaled(150, 100), "spike"),
        (scaled(150, 0.5), "spike"),
        (scaled(150, 1.25), "spike"),
        (scaled(slice(150, None), 0.4), "jump"),
        (scaled(slice(150, None), 0.78), "jump"),
        (halved_amid_turmoil(), "jump"),
        (scaled(slice(150, None), 2, random_walk(sd=0.0002)[1]), "jump"),
    ],
    ids=["lost decimal mark", "half", "bad tick", "odd ratio", "bonus issue", "crash", "devalued peg"],
)
def test_other_moves_are_reported_but_never_undone(tmp_path, prices, kind):
    series = read(tmp_path, lines("{d},{p}", "", DATES.tolist(), prices), undo_rebasing=True)
    assert [(warning.kind, warning.date) for warning in series.warnings] == [(kind, DATES[150].item())]
    np.testing.assert_array_equal(series.prices, prices)


def test_real_crashes_are_no_rebasings():
    for rate in read_all_series(sample_path()):
        assert not {"rebasing", "spike"} & set(kinds(rate.dates, 1 / rate.prices))
    for frame, column in ((sp500, "Close"), (nasdaq, "Close"), (wti, "DCOILWTICO"), (vix, "vix")):
        closes = frame.load()[column].dropna()
        assert "rebasing" not in kinds(closes.index.to_numpy("datetime64[D]"), closes.to_numpy())


@pytest.mark.parametrize("name", ["ise100", "usdtry", "gold_usd", "ust_cmt_yields_h15"])
def test_undoing_leaves_real_histories_alone(name):
    path = shared_file(f"data/{name}.csv")
    for plain, undone in zip(
        read_all_series(path), read_all_series(path, ReadOptions(undo_rebasing=True)), strict=True
    ):
        np.testing.assert_array_equal(plain.prices, undone.prices)


def test_the_six_zeros_of_2005():
    rate = read_series(sample_path(), ReadOptions(["EURTRY"]))
    (warning,) = check_prices(rate.dates, scaled(rate.dates < np.datetime64("2005-01-01"), 1e6, rate.prices))
    assert warning.en.startswith("On 2005-01-03 the price goes from 1,836,200 to 1.815.")
    assert warning.tr.startswith("03.01.2005 tarihinde fiyat 1.836.200 iken 1,815 oluyor.")
    assert "1000000:1" in warning.en


def test_stale_prices():
    prices = PRICES.copy()
    prices[100:104] = prices[100]
    assert kinds(prices=prices) == []
    prices[100:110] = prices[100]
    (warning,) = check_prices(DATES, prices)
    assert (warning.kind, warning.date, warning.figures["rows"]) == ("stale", DATES[100].item(), 10)


def test_weekends_filled_in():
    every_day = np.arange(DATES[0], DATES[-1])
    assert kinds(every_day, PRICES[np.searchsorted(DATES, every_day, "right") - 1]) == ["unchanged"]


def test_gaps_but_not_holidays():
    holiday, gap = (np.delete(np.arange(len(DATES)), slice(102, 102 + days)) for days in (5, 20))
    assert kinds(DATES[holiday], PRICES[holiday]) == []
    (warning,) = check_prices(DATES[gap], PRICES[gap])
    assert (warning.kind, warning.figures["days"], warning.figures["start"]) == ("gap", 31, DATES[101].item())


@pytest.mark.parametrize(
    "rows", [np.s_[::5], np.s_[::21], np.r_[0:100:5, 100:300]], ids=["weekly", "monthly", "at first"]
)
def test_data_that_is_not_daily(rows):
    assert kinds(DATES[rows], PRICES[rows]) == ["not_daily"]


def test_order_repeats_and_zeros():
    assert kinds(DATES[::-1], PRICES[::-1]) == ["newest_first"]
    assert kinds(np.roll(DATES, 5), np.roll(PRICES, 5)) == ["unsorted"]
    assert kinds(np.insert(DATES, 9, DATES[9]), np.insert(PRICES, 9, 100)) == ["repeated_dates"]
    assert kinds(prices=scaled(50, 0)) == ["not_positive"]


def test_a_flood_of_spikes_is_cut_short():
    warnings = check_prices(DATES, scaled(slice(10, None, 30), 10))
    assert [warning.kind for warning in warnings] == ["spike"] * 5 + ["more"]
    assert warnings[-1].figures == {"count": 5}


def test_a_part_of_a_series_has_only_its_own_warnings(tmp_path):
    series = read(tmp_path, lines("{d},{p}", "", DATES.tolist(), scaled(slice(150, None), 0.01)))
    assert len(series.between(DATES[149], None).warnings) == 1
    assert series.between(DATES[150], datetime.date.max).warnings == ()
