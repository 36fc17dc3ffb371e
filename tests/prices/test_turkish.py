"""The reader's errors and warnings come out wholly in Turkish."""

import datetime
import re

import numpy as np
import pytest

from riskfuncs import InputError, i18n
from riskfuncs.prices import PriceWarning, ReadOptions, read_series
from riskfuncs.prices.quality.warning import _TEMPLATES
from riskfuncs.tables import limits
from tests.prices.samples import DAYS, dated, lines, random_walk, refusal, write, write_workbook, write_zip

ENGLISH = re.compile(r"\b(the|an?|is|it|its|of|or|and|with|has|holds|not|rows?|columns?|sheet|file)\b", re.I)
QUOTED_OR_OPTION = re.compile(r'"[^"]*"|\w+=\S+|\w+ seçeneğ')
DATES, WALK = random_walk(60)
RETURNS = np.diff(np.log(WALK), prepend=np.log(100))
LONG = lines("{d},{p}", "Date,Close", DATES.tolist(), WALK.round(2))


def assert_is_turkish(text):
    assert not ENGLISH.search(QUOTED_OR_OPTION.sub("", text)), text
    assert not re.search(r"[{}]|--", text), text


@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        (b"", {}, "Dosya boş"),
        (b"%PDF-1.7", {}, "bir tablo değil"),
        ("Tarih,Şimdi".encode("cp1254"), {"encoding": "utf-8"}, "encoding='cp1254' verin"),
        (lines("{d},{p},{h}", "Date,A,B"), {}, 'columns seçeneğiyle seçin: "A", "B".'),
        (lines("{d}" + ",{p}" * 52), {}, "ve 2 tane daha"),
        (lines("{d},{p}"), {"date_column": "Tarih"}, "date_column seçeneğini kaldırın"),
        (lines("{d},{d:%Y}-12-1{n},{p}", "Start,End,Price"), {}, "date_column='1' veya date_column='2'"),
        (lines("{d},x{n}", "Date,Close"), {}, 'Satır 2, sütun 2 içindeki "x0" bir sayı değil'),
        (lines("{d},{us}", "Date,Close,Note"), {}, "noktalı virgülle"),
        (lines("{d},{p}"), {"first": datetime.date(2025, 1, 1)}, "30.01.2024 ile 05.02.2024"),
        (dated([DAYS[0], *DAYS]), {}, "30.01.2024 tarihinde iki fiyat var: 100,5 (satır 2, sütun 2)"),
        (dated(["#REF!", *DAYS]), {}, 'bir tarih olması gerekirken "#REF!"'),
        (dated([40301, 40302, 40303]), {}, "date_order='ymd'"),
        (lines("{d},{p}", "Date,Return", DATES.tolist(), RETURNS), {}, "returns='log' veya"),
        (LONG + f"2021-01-04,{WALK.round(2).sum():.2f}", {}, "üsttekilerin toplamına eşit"),
        (LONG + "\n2021-01-04 18:05,1", {}, "ayrı duruyor ve üstteki satırlardan farklı"),
        (LONG + lines("{d},{p}", "", DATES.tolist(), 2 * WALK), {}, "ikinci bir tablo"),
    ],
    ids=range(17),
)
def test_errors(tmp_path, content, options, expected):
    with i18n.using("tr"):
        message = refusal(tmp_path, content, **options)
    assert expected in message
    assert_is_turkish(message)


def test_an_error_inside_another_is_translated_after_it_was_raised(tmp_path):
    rows = [("Date", "Close"), *zip(DATES.tolist(), WALK.tolist(), strict=True)]
    book = write_workbook(tmp_path / "x.xlsx", Gold=rows, Tin=[*rows[:9], ("#REF!", 1.5), *rows[9:]])
    for path, expected in (
        (book, '"Tin" okunamıyor. "Tin" sayfası: Satır 10, sütun 1'),
        (write_zip(tmp_path / "x.zip", {"1.csv": LONG, "2.csv": "%PDF"}), '"2.csv": Dosya bir tablo değil'),
        (write(tmp_path, b"1,2\n" * (limits.MAX_ROWS + 1)), "1.048.576 satır sınırını"),
    ):
        with pytest.raises(InputError) as caught:
            read_series(path)
        assert expected in i18n.translate(caught.value, "tr")
        assert_is_turkish(i18n.translate(caught.value, "tr"))


def test_errors_in_the_options():
    with i18n.using("tr"), pytest.raises(InputError, match="getiri türü"):
        ReadOptions(returns="daily")


@pytest.mark.parametrize("kind", _TEMPLATES)
def test_warnings_are_translated_and_fit_a_cell(kind):
    figures = dict.fromkeys(("price", "before", "after"), -1234567.8)
    figures |= dict.fromkeys(("count", "rows", "days", "row", "percent"), 10_000)
    warning = PriceWarning(
        kind, DAYS[0], figures | {"start": DAYS[0], "ratio": "1000000:1", "column": "x" * 60}
    )
    assert warning.message.code == kind
    assert warning.message == warning.en == str(warning)
    with i18n.using("tr"):
        assert str(warning) == warning.tr
    assert_is_turkish(warning.tr)
    assert max(len(warning.en), len(warning.tr)) <= 255
