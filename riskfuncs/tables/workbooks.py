"""The sheets of Excel workbooks, and of the web pages and XML that some vendors save as .xls."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from riskfuncs.errors import InputError
from riskfuncs.i18n import Message
from riskfuncs.parsing.numbers import Percent
from riskfuncs.parsing.words import choose
from riskfuncs.tables.limits import check_shape
from riskfuncs.tables.table import Row, Table, table_of

_LITERAL_IN_FORMAT = re.compile(r'"[^"]*"|\\.')
_CHUNK = 1 << 22


def wanted_sheets(names: list[str], wanted: str | None) -> list[str]:
    """The sheet that the user named or numbered, or else all."""
    if wanted is None:
        return names
    if wanted not in names and wanted in map(str, range(1, len(names) + 1)):
        return [names[int(wanted) - 1]]
    return [wanted if wanted in names else choose(wanted, names, Message("sheet"))]


def xlsx_tables(content: bytes, archive: zipfile.ZipFile, sheet: str | None) -> list[Table]:
    import openpyxl

    _check_counts(archive)
    # openpyxl warns of styles and extensions that it would lose on saving, and we never save.
    with warnings.catch_warnings(action="ignore"):
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
        shown = [each.title for each in book.worksheets if sheet or each.sheet_state == "visible"]
        from_1904 = book.epoch.year == 1904
        return [
            table_of(_xlsx_rows(book[name]), name, counts_from_1904=from_1904)
            for name in wanted_sheets(shown, sheet)
        ]


def xls_tables(content: bytes, sheet: str | None) -> list[Table]:
    import xlrd

    if "EncryptedPackage".encode("utf-16-le") in content:
        raise InputError("The workbook is protected by a password. Save a copy without one.")
    book = xlrd.open_workbook(
        file_contents=content, logfile=io.StringIO(), formatting_info=True, ragged_rows=True
    )
    formats = [book.format_map[style.format_key].format_str for style in book.xf_list]

    def value(cell: Any) -> object:
        if cell.ctype == xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(cell.value, book.datemode) if cell.value >= 1 else "00:00"
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[cell.value]
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return bool(cell.value)
        return _as_shown(cell.value, formats[cell.xf_index])

    shown = [each.name for each in book.sheets() if sheet or not each.visibility]
    return [
        table_of(
            ([value(cell) for cell in row] for row in book.sheet_by_name(name).get_rows()),
            name,
            counts_from_1904=bool(book.datemode),
        )
        for name in wanted_sheets(shown, sheet)
    ]


def markup_tables(text: str, sheet: str | None) -> list[Table]:
    """The tables of a web page or of an Excel 2003 XML file."""
    from lxml import html

    lowered = text.lower()
    check_shape(
        rows=lowered.count("<tr") + lowered.count("<row"), cells=lowered.count("<td") + lowered.count("<cell")
    )
    page = html.fromstring(text.encode(), parser=html.HTMLParser(encoding="utf-8"))
    tables = {
        table.getparent().get("ss:name", f"Table {number}"): table
        for number, table in enumerate(page.iter("table"), 1)
    }
    return [
        table_of(
            map(_markup_row, tables[name].xpath("./tr|./*/tr|./row")),
            name,
            counts_from_1904="<date1904" in lowered,
        )
        for name in wanted_sheets(list(tables), sheet)
    ]


def _check_counts(archive: zipfile.ZipFile) -> None:
    """Check the size limits by counting XML tags, since parsing up to a limit would take a minute."""
    cells = 0
    for name in archive.namelist():
        if "worksheets/" in name:
            rows = 0
            with archive.open(name) as part:
                while chunk := part.read(_CHUNK):
                    rows += chunk.count(b"</row>")
                    cells += chunk.count(b"</c>")
                    check_shape(rows=rows, cells=cells)


def _xlsx_rows(sheet: Any) -> Iterator[Row]:
    # Exporters often state a wrong size, which would cut the sheet short.
    sheet.reset_dimensions()
    for cells in sheet.iter_rows():
        row = [None if cell.value is None else _as_shown(cell.value, cell.number_format) for cell in cells]
        while row and row[-1] is None:
            row.pop()
        yield row


def _as_shown(value: object, number_format: str) -> object:
    if isinstance(value, datetime.time | datetime.timedelta):
        return str(value)
    if "%" in number_format and isinstance(value, int | float):
        scaled = "%" in _LITERAL_IN_FORMAT.sub("", number_format)
        return Percent(f"{value * 100:.15g}" if scaled else value)
    return value


def _markup_row(element: Any) -> Row:
    row: list[object] = []
    for cell in element.iterchildren("td", "th", "cell"):
        start = int(cell.get("ss:index", len(row) + 1))
        span = int(cell.get("colspan") or 1) + int(cell.get("ss:mergeacross", 0))
        check_shape(columns=start + span - 1)
        text = cell.text_content().strip()
        is_stored_number = any(data.get("ss:type") == "Number" for data in cell)
        row += [None] * (start - 1 - len(row)) + [float(text) if is_stored_number else text]
        row += [None] * (span - 1)
    return row
