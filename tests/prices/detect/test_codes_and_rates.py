"""Series that are named by a code, and interest rates, which have no splits."""

import numpy as np
import pytest

from riskfuncs.prices import ReadOptions, read_series, series_names
from tests.needs import shared_file
from tests.prices.samples import CASES, dated, kinds, lines, random_walk, read, refusal, weekdays, write

DAYS = weekdays("2025-03-10", 12)
TLREF = lines(
    "{d:%d/%m/%Y};TURK LIRASI GECELIK REFERANS FAIZ ORANI;TURKISH LIRA OVERNIGHT REFERENCE RATE;TLREF;"
    "TRIXIST00015;{p};{h};15,145,000,000",
    "TARIH/DATE;AD/NAME;INGILIZCE ADI/NAME IN ENGLISH;KOD/CODE;ISIN/ISIN;DEGER/VALUE;"
    "REPO AOF /VWAP REPO RATE;ISLEM HACMI/TRADED VOLUME",
)
TLREF_INDEX = lines(
    "{d:%d.%m.%Y};BISTTLREF;BIST TLREF ENDEKSI;BIST TLREF INDEX;TL;1;{p};{l};{h}",
    "Tarih (GG.AA.YYYY) / Date (DD.MM.YYYY);Endeks Kodu / Index Code;Endeksler / Index Names In Turkish;"
    "Endekslerin İngilizce İsimleri;Kur Türü / Cur Code;Seans No / Session;Kapanış Değeri / Closing Value;"
    "En Düşük Değer / Lowest Value;En Yüksek Değer / Highest Value",
)


def test_a_code_above_lines_that_describe_the_series():
    for columns in ((), ("XX.D.AAA.EUR",)):
        series = read_series(CASES / "wrong-name.csv", ReadOptions(columns))
        assert (series.name, series.column, series.dates.tolist()) == ("XX.D.AAA.EUR", "XX.D.AAA.EUR", DAYS)
        assert series.prices[[0, -1]].tolist() == [1.1074, 1.0726]


@pytest.mark.parametrize(
    "header",
    [
        ",X.1\n,Dollars for a euro\nunit,USD\nunit multiplier,one\nlast update,2025-03-25 15:56:50",
        ",X.1\n,Satz\nEinheit,%\nFormat der Zeitangabe,P1D\nKategorie,WEDE\nStand vom,25.03.2025",
        "Title,Gold\nUnits,USD\nSource,LBMA\nPublication date,26-Mar-2025\nSeries ID,X.1",
        "Seri,X.1\nBirim,TL\nKaynak,TCMB",
        "Date,X.1\nSource,ECB",
        "Publication date,X.1",
        ",A report\nSource,ECB\nObservation,X.1",
    ],
)
def test_sources_and_units_name_no_series(tmp_path, header):
    assert read(tmp_path, dated(DAYS, header)).name == "X.1"


@pytest.mark.parametrize(
    ("content", "code"),
    [
        (TLREF.encode("utf-16"), "TLREF"),
        (TLREF, "TRIXIST00015"),
        (TLREF, "turkish lira overnight reference rate"),
        (TLREF_INDEX, "BISTTLREF"),
        (lines("{d},Toyota,7203,{p}", "Date,Name,Code,Close"), "7203"),
        (lines("{d},DGS10,{p}", "date,series_id,value"), "DGS10"),
        (lines("{d},Akbank,AKBNK,{h}\n{d},Garanti,GARAN,{p}", "Date,Name,Code,Close"), "GARAN"),
    ],
    ids=range(7),
)
def test_any_code_beside_a_series_chooses_it(tmp_path, content, code):
    assert read(tmp_path, content, columns=[code]).prices[0] == 1234.5
    assert 'no series "TLREFK"' in refusal(tmp_path, content, columns=["TLREFK"])


def test_borsa_istanbuls_files(tmp_path):
    assert [read(tmp_path, content).is_rate for content in (TLREF, TLREF_INDEX)] == [True, False]
    path = shared_file("data/desk/tlref.csv")
    assert series_names(path) == ["TLREF"]
    series = read_series(path, ReadOptions(("tlref",)))
    assert (series.prices[0], series.is_rate) == (23.8738, True)


def test_a_rate_cut_is_no_split():
    series = read_series(CASES / "rate-cut-as-split.csv", ReadOptions(undo_rebasing=True))
    assert (len(series), series.prices[0], kinds(series)) == (24, 0.71, ["jump"])
    assert kinds(series.between("2025-03-11")) == ["jump"]


def with_a_fall(header, row="{d},{p:.4f}", factor=3):
    dates, prices = random_walk(40, sd=0.005)
    return lines(row, header, dates.tolist(), prices / np.repeat([1, factor], 20))


@pytest.mark.parametrize(
    "name",
    [
        *("Rate", "Policy rate", "10Y yield", "SOFR", "€STR"),
        *("EURIBOR 3M", "DGS10", "Fed funds rate", "TLREF", "TP_BISTTLREF_ORAN"),
        *("Faiz", "Gecelik faiz oranı", "Mevduat Faizi (%)", "Leitzins", "Tagesgeldsatz"),
        *("Umlaufrendite", "Taux d'intérêt", "Tipo de interés", "Tasso di interesse", "Taxa de juros"),
        *("Ключевая ставка",),
    ],
)
def test_rates_by_their_header(tmp_path, name):
    assert kinds(read(tmp_path, with_a_fall(f"Date,{name}"))) == ["jump"]


@pytest.mark.parametrize(
    "name",
    [
        *("Close", "AKBNK", "3M", "Pinterest", "Exchange rate"),
        *("Taux de change", "Döviz kuru", "High Yield ETF", "BIST TLREF Endeksi", "Fiyat"),
        *("Kurs",),
    ],
)
def test_splits_of_prices_are_still_found(tmp_path, name):
    series = read_series(write(tmp_path, with_a_fall(f"Date,{name}"), "rates.csv"))
    assert kinds(series) == ["rebasing"]


def test_rates_by_other_signs(tmp_path):
    for content, name, columns in (
        (with_a_fall("Date,Price"), "Turkey 10-Year Bond Yield Historical Data.csv", ()),
        (with_a_fall("Date,Value", "{d},{p:.4f}%"), "a.csv", ()),
        (with_a_fall("Date,Code,Value", "{d},SONIA,{p:.4f}"), "a.csv", ()),
        (with_a_fall("Date,X.1\nUnit,Percent"), "a.csv", ()),
        (with_a_fall("Date,3M,10Y", "{d},{p:.4f},4.5"), "a.csv", ("3M",)),
    ):
        assert kinds(read_series(write(tmp_path, content, name), ReadOptions(columns))) == ["jump"]


def test_a_share_beside_a_rate_may_split(tmp_path):
    content = with_a_fall("Date,AKBNK,Faiz", "{d},{p:.4f},45.5")
    series = read_series(write(tmp_path, content, "faiz.csv"), ReadOptions(("AKBNK",)))
    assert kinds(series) == ["rebasing"]


def test_a_rate_that_goes_from_percent_to_a_fraction_is_rebased(tmp_path):
    assert kinds(read(tmp_path, with_a_fall("Date,Yield", factor=100))) == ["rebasing"]
