"""Values under the wrong header are refused, and files that only look so are read."""

import numpy as np
import pytest

from tests.prices.samples import random_walk, read, refusal

DATES, WALK = random_walk(60)
CLOSES = WALK.round(2)
VOLUMES = np.random.default_rng(1).lognormal(11.5, 1, 60).astype(int)
BARS = "Date,Open,High,Low,Close,Volume"


def table(header, *columns, changed=None):
    """`changed` replaces the cells after the date, by the row's number in the file."""
    cells = {row: ",".join(map(str, each)) for row, each in enumerate(zip(*columns, strict=True), 2)}
    cells |= changed or {}
    return "\n".join([header, *(f"{DATES[row - 2]},{text}" for row, text in cells.items())]) + "\n"


def bars(changed=None, header=BARS):
    others = ((CLOSES + step).round(2) for step in (0.3, 1.1, -0.9))
    return table(header, *others, CLOSES, VOLUMES, changed=changed)


def with_commas(prices, decimals=2):
    return [f"{price:.{decimals}f}".replace(".", ",") for price in prices]


@pytest.mark.parametrize(
    ("content", "row"),
    [
        (table("Date,Close,Volume", with_commas(CLOSES)), 18),
        (table("Date,Close,Volume", with_commas(CLOSES, 1)), 2),
        (table("Date,Close,Change", with_commas(WALK / 3, 4)), 18),
        (table("Date,Gold,Silver", with_commas(CLOSES)), 2),
        (table("Date,Close,Ticker", with_commas(CLOSES), ["AKBNK"] * 60), 2),
        (table("Date,Close,Volume", CLOSES, VOLUMES, changed={30: "98,25"}), 30),
        (table("Date,Close,Volume", CLOSES, VOLUMES, changed={30: "98,25,51000"}), 30),
        (table("Date,Close,Volume", CLOSES, [""] * 60, changed={30: "98,25"}), 30),
    ],
    ids=range(8),
)
def test_a_decimal_comma_without_quotes_is_refused(tmp_path, content, row):
    message = refusal(tmp_path, content)
    assert f"Row {row}" in message
    assert "a comma inside a number" in message


@pytest.mark.parametrize(
    ("header", "prices", "beside"),
    [
        ("Date,Close,Volume", (100 * WALK).astype(int), VOLUMES),
        ("Date,Close,Volume", (WALK / 10).astype(int), VOLUMES),
        ("Date,Close,Volume", WALK.astype(int), np.zeros(60, dtype=int)),
        ("Date,Close,Volume", [f"{price:g}" for price in WALK.round(1)], VOLUMES),
        ("Date,Close,Month", WALK.astype(int), [str(date)[5:7] for date in DATES]),
        ("Date,Close,Time", WALK.astype(int), ["0930"] * 60),
        ("Date,Close,Silver", (20 * WALK).astype(int), (WALK / 4).astype(int)),
        ("Date,Close,Dividend", [103, *(CLOSES[1:] + 0.001).round(3)], [2, *[""] * 59]),
        ("Date,Close,Hour", WALK.astype(int), [9, 17] * 30),
    ],
    ids=range(9),
)
def test_whole_prices_beside_whole_numbers_are_read(tmp_path, header, prices, beside):
    series = read(tmp_path, table(header, prices, beside), columns=["Close"])
    assert series.prices.tolist() == list(map(float, prices))


@pytest.mark.parametrize(
    ("content", "column", "cause"),
    [
        (bars({30: "99.1,97.2,98.3,51000"}), "Close", "Row 30 has fewer cells"),
        (bars({2: "101.2,99.3,100.19,51000"}), "Close", "Row 2 has fewer cells"),
        (bars({61: "99.1,97.2,98.3,51000"}), "Close", "Row 61 has fewer cells"),
        (table("Date,Close,Volume", CLOSES, VOLUMES, changed={9: "51000"}), "Close", "Row 9 has fewer cells"),
        (table("Date,A,B", CLOSES, 2 * CLOSES, changed={9: 2 * CLOSES[7]}), "A", "Row 9 has fewer cells"),
        (table(BARS, CLOSES, CLOSES, CLOSES, VOLUMES), "Close", "Row 2 has fewer cells"),
        (table("Date,Close", CLOSES, changed={9: f"7.5,{CLOSES[7]}"}), "Close", "Row 9 has more cells"),
        (bars(header="Date,Open,High,Close"), "Close", "more cells than the header"),
    ],
    ids=range(8),
)
def test_misaligned_values_are_refused(tmp_path, content, column, cause):
    assert cause in refusal(tmp_path, content, columns=[column])


@pytest.mark.parametrize("row", [2, 30, 61])
def test_a_row_may_lack_its_last_cells(tmp_path, row):
    close = CLOSES[row - 2]
    assert read(tmp_path, bars({row: f"{close},{close},{close},{close}"})).prices.tolist() == CLOSES.tolist()
    pair = table("Date,A,B", CLOSES, 2 * CLOSES, changed={row: close})
    assert read(tmp_path, pair, columns=["A"]).prices.tolist() == CLOSES.tolist()
    assert read(tmp_path, pair, columns=["B"]).prices.tolist() == np.delete(2 * CLOSES, row - 2).tolist()


def test_a_series_of_returns_or_of_yields_about_zero_may_start_late(tmp_path):
    for seed in range(20):
        a, b, c = np.random.default_rng(seed).normal(0, 0.01, (3, 60)).round(5)
        content = table("Date,A,B,C", a, b, c, changed={row + 2: f"{a[row]},{b[row]}" for row in range(20)})
        prices = read(tmp_path, content, columns=["B"], returns="log").prices
        assert np.diff(np.log(prices)) == pytest.approx(b)
    content = table("Date,5Y,10Y", [-0.1] * 60, [0.12] * 60, changed={9: -0.13})
    assert read(tmp_path, content, columns=["10Y"]).prices.tolist() == [0.12] * 59


def test_a_last_column_that_is_never_filled_moves_nothing(tmp_path):
    content = table("Date,Close,High,Low,USDTRY,Comment", CLOSES, CLOSES + 1, CLOSES - 1, CLOSES / 3)
    assert read(tmp_path, content, columns=["Close"]).prices.tolist() == CLOSES.tolist()


def test_row_numbers_without_a_header_do_not_move_the_names(tmp_path):
    rows = [f"{row + 1},{DATES[row]},{CLOSES[row] + 1},{CLOSES[row]}" for row in range(60)]
    assert read(tmp_path, "\n".join(["Date,Open,Close", *rows])).prices.tolist() == CLOSES.tolist()


@pytest.mark.parametrize(
    ("header", "columns"),
    [
        ("Date,Close,Volume", [(50 * WALK).astype(int), VOLUMES // 10_000 % 99 + 1]),
        ("Date,Close,Open", [(WALK / 2).astype(int), (WALK / 2 + 0.5).astype(int)]),
        ("Date,Close,High", [[300, 300, *(3 * CLOSES[2:]).round(1) + 0.25], (3 * CLOSES + 5).round(2)]),
        ("Date,Close,Adj Close", [CLOSES, (0.99 * CLOSES).round(2)]),
    ],
    ids=["few lots", "whole opens", "dropped decimals", "adjusted"],
)
def test_desk_files_with_a_short_row_are_read(tmp_path, header, columns):
    series = read(tmp_path, table(header, *columns, changed={30: columns[0][28]}))
    assert series.prices.tolist() == list(columns[0])


def test_a_remark_does_not_push_a_volume_that_is_like_the_price(tmp_path):
    content = table("Date,Close,Volume", CLOSES, VOLUMES, changed={9: f"{CLOSES[7]},{CLOSES[6]},half day"})
    assert read(tmp_path, content).prices.tolist() == CLOSES.tolist()
