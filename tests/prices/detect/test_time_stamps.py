"""Unix times and other time stamps of daily bars, in any time zone and on both sides of 1970."""

import datetime

import pandas as pd
import pytest

from riskfuncs.prices import ReadOptions, read_all_series, read_series
from tests.prices.samples import CASES, dated, kinds, read, weekdays, write, write_workbook

# Both changes of the clocks, in both hemispheres.
YEAR = weekdays("2024-01-02", 255)
EVERY_DAY = pd.date_range("2024-01-02", periods=360).date.tolist()


def stamps(days, zone, clock="00:00", days_before=0):
    local = [f"{day - datetime.timedelta(days_before)} {clock}" for day in days]
    return pd.DatetimeIndex(local).tz_localize(zone)


def unix(times, per_second=1):
    return [int(time.timestamp()) * per_second for time in times]


def test_fx_bars_stamped_the_evening_before():
    series = read_series(CASES / "unix-evening.csv")
    assert series.dates.tolist() == weekdays("2025-03-10", 12)
    assert series.prices[[0, -1]].tolist() == [37.4677, 39.076]
    (warning,) = series.warnings
    assert "(rows: 12)" in warning.en
    assert "(satır sayısı: 12)" in warning.tr


@pytest.mark.parametrize("per_second", [1, 1000])
@pytest.mark.parametrize(
    "start",
    [
        ("America/New_York", "17:00", 1),
        ("America/Chicago", "17:00", 1),
        ("Europe/Istanbul",),
        ("Europe/London",),
        ("Europe/Berlin",),
        ("Asia/Kolkata",),
        ("Asia/Tokyo",),
        ("Australia/Sydney",),
        ("Australia/Sydney", "10:00"),
        ("Pacific/Auckland",),
    ],
    ids=str,
)
def test_bars_that_start_on_the_day_before_in_utc(tmp_path, start, per_second):
    series = read(tmp_path, dated(unix(stamps(YEAR, *start), per_second), "time,close"))
    assert series.dates.tolist() == YEAR
    assert kinds(series) == ["evening_bars"]


@pytest.mark.parametrize("zone", ["America/New_York", "UTC", "Europe/Istanbul", "Asia/Tokyo", None])
def test_fx_bars_with_written_times(tmp_path, zone):
    times = stamps(YEAR, "America/New_York", "17:00", 1).tz_convert(zone)
    assert read(tmp_path, dated(time.isoformat() for time in times)).dates.tolist() == YEAR


SUNDAY_TO_THURSDAY = [day - datetime.timedelta(1) for day in YEAR]


@pytest.mark.parametrize(
    ("days", "zone", "clock"),
    [
        (YEAR, "America/New_York", "09:30"),
        (YEAR, "America/New_York", "16:00"),
        (YEAR, "America/New_York", "17:00"),
        (YEAR, "America/New_York", "00:00"),
        (YEAR, "Europe/Istanbul", "18:00"),
        (YEAR, "UTC", "23:59:59"),
        (SUNDAY_TO_THURSDAY, "Asia/Riyadh", "10:00"),
        (SUNDAY_TO_THURSDAY, "Asia/Riyadh", "15:00"),
        (SUNDAY_TO_THURSDAY, "Asia/Jerusalem", "17:30"),
        (SUNDAY_TO_THURSDAY, "UTC", "23:59:59"),
        (EVERY_DAY, "UTC", "00:00"),
        (EVERY_DAY, "UTC", "21:00"),
        (EVERY_DAY, "UTC", "23:00"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bars_that_bear_their_own_date_keep_it(tmp_path, days, zone, clock):
    times = stamps(days, zone, clock)
    for cells in (unix(times), times, times.tz_localize(None)):
        assert read(tmp_path, dated(cells)).dates.tolist() == days


def test_a_week_of_seven_days_shows_only_a_midnight_that_moves_with_the_clocks(tmp_path):
    assert read(tmp_path, dated(unix(stamps(EVERY_DAY, "Europe/London")))).dates.tolist() == EVERY_DAY
    assert kinds(read(tmp_path, dated(unix(stamps(EVERY_DAY, "Europe/Istanbul"))))) == ["utc_dates"]


def test_the_latest_row_may_bear_the_time_of_the_download(tmp_path):
    times = [*stamps(YEAR[:-1], "Europe/London"), *stamps(YEAR[-1:], "UTC", "14:32:07")]
    assert read(tmp_path, dated(unix(times))).dates.tolist() == YEAR


def test_hourly_bars_keep_their_days(tmp_path):
    times = pd.date_range("2025-03-09 21:00", "2025-03-13 23:00", freq="h", tz="UTC")
    assert read(tmp_path, dated(unix(times)), duplicates="last").dates.tolist() == sorted(set(times.date))


def test_each_ticker_of_a_long_table_has_its_own_hours(tmp_path):
    fx, share = stamps(YEAR, "America/New_York", "17:00", 1), stamps(YEAR, "America/New_York", "09:30")
    cells = [f"{time},{name}" for name, times in (("EURUSD", fx), ("IBM", share)) for time in unix(times)]
    found = read_all_series(write(tmp_path, dated(cells, "time,symbol,close")))
    assert [series.dates.tolist() for series in found] == [YEAR, YEAR]


def test_unix_times_around_1970():
    series = read_series(CASES / "unix-before-1973.csv")
    assert series.dates.tolist() == weekdays("1969-12-22", 12)
    assert series.prices[[0, -1]].tolist() == [94.96, 93.87]


@pytest.mark.parametrize("header", ["time,close", ""])
@pytest.mark.parametrize("per_second", [1, 10**3, 10**9])
@pytest.mark.parametrize(
    ("zone", "clock"), [("UTC", "00:00"), ("UTC", "23:59:59"), ("America/New_York", "09:30")]
)
@pytest.mark.parametrize("start", ["1928-01-03", "1969-11-03", "1970-01-01", "1971-06-01", "1973-01-02"])
def test_early_unix_times(tmp_path, start, zone, clock, per_second, header):
    days = weekdays(start, 90)
    cells = unix(stamps(days, zone, clock), per_second)
    assert read(tmp_path, dated(cells, header)).dates.tolist() == days


def test_early_unix_times_in_a_workbook_newest_first(tmp_path):
    days = weekdays("1969-12-01", 1000)
    rows = [(float(time), 50.5 + row) for row, time in enumerate(unix(stamps(days, "Europe/Berlin")))]
    path = write_workbook(tmp_path / "b.xlsx", Notes=[("Rows", 1000)], Data=[("t", "Close"), *rows[::-1]])
    for options in (ReadOptions(), ReadOptions(date_column="t")):
        series = read_series(path, options)
        assert (series.dates.tolist(), series.prices[0]) == (days, 50.5)
