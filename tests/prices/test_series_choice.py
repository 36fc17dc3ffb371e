"""Which series a file offers, how they are named and chosen, and the options that change the data."""

import datetime

import numpy as np
import pytest

from riskfuncs import InputError
from riskfuncs.formulas.cells.values import ErrorCell
from riskfuncs.prices import (
    ReadOptions,
    read_all_series,
    read_each_series,
    sample_path,
    series_from_rows,
    series_names,
)
from tests.prices.samples import DAYS, PRICES, assert_is_the_sample, lines, random_walk, read, refusal, write

SEVERAL = {
    "wide": lines("{d},{p},{h}", "Date,ŞİŞE,GARAN"),
    "wide with volumes": lines("{d},{p},5,{h},6", "Date,ŞİŞE,ŞİŞE Volume,GARAN,GARAN Volume"),
    "long": lines("{d},ŞİŞE,{o},{p}\n{d},GARAN,{l},{h}", "Date,Ticker,Open,Close"),
    "long without a header": lines("ŞİŞE,{d},{p}") + lines("GARAN,{d},{h}"),
    "long with other texts": lines("{d},TRY,ŞİŞE,{p}\n{d},TRY,GARAN,{h}", "Tarih,Döviz,Pay,Fiyat"),
    "fields over tickers": lines(
        "{d},{p},{h},{o},{l}", "Price,Close,Close,Open,Open\nTicker,ŞİŞE,GARAN,ŞİŞE,GARAN\nDate,,,,"
    ),
    "merged tickers over fields": lines("{d},{o},{p},{l},{h}", ",ŞİŞE,,GARAN,\nDate,Open,Close,Open,Close"),
    "a merged field over tickers": lines("{d},{p},{h}", ",Close,\nDate,ŞİŞE,GARAN"),
    "blocks side by side": lines("{d},{p},,{d},{h}", "ŞİŞE,,,GARAN,\nDate,PX_LAST,,Date,PX_LAST"),
}


@pytest.mark.parametrize("kind", SEVERAL)
def test_several_series_are_listed_and_chosen(tmp_path, kind):
    assert 'Choose one with the option columns: "ŞİŞE", "GARAN".' in refusal(tmp_path, SEVERAL[kind])
    assert_is_the_sample(read(tmp_path, SEVERAL[kind], columns=["sise"]))
    path = write(tmp_path, SEVERAL[kind])
    assert series_names(path) == ["ŞİŞE", "GARAN"]
    assert [series.prices[0] for series in read_all_series(path)] == [1234.5, 1241.5]
    assert [series.name for series in read_all_series(path, ReadOptions(("garan", "ŞİŞE")))] == [
        "GARAN",
        "ŞİŞE",
    ]


@pytest.mark.parametrize(
    "header",
    [
        "US High Yield,Gold",
        "Gold price,Silver",
        "LOW,AAPL",
        "SON,AAPL",
        "DAY,AAPL",
        "Rate,1 Month",
        "Alış,Satış",
        "Bid price,Ask price",
        "X,X",
        "Fiyat (TL),Kapanış (USD)",
    ],
)
def test_no_series_is_passed_over_for_a_word_in_its_name(tmp_path, header):
    assert "several possible series" in refusal(tmp_path, lines("{d},{p},{h}", f"Date,{header}"))


@pytest.mark.parametrize("row", ["{d},30.{n},38.{n},0.2{n},33.{n}", "{d},{p},{p},{p},{p}"])
def test_four_series_are_not_taken_for_open_high_low_close(tmp_path, row):
    assert "several possible series" in refusal(tmp_path, lines(row))


def test_a_rate_and_a_spread_do_not_hide_the_named_series(tmp_path):
    path = write(tmp_path, lines("{d},{p},{h},4.{n},1.{n}", "Date,USDTRY,Gold,Rate,Spread"))
    assert series_names(path) == ["USDTRY", "Gold", "Rate"]


def test_each_block_keeps_its_own_dates(tmp_path):
    content = "Date,A,Date,B\n2024-01-02,1.5,2024-01-03,2.5\n2024-01-03,1.6,2024-01-05,2.6\n2024-01-04,1.7,,"
    content += "\n2024-01-05,1.8,2024-01-08,2.7"
    first, second = read_all_series(write(tmp_path, content))
    assert len(first) == 4
    assert second.dates.astype(str).tolist() == ["2024-01-03", "2024-01-05", "2024-01-08"]


def test_a_block_whose_dates_are_serials(tmp_path):
    content = lines("{d},{p},4500{n},{h}", "Date,A,Date,B")
    assert str(read(tmp_path, content, columns=["B"]).dates[0]) == "2023-03-15"


def test_any_column_can_be_named(tmp_path):
    assert read(tmp_path, SEVERAL["long"], columns=["GARAN Open"]).prices[0] == 1228.5
    assert read(tmp_path, SEVERAL["wide"], columns=["3"]).name == "GARAN"
    assert read(tmp_path, lines("{d},{o},{p}", "Date,Open,Close"), columns=["open"]).name == "prices Open"
    assert 'no series "AKBNK". Choose one with the option columns: "ŞİŞE", "GARAN"' in refusal(
        tmp_path, SEVERAL["wide"], columns=["AKBNK"]
    )


def test_an_index_in_two_currencies(tmp_path):
    rows = "{d};XU100;TL;{p}\n{d};XU100;USD;{o}\n{d};XU030;TL;{h}\n{d};XU030;USD;{l}"
    content = lines(rows, "Tarih;Kod;Kur;Kapanış")
    assert series_names(write(tmp_path, content)) == ["XU100 TL", "XU100 USD", "XU030 TL", "XU030 USD"]
    assert_is_the_sample(read(tmp_path, content, columns=["XU100 TL"]))


def test_numeric_tickers(tmp_path):
    path = write(tmp_path, lines("{d},7203,{p}\n{d},6758,{h}", "Date,Code,Price"))
    assert series_names(path) == ["7203", "6758"]


@pytest.mark.parametrize(
    ("header", "name"),
    [
        ("Date,Close", "prices"),
        ("Date,Gold", "Gold"),
        (",XAU Curncy\n,Last Price\nDates,PX_LAST", "XAU Curncy"),
        ("Security,XAU\nDate,PX_LAST", "XAU"),
        ("Date,a\x07b", "a b"),
    ],
)
def test_names(tmp_path, header, name):
    assert read(tmp_path, lines("{d},{p}", header)).name == name


def test_an_adjusted_close_that_differs_is_reported(tmp_path):
    content = lines("{d},{p},{p}", "Date,Close,Adj Close")
    assert read(tmp_path, content).warnings == ()
    series = read(tmp_path, content.replace("1234.5,1234.5", "1234.5,1200"))
    assert_is_the_sample(series)
    assert [warning.kind for warning in series.warnings] == ["adjusted_differs"]


def test_one_bad_series_spares_the_others(tmp_path):
    path = write(tmp_path, lines("{d},{p},{h},", "Date,Good,Bad,Empty").replace("1241.5", "oops"))
    (_, good), (name, bad) = read_each_series(path)
    assert_is_the_sample(good)
    assert name == "Bad"
    assert '"oops"' in str(bad)
    with pytest.raises(InputError, match="oops"):
        read_all_series(path)


@pytest.mark.parametrize("step", [1, -1])
def test_one_date_with_two_prices(tmp_path, step):
    rows = ["2024-01-30 10:00,1.1", "2024-01-30 18:00,1.2", "2024-01-31 10:00,1.3", "2024-01-31 18:00,1.4"]
    content = "\n".join(rows[::step])
    message = refusal(tmp_path, content)
    assert "2024-01-30 has two prices" in message
    assert "duplicates='first' or duplicates='last'" in message
    assert read(tmp_path, content, duplicates="first").prices.tolist() == [1.1, 1.3]
    last = read(tmp_path, content, duplicates="last")
    assert last.prices.tolist() == [1.2, 1.4]
    assert [warning.kind for warning in last.warnings] == ["duplicates_dropped"]


@pytest.mark.parametrize(
    ("kind", "cell"),
    [
        ("log", "{!r}"),
        ("simple", "{!r}"),
        ("log-percent", "{!r}"),
        ("simple-percent", "{!r}"),
        ("simple", "{!r}%"),
    ],
)
def test_returns_are_compounded_only_when_asked(tmp_path, kind, cell):
    dates, prices = random_walk(60)
    returns = np.diff(np.log(prices)) if kind.startswith("log") else np.diff(prices) / prices[:-1]
    returns *= 100 if "percent" in kind or "%" in cell else 1
    content = "Date,Fund\n" + "\n".join(
        f"{d},{cell.format(r)}" for d, r in zip(dates[1:], returns.tolist(), strict=True)
    )
    assert f"returns='{kind}'" in refusal(tmp_path, content)
    series = read(tmp_path, content, returns=kind)
    np.testing.assert_array_equal(series.dates, dates)
    np.testing.assert_allclose(series.prices, 100 * prices / prices[0], rtol=1e-12)
    if "percent" in kind:
        assert f"returns='{kind}'" in refusal(tmp_path, content, returns=kind.removesuffix("-percent"))


def test_prices_are_refused_as_returns_and_negative_yields_are_read(tmp_path):
    dates, prices = random_walk(60)
    assert "Leave out the option returns" in refusal(
        tmp_path, lines("{d},{p}", "", dates.tolist(), prices), returns="log"
    )
    yields = np.linspace(-0.3, 0.3, 60).round(2)
    assert read(tmp_path, lines("{d},{p}", "", dates.tolist(), yields)).prices.tolist() == yields.tolist()


def test_from_and_to(tmp_path):
    assert read(tmp_path, lines("{d},{p}"), first=DAYS[1], last=DAYS[3]).prices.tolist() == PRICES[1:4]
    message = refusal(tmp_path, lines("{d},{p}"), first=datetime.date(2025, 1, 1))
    assert "runs from 2024-01-30 to 2024-02-05" in message


def test_a_spreadsheet_selection():
    serials = [45321.0, 45322.0, 45323.0, 45324.0, 45327.0]
    rows = [*map(list, zip(serials, PRICES, strict=True)), [45328.0, ErrorCell("#N/A")], [None, ""]]
    series = series_from_rows(rows, name="Sheet1")
    assert_is_the_sample(series)
    assert series.name == "Sheet1"
    with pytest.raises(InputError, match=r'Row 6, column 2 holds "#DIV/0!"'):
        series_from_rows([*rows[:5], [45328.0, ErrorCell("#DIV/0!")]])


def test_the_shipped_sample():
    rates = {series.name: series for series in read_all_series(sample_path())}
    assert list(rates) == ["EURTRY", "USDTRY", "GBPTRY", "CHFTRY", "JPYTRY", "EURUSD"]
    # The ECB's first fixing: 372,274 old lira and 1.1789 dollars for a euro.
    assert (rates["EURTRY"].prices[0], rates["EURUSD"].prices[0]) == (0.372274, 1.1789)
    np.testing.assert_allclose(
        rates["USDTRY"].prices * rates["EURUSD"].prices, rates["EURTRY"].prices, rtol=1e-6
    )
    assert not any(series.warnings for series in rates.values())


def test_one_bad_ticker_spares_the_others(tmp_path):
    (_, good), (_, bad) = read_each_series(write(tmp_path, SEVERAL["long"].replace("1241.5", "oops")))
    assert_is_the_sample(good)
    assert 'Row 3, column 4 holds "oops"' in str(bad)
