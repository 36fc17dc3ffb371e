"""Positions from a CSV file or a workbook, as desks save them."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from openpyxl import load_workbook

from riskfuncs.errors import InputError
from riskfuncs.formulas.cells.headed_tables import SentTable
from riskfuncs.formulas.cells.values import is_blank, read_number
from riskfuncs.formulas.portfolio.tables import POSITIONS, read_positions
from riskfuncs.formulas.portfolio.units import IN_UNITS, names_a_unit, refuse_unit
from riskfuncs.parsing.dates import counted_date, existing, written_date
from riskfuncs.parsing.numbers import Percent, is_number, is_stored_number, marks_shown, read_numbers
from riskfuncs.parsing.words import fold, quoted
from riskfuncs.portfolio.positions import Position
from riskfuncs.prices import ReadOptions
from riskfuncs.tables.files import read_tables
from riskfuncs.tables.table import Table, text_of

_NAME = "the file"
_SHEET_NAMES = ("positions", "pozisyonlar")
_NUMBERS = ("amount", "coupon", "frequency", "strike", "quote_yield", "foreign_yield", "liquidity")
_BLANKS = ("", "-", "–", "—")
_LABELS = ("name", "book")
_SPILT = re.compile(r"\d{1,3}(\.\d+)?")
# In a number format: padding, locales, colours, digits and punctuation. "[$€-407]" shows its euro sign.
_NOT_SHOWN = re.compile(r"[_*].|\[\$|-[^\[\]]*\]|\[[^$\]]*\]|General|[-#0?.,\\\"()\] ]")

Rows = list[list[Any]]


def read_position_file(path: Path) -> tuple[list[Position], list[str]]:
    """The positions, and for each what its note columns hold."""
    table = _the_table(read_tables(path, ReadOptions()))
    rows = _rows(table)
    top, columns = POSITIONS.find_headings(rows, _NAME)
    if table.separator == ",":
        _refuse_spilt(table, top, columns)
    body = rows[top + 1 :]
    for row in body:  # A dash is a blank. "n/a" is not: a failed lookup of the fx must not pass for none.
        for column in (column for key, column in columns.items() if key not in _LABELS):
            row[column] = None if text_of(row[column]) in _BLANKS else row[column]

    def place(key: str) -> Callable[[int], str]:
        return lambda index: f"The {key} in row {top + index + 2} of {_NAME}"

    for index, cell in enumerate(_shown_amounts(path, table, columns["amount"])[top + 1 :]):
        refuse_unit(cell, place("amount")(index), IN_UNITS)
    numeric = {key: columns[key] for key in _NUMBERS if key in columns}
    mark = _decimal_mark([row[column] for row in body for column in numeric.values()], table.separator)
    for key, column in numeric.items():
        for index, row in enumerate(body):
            row[column] = _number(row[column], mark, place(key)(index))
    if "maturity" in columns:
        dates = _dates([row[columns["maturity"]] for row in body], place("maturity"))
        for row, date in zip(body, dates, strict=True):
            row[columns["maturity"]] = date

    positions = read_positions(SentTable(rows, _NAME))
    if not positions:
        raise InputError("The file has only headings. Add a row for each position.")
    filled = [row for row in body if not is_blank(row[columns["name"]])]
    unread = POSITIONS.unread_columns(rows, _NAME)
    others = [column for column in range(len(rows[top])) if column not in (*columns.values(), *unread)]
    return positions, ["; ".join(filter(None, (text_of(row[column]) for column in others))) for row in filled]


def read_unread_columns(path: Path) -> dict[str, list[str]]:
    """The columns that may bear on a figure but are not read: by heading, a text for each position."""
    rows = _rows(_the_table(read_tables(path, ReadOptions())))
    top, columns = POSITIONS.find_headings(rows, _NAME)
    filled = [row for row in rows[top + 1 :] if not is_blank(row[columns["name"]])]
    unread = POSITIONS.unread_columns(rows, _NAME)
    return {heading: [text_of(row[column]) for row in filled] for column, heading in unread.items()}


def _rows(table: Table) -> Rows:
    return [list(row) for row in zip(*table.columns, strict=True)]


def _shown_amounts(path: Path, table: Table, column: int) -> list[object]:
    """A workbook keeps a percent or currency sign in the cell's format, apart from the number."""
    cells: list[object] = [
        f"{cell:g}%" if isinstance(cell, Percent) else cell for cell in table.columns[column]
    ]
    if path.suffix.lower() not in (".xlsx", ".xlsm") or table.separator or not zipfile.is_zipfile(path):
        return cells
    with warnings.catch_warnings(action="ignore"):  # of styles that openpyxl would lose on saving
        workbook = load_workbook(io.BytesIO(path.read_bytes()), read_only=True, keep_links=False)
        sheet = workbook[table.sheet]
        for row, (cell,) in enumerate(sheet.iter_rows(1, table.height, column + 1, column + 1)):
            shown = _NOT_SHOWN.sub("", (cell.number_format or "").split(";")[0])
            if is_stored_number(cells[row]) and names_a_unit(shown):
                cells[row] = f"{text_of(cells[row])} {shown}"
    return cells


def _refuse_spilt(table: Table, top: int, columns: dict[str, int]) -> None:
    """An unquoted 1,250 is two cells, and moves the rest of its row to the right, or into a note."""
    body = range(top + 1, table.height)
    spilt = [row for row in body if table.widths[row] > table.widths[top]]
    after_numbers = {columns[key] + 1 for key in _NUMBERS if key in columns}
    for column in after_numbers.intersection(range(len(table.columns))).difference(columns.values()):
        digits = [row for row in body if _SPILT.fullmatch(text_of(table.columns[column][row]))]
        is_numbered = all(
            is_number(text_of(table.columns[column][row]))
            for row in body
            if not is_blank(table.columns[columns["name"]][row])
        )
        spilt += [] if is_numbered else digits
    if spilt:
        raise InputError(
            f"Row {min(spilt) + 1} of {_NAME} seems to have a cell too many. If a number or name holds a "
            "comma, put it in double quotes, or part the cells with semicolons."
        )


def _the_table(tables: Sequence[Table]) -> Table:
    """A desk workbook's own sheet of positions will do, so yesterday's report can be the file."""
    named = [table for table in tables if fold(table.sheet) in _SHEET_NAMES]
    headed = named or [table for table in tables if POSITIONS.heading_row(_rows(table)) is not None]
    if len(headed) > 1:
        listed = ", ".join(quoted(table.sheet) for table in headed)
        raise InputError(f'Several sheets may hold positions: {listed}. Name the right one "Positions".')
    if not headed:
        raise InputError(
            f"No table of positions was found. It needs the headings {', '.join(POSITIONS.required)}, and "
            "under them a row for each position."
        )
    return headed[0]


def _decimal_mark(cells: Sequence[object], separator: str) -> str | None:
    """The mark that the whole file proves, if it proves one."""
    shown = marks_shown(cells)
    if not shown and separator == "," and not any("," in cell for cell in cells if isinstance(cell, str)):
        return "point"
    return shown.pop() if len(shown) == 1 else None


def _number(cell: object, mark: str | None, place: str) -> object:
    """Anything but a number, such as the name of a yield, stays as it is."""
    if not isinstance(cell, str) or not is_number(cell):
        return cell
    if mark is None and not marks_shown([cell]) and ("," in cell or "." in cell):
        return read_number(cell, place)  # which refuses it, and gives both readings
    return float(read_numbers([cell], lambda _: place, mark)[0])


def _dates(cells: Sequence[object], place: Callable[[int], str]) -> list[datetime.date | None]:
    """Maturities stand in no order, so only a day above 12, or dots, can tell day from month."""
    readings = {index: _readings(cell, place(index)) for index, cell in enumerate(cells) if cell is not None}
    orders = [order for order in ("dmy", "mdy") if all(order in each for each in readings.values())]
    for index, each in readings.items():
        if len({each[order] for order in orders} if orders else set(each.values())) > 1:
            raise InputError(
                f"{place(index)} is {quoted(cells[index])}, which may be day first or month first. "
                "Write maturities as YYYY-MM-DD."
            )
    return [
        readings[index][orders[0] if orders else min(readings[index])] if index in readings else None
        for index in range(len(cells))
    ]


def _readings(cell: object, place: str) -> dict[str, datetime.date]:
    written = written_date(cell) or written_date(counted_date(cell))
    orders = ("dmy",) if isinstance(cell, str) and "." in cell else ("dmy", "mdy")
    # A price file may date a row by its month alone, but a maturity needs its day.
    has_day = (
        not isinstance(cell, str) or cell.strip().isdecimal() or len(re.findall(r"\d+|[^\W\d]+", cell)) > 2
    )
    if written and has_day and not written.short_year:
        parts = written.readings
        if sure := existing(parts.get("") or parts.get("ymd")):
            return {"dmy": sure, "mdy": sure}
        if found := {order: day for order in orders if (day := existing(parts.get(order)))}:
            return found
    raise InputError(
        f"{place} is {quoted(cell)}, not a date with its day and whole year. Write it as YYYY-MM-DD."
    )
