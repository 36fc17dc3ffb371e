"""What a reference's text points to: an area, a table's part or a defined name."""

import re
from dataclasses import dataclass

from riskfuncs.errors import RiskError
from xlsx_templates.recalc.areas import Area, Place, parse_area, split_sheet
from xlsx_templates.recalc.book import Book, Sheet, Table

_TABLE_ITEM = re.compile(r"\[((?:'.|[^\[\]'])*)\]")


class CannotEvaluate(RiskError):
    """A formula that we cannot evaluate. The message completes the sentence "The formula ..."."""


@dataclass(frozen=True)
class Range:
    sheet: Sheet
    area: Area


@dataclass(frozen=True)
class Name:
    formula: str
    sheet: Sheet
    """Where the formula's own references and names are looked up."""


def resolve(book: Book, text: str, sheet: Sheet, row: int, shift: Place) -> Range | Name:
    """What `text` means in `row` of `sheet`, with its relative parts moved by `shift`."""
    qualifier, rest = split_sheet(text)
    if qualifier not in (None, "[0]"):
        named = book.sheet(qualifier or "")
        if named is None:
            raise CannotEvaluate(
                "refers to {text}, which is not on a single sheet of this workbook", text=text
            )
        sheet = named
    if area := parse_area(rest, shift):
        return Range(sheet, area)
    key = rest.lower()
    if key in sheet.names and qualifier != "[0]":
        return Name(sheet.names[key], sheet)
    if key in book.names:
        return Name(book.names[key], sheet)
    if table := book.tables.get(key.partition("[")[0]):
        return Range(table.sheet, _table_area(table, key, row))
    raise CannotEvaluate("uses {text}, which the workbook does not define", text=text)


def _table_area(table: Table, text: str, row: int) -> Area:
    top, left, bottom, right = table.area
    data = top + table.header_rows, bottom - table.total_rows
    bands = {"#all": (top, bottom), "#data": data}
    if table.header_rows:
        bands["#headers"] = top, top
    if table.total_rows:
        bands["#totals"] = bottom, bottom
    if data[0] <= row <= data[1]:
        bands["#this row"] = row, row
    rows: list[int] = []
    columns: list[int] = []
    for entry in filter(None, _TABLE_ITEM.findall(text)):
        column = re.sub("'(.)", r"\1", entry)
        if entry in bands:
            rows += bands[entry]
        elif column in table.columns and "[@" not in text:
            columns.append(left + table.columns.index(column))
        else:
            raise CannotEvaluate("refers to {text}, which is not a part of that table", text=text)
    rows, columns = rows or list(data), columns or [left, right]
    return Area(min(rows), min(columns), max(rows), max(columns))
