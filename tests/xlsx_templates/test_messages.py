"""The refusals of options and templates, and a batch's summary, in both languages."""

import dataclasses
import io
from datetime import date

import openpyxl
import pytest

from riskfuncs import InputError
from riskfuncs.i18n import Message, translate, using
from tests.xlsx_templates.workbooks import sample
from xlsx_templates import ReportOptions, build_report
from xlsx_templates.batch_summary import Outcome, Status, build_summary, tally

CRISIS = (date(1998, 9, 1), date(2003, 8, 29))


@pytest.fixture(scope="module")
def series():
    return sample("classic", 20)[0]


@pytest.mark.parametrize(
    ("template", "count", "options", "english", "turkish"),
    [
        ("classic", 1, {"value": 0}, "The position value is 0.", "Pozisyon değeri 0 olarak verildi."),
        (
            "evt",
            1,
            {"confidence": 0.25},
            "The confidence level is 0.25.",
            "Güven düzeyi 0,25 olarak verildi.",
        ),
        (
            "apgarch",
            1,
            {"periods": [CRISIS[::-1]]},
            "from 2003-08-29 to 1998-09-01",
            "29.08.2003 ile 01.09.1998",
        ),
        ("apgarch", 1, {"periods": [CRISIS]}, "holds no prices", "29.08.2003 arasındaki dönemde fiyat yok"),
        ("apgarch", 1, {"periods": [CRISIS] * 5}, "4 periods at most", "en fazla 4 dönem alır"),
        ("classic", 1, {"periods": [CRISIS]}, "does not take periods.", "periods seçeneğini almaz"),
        ("classic", 0, {}, "needs prices", "classic şablonu için fiyat gerekir"),
        ("classic", 2, {}, "takes one series, but got 2", "tek seri alır; 2 seri verildi"),
        ("basel", 1001, {}, "not 1,001. Choose some with columns,", "1.001 seri verildi. columns ile"),
        ("basel", 1, {"value": -5}, "Give value as an amount", "value için sıfırdan büyük"),
        ("xyz", 1, {}, 'Unknown template "xyz"', "şablon"),
        ("classic", 1, {"lang": "xx"}, 'Unknown language "xx"', " dil"),
    ],
)
def test_a_refusal_is_translated_and_names_no_flag(series, template, count, options, english, turkish):
    with pytest.raises(InputError) as caught:
        build_report(template, [series] * count, ReportOptions(**options))
    assert english in str(caught.value) and "--" not in str(caught.value)
    with using("tr"):
        assert turkish in str(caught.value)
        assert not {"the", "of", "or", "use", "give"} & set(str(caught.value).lower().split())


def test_dates_before_excels_first_are_refused_in_turkish(series):
    with pytest.raises(InputError) as caught:
        build_report("classic", [dataclasses.replace(series, dates=series.dates - 50_000)])
    said = translate(caught.value, "tr", lambda option: f"<{option.name} {option.value}>")
    assert said.endswith("Bu fiyatları <first 1900-03-01> ile dışarıda bırakın.")


def test_a_batch_summary_is_in_its_own_language():
    reason = Message("The {name} template needs prices. Give a price file.", name="evt")
    outcomes = [
        Outcome("A", "b.csv", "evt", Status.FAILED, reason),
        Outcome("c", "c.csv", "evt", Status.DONE),
    ]
    assert tally(outcomes).en == "2 series: 1 done, 1 failed."
    assert [translate(outcome.title, "tr") for outcome in outcomes] == ["b.csv içindeki A", "c.csv"]
    sheet = openpyxl.load_workbook(io.BytesIO(build_summary(outcomes, "tr")))["Özet"]
    assert sheet["A2"].value.startswith("2 seri: 1 tamamlandı, 1 başarısız.")
    assert sheet["H5"].value == "evt şablonu için fiyat gerekir. Bir fiyat dosyası verin."
