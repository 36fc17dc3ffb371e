"""Workbooks, archives, and files whose suffix lies."""

import datetime
import gzip
import zipfile

import openpyxl
import pytest
import xlwt

from riskfuncs import InputError
from riskfuncs.prices import ReadOptions, read_all_series, read_series
from tests.prices.samples import (
    DAYS,
    PRICES,
    assert_is_the_sample,
    lines,
    random_walk,
    write,
    write_workbook,
    write_zip,
)

ROWS = [("Date", "Close"), *zip(DAYS, PRICES, strict=True)]
CLEAN = lines("{d},{p}", "Date,Close")


@pytest.mark.parametrize("name", ["book.xlsx", "book.xlsm", "book.xls", "book.csv"])
def test_the_sheet_with_prices_is_found(tmp_path, name):
    path = write_workbook(tmp_path / name, Notes=[("Saved", DAYS[0]), ("Rows", 5)], Empty=[], Data=ROWS)
    assert_is_the_sample(read_series(path))


def test_several_sheets_with_prices(tmp_path):
    path = write_workbook(
        tmp_path / "book.xlsx", Altın=ROWS, Gümüş=[(day, 2 * price) for day, price in ROWS[1:]]
    )
    with pytest.raises(InputError, match='option sheet: "Altın", "Gümüş"'):
        read_series(path)
    assert_is_the_sample(read_series(path, ReadOptions(sheet="ALTIN")))
    assert read_series(path, ReadOptions(sheet="2")).prices[0] == 2469
    assert [series.name for series in read_all_series(path)] == ["Altın", "Gümüş"]
    with pytest.raises(InputError, match=r"Unknown sheet.*Altın, Gümüş"):
        read_series(path, ReadOptions(sheet="Data"))


def test_a_hidden_sheet_is_read_only_by_name(tmp_path):
    path = write_workbook(tmp_path / "book.xlsx", Now=ROWS, Old=ROWS[:4])
    book = openpyxl.load_workbook(path)
    book["Old"].sheet_state = "hidden"
    book.save(path)
    assert_is_the_sample(read_series(path))
    assert len(read_series(path, ReadOptions(sheet="Old"))) == 3


@pytest.mark.parametrize("dates_1904", [False, True])
def test_old_xls(tmp_path, dates_1904):
    book = xlwt.Workbook()
    book.dates_1904 = dates_1904
    book.add_sheet("Notes").write(0, 0, "Nothing here")
    sheet = book.add_sheet("Data")
    for row, (day, price) in enumerate(ROWS):
        sheet.write(row + 2, 1, day, xlwt.easyxf(num_format_str="dd.mm.yyyy"))
        sheet.write(row + 2, 2, price)
    book.save(tmp_path / "old.xls")
    assert_is_the_sample(read_series(tmp_path / "old.xls"))


def test_whole_lines_left_in_one_column(tmp_path):
    assert_is_the_sample(
        read_series(write_workbook(tmp_path / "b.xlsx", Data=[[row] for row in CLEAN.split()]))
    )


def test_percent_cells_are_read_as_shown(tmp_path):
    path = write_workbook(tmp_path / "book.xlsx", Data=[(DAYS[0], 0.0425), (DAYS[1], 0.043)])
    book = openpyxl.load_workbook(path)
    for cell in book["Data"]["B"]:
        cell.number_format = "0.00%"
    book.save(path)
    assert read_series(path).prices.tolist() == [4.25, 4.3]
    for kind in ("simple", "simple-percent"):
        assert read_series(path, ReadOptions(returns=kind)).prices[1] == pytest.approx(104.25)


def test_dates_that_a_spreadsheet_half_converted(tmp_path):
    dates, prices = random_walk(60)
    cells = [
        datetime.date(day.year, day.day, day.month) if day.day <= 12 else f"{day:%m/%d/%Y}"
        for day in dates.tolist()
    ]
    path = write_workbook(tmp_path / "book.xlsx", Data=zip(cells, prices, strict=True))
    with pytest.raises(InputError, match="swapped day and month"):
        read_series(path)
    assert read_series(path, ReadOptions(date_order="mdy")).dates.tolist() == dates.tolist()

    cells = [day if day.day <= 12 else f"{day:%m/%d/%Y}" for day in dates.tolist()]
    path = write_workbook(tmp_path / "book.xlsx", Data=zip(cells, prices, strict=True))
    assert read_series(path).dates.tolist() == dates.tolist()


def test_a_sheet_that_understates_its_size(tmp_path):
    with zipfile.ZipFile(write_workbook(tmp_path / "true.xlsx", Data=ROWS)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    assert b"A1:B6" in parts["xl/worksheets/sheet1.xml"]
    parts = {name: content.replace(b"A1:B6", b"A1:B3") for name, content in parts.items()}
    assert_is_the_sample(read_series(write_zip(tmp_path / "lying.xlsx", parts)))


def test_formulas_without_values_are_explained(tmp_path):
    path = write_workbook(tmp_path / "book.xlsx", Data=[(day, "=1+1") for day in DAYS])
    with pytest.raises(InputError, match="Formulas have values only once"):
        read_series(path)


@pytest.mark.parametrize(
    "content",
    [
        lines("{d}\t{eu}", "Tarih\tFiyat").encode("utf-16"),
        "<html><body><table><tr><th colspan=2>Rapor</th></tr><tr><th>Tarih</th><th>Kapanış</th></tr>"
        + lines("<tr><td>{d:%d.%m.%Y}</td><td><b>{eu}</b>&nbsp;</td></tr>")
        + "</table></body></html>",
        '<?xml version="1.0" encoding="UTF-8"?><Workbook xmlns:ss="urn:x"><Worksheet ss:Name="A"><Table>'
        + lines(
            '<Row><Cell><Data ss:Type="DateTime">{d}T00:00:00.000</Data></Cell>'
            '<Cell ss:Index="3"><Data ss:Type="Number">{p}</Data></Cell></Row>'
        )
        + "</Table></Worksheet></Workbook>",
        gzip.compress(CLEAN.encode()),
    ],
    ids=["text", "web page", "Excel 2003 XML", "gzip"],
)
def test_other_things_saved_as_xls(tmp_path, content):
    assert_is_the_sample(read_series(write(tmp_path, content, "export.xls")))


def test_zips(tmp_path):
    workbook = write_workbook(tmp_path / "book.xlsx", Data=ROWS).read_bytes()
    for members in (
        {
            "data/a.csv": CLEAN,
            "__MACOSX/data/._a.csv": "\0\5",
            "readme.txt": "Daily prices.",
            "logo.png": "x",
        },
        {"a.xlsx": workbook},
    ):
        assert_is_the_sample(read_series(write_zip(tmp_path / "one.zip", members)))
    two = write_zip(tmp_path / "two.zip", {"a.csv": CLEAN, "b.csv": CLEAN})
    with pytest.raises(InputError, match=r'option sheet: "a\.csv", "b\.csv"'):
        read_series(two)
    assert_is_the_sample(read_series(two, ReadOptions(sheet="b.csv")))


def test_files_that_cannot_be_opened(tmp_path):
    whole = write_workbook(tmp_path / "book.xlsx", Data=ROWS).read_bytes()
    for path, cause in (
        (write(tmp_path, whole[:2000], "cut.xlsx"), "damaged"),
        (write(tmp_path, b"\xd0\xcf\x11\xe0" + bytes(600), "cut.xls"), "damaged"),
        (write_zip(tmp_path / "pictures.zip", {"a.png": "x"}), "does not hold one table"),
        (write_zip(tmp_path / "calc.ods", {"content.xml": "x"}), "Save it as CSV or XLSX"),
        (tmp_path / "absent.csv", "no such file"),
        (tmp_path, "folder"),
    ):
        with pytest.raises(InputError, match=cause):
            read_series(path)
