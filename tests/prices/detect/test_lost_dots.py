"""Dates that a spreadsheet took for numbers, as 20.032025."""

import pytest

from riskfuncs.prices import read_series
from tests.prices.samples import CASES, dated, read, refusal, weekdays, write_workbook


def test_a_turkish_download():
    series = read_series(CASES / "date-lost-a-dot.csv")
    assert series.dates.tolist() == weekdays("2025-03-05", 12)
    assert series.prices[[0, -1]].tolist() == [36.1223, 37.5508]


@pytest.mark.parametrize("start", ["1999-12-01", "2009-12-01", "2020-09-01", "2024-12-02"])
@pytest.mark.parametrize("spelling", ["%d.%m%Y", "%m.%d%Y", "%d%m.%Y", "%d%m%Y"])
def test_as_text_or_number(tmp_path, start, spelling):
    days = weekdays(start, 70)
    texts = [day.strftime(spelling) for day in days]
    numbers = [float(text) if "." in text else int(text) for text in texts]
    assert read(tmp_path, dated(texts)).dates.tolist() == days
    assert read(tmp_path, dated(numbers)).dates.tolist() == days
    assert read(tmp_path, dated(texts, "")).dates.tolist() == days
    with_commas = dated(numbers, "Tarih,Şimdi").replace(",", ";").replace(".", ",").replace(",5\n", ",5508\n")
    assert read(tmp_path, with_commas).dates.tolist() == days
    path = write_workbook(tmp_path / "b.xlsx", Data=[("Tarih", "Fiyat"), *((each, 5.5) for each in numbers)])
    assert read_series(path).dates.tolist() == days


@pytest.mark.parametrize(
    "is_lost", [lambda day: day.day >= 10, lambda day: day.day == 3, lambda day: day.day > 3]
)
def test_among_whole_dates(tmp_path, is_lost):
    days = weekdays("2025-02-03", 200)
    cells = [f"{day:%d.%m%Y}" if is_lost(day) else f"{day:%d.%m.%Y}" for day in days]
    assert read(tmp_path, dated(cells)).dates.tolist() == days


def test_the_order_is_not_guessed(tmp_path):
    content = dated(["3.032025", "4.032025", "5.032025"])
    assert "date_order='dmy' or date_order='mdy'" in refusal(tmp_path, content)
    assert read(tmp_path, content, date_order="dmy").dates.tolist() == weekdays("2025-03-03", 3)


def test_a_lone_date_without_its_year_is_refused(tmp_path):
    cells = [f"{day:%d.%m.%Y}" for day in weekdays("2025-03-10", 12)]
    assert 'Row 7, column 1 holds "17.032"' in refusal(tmp_path, dated(cells).replace("17.03.2025", "17.032"))


def test_prices_of_that_shape_stay_prices(tmp_path):
    prices = [1.102025, 1.102019, 1.112021, 1.112]
    rows = zip(weekdays("2025-03-10", 4), prices, strict=True)
    assert read(tmp_path, "\n".join(f"{day},{price}" for day, price in rows)).prices.tolist() == prices
    assert "No table of dates" in refusal(tmp_path, dated([1.112, 1.102, 1.122, 1.092], ""))
