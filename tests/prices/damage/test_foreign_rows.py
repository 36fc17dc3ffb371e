"""A second table or a dated footer is refused. Pages, crashes and unfinished rows are read."""

import datetime

import numpy as np
import pytest

from tests.prices.samples import random_walk, read, refusal

DATES, WALK = random_walk(61)
CLOSES = WALK[:60].round(2)
HEADER = "Date,Close,Volume\n"


def rows(prices=CLOSES, part=slice(None)):
    lines = [f"{DATES[row]},{price:.2f},{1000 + 37 * row}\n" for row, price in enumerate(prices)]
    return "".join(lines[part])


def assert_reads(folder, content, prices=CLOSES, **options):
    series = read(folder, content, **options)
    assert series.dates.tolist() == DATES[: len(prices)].tolist()
    assert series.prices == pytest.approx(prices, abs=0.0051)


EARLY, LATE = slice(30), slice(30, None)


@pytest.mark.parametrize(
    ("content", "row"),
    [
        (HEADER + rows(part=EARLY) + HEADER + rows(1.7 * CLOSES, LATE), 33),
        (HEADER + rows(part=EARLY) + "\n" + rows(1.7 * CLOSES, LATE), 33),
        (HEADER + rows(part=LATE) + rows(1.7 * CLOSES, EARLY), 32),
        (HEADER + rows() + HEADER + rows(1.7 * CLOSES), 63),
        ("AKBNK\n" + HEADER + rows(part=EARLY) + "GARAN\n" + HEADER + rows(part=LATE), 33),
        ("Gold prices\n" + HEADER + rows(part=EARLY) + "Silver prices\n" + HEADER + rows(part=LATE), 33),
        (
            HEADER
            + rows(part=slice(15))
            + "\n"
            + rows(part=slice(15, 30))
            + HEADER
            + rows(1.2 * CLOSES, LATE),
            34,
        ),
        ("XU100\n" + HEADER + rows(part=EARLY) + "XU030\n" + HEADER + rows(part=LATE), 33),
    ],
    ids=range(8),
)
def test_a_second_table_is_refused(tmp_path, content, row):
    message = refusal(tmp_path, content, duplicates="last")
    assert f"Row {row}" in message
    assert "a second table" in message


@pytest.mark.parametrize(
    "between",
    [
        "",
        "\n",
        HEADER,
        "Page 2\n" + HEADER,
        "AKBNK\n" + HEADER,
        "February 2020\n",
        "Confidential\n" + HEADER,
        "Market closed early\n",
    ],
)
def test_pages_of_one_series_are_joined(tmp_path, between):
    assert_reads(tmp_path, "AKBNK\n" + HEADER + rows(part=EARLY) + between + rows(part=LATE))
    assert_reads(tmp_path, "AKBNK\n" + HEADER + rows(part=LATE) + between + rows(part=EARLY))


@pytest.mark.parametrize(
    "titles",
    [
        ("AKBNK prices Q1 2023", "AKBNK prices Q2 2023"),
        ("AKBNK 2023H1", "AKBNK 2023H2"),
        ("FY2023", "FY2024"),
        ("AKBNK printed 2024-01-05T10:15:01", "AKBNK printed 2024-01-05T11:15:02"),
        ("Source: Reuters", "Source: Bloomberg"),
    ],
)
def test_titles_may_name_each_pages_period_or_source(tmp_path, titles):
    pages = (f"{title}\n{HEADER}{rows(part=part)}" for title, part in zip(titles, (EARLY, LATE), strict=True))
    assert_reads(tmp_path, "".join(pages))


def test_a_status_of_the_latest_rows_is_no_footer(tmp_path):
    lines = [f"{DATES[row]},{CLOSES[row]},{'Manual' if row < 51 else 'Downloaded'}\n" for row in range(60)]
    assert_reads(tmp_path, "Date,Close,Source\n" + "".join(lines))


def test_a_crash_with_an_aftermath_may_fall_on_one_of_several_page_breaks(tmp_path):
    prices = CLOSES * np.repeat([1, 0.7, 0.56], [20, 1, 39])
    pages = (HEADER + rows(prices, slice(start, start + 20)) for start in (0, 20, 40))
    assert_reads(tmp_path, "".join(pages), prices)


@pytest.mark.parametrize(
    ("footer", "row", "cause"),
    [
        (f"{DATES[60]},{CLOSES.sum():.2f},5", 62, "the sum of those above"),
        (f"{DATES[60]},{CLOSES.mean():.4f},5", 62, "the average of those above"),
        (f"{DATES[60]},101.5,5,Average", 62, 'marked "Average"'),
        (f"{DATES[60]},101.5,5,Genel Toplam", 62, 'marked "Genel Toplam"'),
        (f"\n{DATES[60]} 18:05,1", 63, "it stands apart"),
    ],
)
def test_a_dated_footer_is_refused_unless_left_out(tmp_path, footer, row, cause):
    content = HEADER + rows() + footer
    message = refusal(tmp_path, content)
    assert f"Row {row} has a date, but seems to be a footer" in message
    assert cause in message
    assert_reads(tmp_path, content, last=DATES[59].astype(datetime.date))


@pytest.mark.parametrize(
    ("last", "price"),
    [
        ("{} 14:35,{}", CLOSES[-1] + 1),
        ("{},{},", CLOSES[-1] + 1),
        ("\n{},{},5", CLOSES[-1] + 1),
        ("{},{},5,average of bids", CLOSES[-1] + 1),
        ("{},{},5", 0.4 * CLOSES[-1]),
        ("{},{},5", CLOSES[-1] / 100),
        ("{} 14:35,{}", 0.4 * CLOSES[-1]),
    ],
)
def test_an_odd_last_price_is_read(tmp_path, last, price):
    assert_reads(tmp_path, HEADER + rows() + last.format(DATES[60], f"{price:.2f}"), [*CLOSES, price])


def test_todays_row_may_be_added_below_a_newest_first_table(tmp_path):
    content = HEADER + rows(part=slice(None, None, -1)) + f"{DATES[60]} 14:35,99.5"
    assert_reads(tmp_path, content, [*CLOSES, 99.5])


def test_total_may_be_a_ticker(tmp_path):
    lines = [f"{DATES[row]},{name},{CLOSES[row]}\n" for row in range(60) for name in ("BP", "TOTAL")]
    assert_reads(tmp_path, "Date,Ticker,Close\n" + "".join(lines), columns=["TOTAL"])
