import datetime

import pytest

from tests.prices.samples import DAYS, assert_is_the_sample, lines, read, refusal


def column(*cells, separator=";"):
    return (
        lines(f'{{d}}{separator}"{{p}}"'.replace("{p}", "@"), f"Date{separator}Close")
        .replace("@", "{}")
        .format(*cells, *[""] * (len(DAYS) - len(cells)))
    )


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (("290,352", "1.969,874"), [290.352, 1969.874]),
        (("290.352", "1,969.874"), [290.352, 1969.874]),
        (("1,234", "1,24"), [1.234, 1.24]),
        (("1,234", "0,999"), [1.234, 0.999]),
        (("1.234", "1.234.567"), [1234, 1234567]),
        (("998", "1,002"), [998, 1002]),
        (("1", "1,002"), [1, 1.002]),
        (("1 234,5", "1\u00a0235,5", "1\u202f236,5"), [1234.5, 1235.5, 1236.5]),
        (("1'234.5", "1’235.5"), [1234.5, 1235.5]),
        (("1,23,456.5", "1,23,457.5"), [123456.5, 123457.5]),
        (("₺1.234,5", "1.235,5 TL", "TRY 1.236,5", "1.237,5€"), [1234.5, 1235.5, 1236.5, 1237.5]),
        (("$1,234.5", "US$ 1,235.5", "£1,236.5"), [1234.5, 1235.5, 1236.5]),
        (("Fr. 12.–", "12.50 Kč", "ZAR 13.--"), [12, 12.5, 13]),
        (("1.234,-", "1.235,- €"), [1234, 1235]),
        (("%4,25", "4,5 %"), [4.25, 4.5]),
        (("(0.25)", "−0.5", "0.75-", "-$1.5", "+.5"), [-0.25, -0.5, -0.75, -1.5, 0.5]),
        (("1,5E+03", "1,6e3"), [1500, 1600]),
        (("１２.５", "12.6"), [12.5, 12.6]),
    ],
)
def test_numbers_are_decided_by_the_whole_column(tmp_path, cells, values):
    assert read(tmp_path, column(*cells)).prices.tolist() == values


@pytest.mark.parametrize(
    "mark",
    ["", ".", "-", "--", "—", "NA", "n/a", "N.A.", "ND", "NaN", "null", "#N/A", "#N/A N/A", "#YOK", "k.A."],
)
def test_no_data_drops_the_row_and_is_never_zero(tmp_path, mark):
    series = read(tmp_path, column("1.5", mark, "1.6"))
    assert (series.dates.tolist(), series.prices.tolist()) == ([DAYS[0], DAYS[2]], [1.5, 1.6])


@pytest.mark.parametrize(("mark", "separator"), [(",", ";"), (",", ","), (".", ";"), (".", "\t")])
def test_three_digits_after_a_mark_are_ambiguous(tmp_path, mark, separator):
    content = column(f"1{mark}234", f"1{mark}240", separator=separator)
    message = refusal(tmp_path, content)
    assert f'Row 2, column 2 holds "1{mark}234"' in message
    assert "decimal='comma' or decimal='point'" in message
    as_decimal, as_group = ("comma", "point") if mark == "," else ("point", "comma")
    assert read(tmp_path, content, decimal=as_decimal).prices.tolist() == [1.234, 1.24]
    assert read(tmp_path, content, decimal=as_group).prices.tolist() == [1234, 1240]


def test_the_rest_of_the_file_settles_an_ambiguous_column(tmp_path):
    assert read(tmp_path, "Date,Close\n2024-01-30,1.234\n2024-01-31,1.240").prices[0] == 1.234
    with_changes = 'Date,Close,Change\n2024-01-30,"1.234","0,5%"\n2024-01-31,"1.240","0,4%"'
    assert read(tmp_path, with_changes).prices[0] == 1234


@pytest.mark.parametrize(
    ("cells", "options", "cause"),
    [
        (("1.5", "1,6"), {}, "mixes decimal marks"),
        (("1.5", "1.6"), {"decimal": "comma"}, "does not fit decimal='comma'"),
        (("1.5", "1.6", "1.2.3"), {}, '"1.2.3", which is not a number'),
        (("1.5", "1.6", "12 34"), {}, "not a number"),
        (("1.5", "1.6", "1.7K"), {}, "not a number"),
        (("1.5", "1.6", "inf"), {}, "not a number"),
        (("1.5", "1.6", "1e999"), {}, "too large"),
        (("1.5", "1.6", "1e200"), {}, "too large"),
    ],
)
def test_numbers_that_are_refused(tmp_path, cells, options, cause):
    assert cause in refusal(tmp_path, column(*cells), **options)


@pytest.mark.parametrize(
    "spelling",
    [
        "{d:%Y/%m/%d}",
        "{d:%Y%m%d}",
        "{d:%d%m%Y}",
        "{d:%d.%m.%Y}",
        "{d.day}. {d.month}. {d.year}",
        "{d.month}/{d.day}/{d.year}",
        "{d:%d/%m/%y}",
        "{d:%m-%d-%y}",
        "{d:%y/%m/%d}",
        "{d}T23:30:00.000-05:00",
        "{d}T00:00:00Z",
        "{d:%d.%m.%Y} 18:10",
        "{d:%m/%d/%Y} 4:00:00 PM",
        "{d:%d.%m.%Y} 00:00:00.000 GMT+0300",
        "{d:%Y%m%d} 170000",
        "{d:%b %d, %Y}",
        "{d:%A, %B %d, %Y}",
        "{d:%d-%b-%y}",
        "{d:%d%b%Y}",
        "{d:%d%b%Y}:00:00:00",
        "{d:%d-%b-%y} 12.00.00.000000000 AM",
        "{d:%a %b %d %Y} 00:00:00 GMT+0300 (GMT+03:00)",
        "{d:%d.%m.%Y} r.",
        "mar. {d:%d/%m/%Y}",
        "martedì {d:%d %b %Y}",
        "{d:%a %b %d} 00:00:00 UTC {d.year}",
        "{d:%a} {d:%d.%m.%Y}",
        "{serial}",
        "{serial},75",
        "{unix}",
    ],
)
@pytest.mark.parametrize("header", ["Date;Close", ""])
def test_spellings_of_dates(tmp_path, spelling, header):
    assert_is_the_sample(read(tmp_path, lines(spelling + ";{eu}", header)))


@pytest.mark.parametrize(
    "names",
    [
        "Ocak Şubat Mart Nisan Mayıs Haziran Temmuz Ağustos Eylül Ekim Kasım Aralık",
        "OCA ŞUB MAR NİS MAY HAZ TEM AĞU EYL EKİ KAS ARA",
        "Jan. Feb. Mär. Apr. Mai Jun. Jul. Aug. Sept. Okt. Nov. Dez.",
        "janv. févr. mars avr. mai juin juil. août sept. oct. nov. déc.",
        "ene feb mar abr may jun jul ago sep oct nov dic",
    ],
)
def test_month_names(tmp_path, names):
    content = "\n".join(f"3 {name} 2023;10{month}" for month, name in enumerate(names.split()))
    assert read(tmp_path, content).dates.tolist() == [datetime.date(2023, month, 3) for month in range(1, 13)]


def test_two_digit_years_cross_the_century(tmp_path):
    series = read(tmp_path, "30/12/99,1.5\n31/12/99,1.6\n03/01/00,1.7\n04/01/00,1.8")
    assert [str(day) for day in series.dates[[0, -1]]] == ["1999-12-30", "2000-01-04"]


def test_day_or_month_first_is_never_guessed(tmp_path):
    content = "Date,Close\n01/02/2024,1.5\n02/02/2024,1.6\n05/02/2024,1.7"
    message = refusal(tmp_path, content)
    assert 'Row 2, column 1 holds "01/02/2024"' in message
    assert "date_order='dmy' or date_order='mdy'" in message
    assert str(read(tmp_path, content, date_order="dmy").dates[-1]) == "2024-02-05"
    assert str(read(tmp_path, content, date_order="mdy").dates[-1]) == "2024-05-02"


@pytest.mark.parametrize(
    ("dates", "options", "cause"),
    [
        (("13/01/2024", "01/14/2024"), {}, "not all in one order"),
        (("28.02.2023", "29.02.2023"), {}, '"29.02.2023", which is not a date'),
        (("13/01/2024", "14/01/2024"), {"date_order": "mdy"}, "not a date under date_order='mdy'"),
    ],
)
def test_dates_that_are_refused(tmp_path, dates, options, cause):
    assert cause in refusal(tmp_path, "\n".join(f"{date},1.5" for date in dates), **options)


def test_prices_in_the_range_of_serials_are_not_taken_for_dates(tmp_path):
    prices = [45100.0, 44800.0, 45950.0, 45300.0, 46020.0]
    series = read(tmp_path, lines("{p:.0f},{serial}", prices=prices))
    assert (series.dates.tolist(), series.prices.tolist()) == (DAYS, prices)
    assert "No table of dates" in refusal(tmp_path, lines("{p:.0f},{h:.0f}", prices=prices))


def test_unix_times_that_are_not_at_midnight_are_reported(tmp_path):
    series = read(tmp_path, "time,close\n1706648400,1.5\n1706734800,1.6")
    assert str(series.dates[0]) == "2024-01-30"
    assert [warning.kind for warning in series.warnings] == ["utc_dates"]


def test_rival_date_columns_need_the_option(tmp_path):
    content = lines("{d},{d:%Y}-{d:%m}-1{n},{p}", "Start,End,Price")
    assert "date_column=" in refusal(tmp_path, content)
    assert_is_the_sample(read(tmp_path, content, date_column="start"))
    assert_is_the_sample(read(tmp_path, content, date_column="1"))
    assert 'No column "Tarih"' in refusal(tmp_path, content, date_column="Tarih")


def test_six_digits_with_a_leading_zero_are_no_serials(tmp_path):
    days = [day.replace(year=2005) for day in DAYS]
    assert read(tmp_path, lines("{d:%y%m%d},{p}", "Date,Close", days)).dates.tolist() == days


def test_midnight_in_istanbul_written_in_utc(tmp_path):
    a_day_early = [day - datetime.timedelta(1) for day in DAYS]
    series = read(tmp_path, lines("{d}T21:00:00Z,{p}", days=a_day_early))
    assert_is_the_sample(series)
    assert [warning.kind for warning in series.warnings] == ["evening_bars"]
    assert read(tmp_path, lines("{d}T21:00:00Z,{p}")).warnings == ()
