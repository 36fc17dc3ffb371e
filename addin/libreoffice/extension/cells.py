"""Reading a sheet's cells for the worker."""

from __future__ import annotations

from typing import Any

from .client import Failure
from .language import gettext

Rows = list  # Of lists of numbers, texts and {"error": text}.


def selected_rows(document: Any) -> Rows:
    """The selection. One cell stands for the block round it, and several blocks are set side by side."""
    selection = document.CurrentSelection
    if selection.supportsService("com.sun.star.sheet.SheetCellRanges"):
        blocks = sorted(selection, key=lambda block: block.RangeAddress.StartColumn)
    elif selection.supportsService("com.sun.star.sheet.SheetCell"):
        blocks = [selection.Spreadsheet.createCursorByRange(selection)]
        blocks[0].collapseToCurrentRegion()
    elif selection.supportsService("com.sun.star.sheet.SheetCellRange"):
        blocks = [selection]
    else:
        raise Failure(gettext("Select the dates and the prices first."))
    areas = [block.RangeAddress for block in blocks]
    if len({(area.Sheet, area.StartRow, area.EndRow) for area in areas}) > 1:
        raise Failure(
            gettext("The selected blocks cover different rows. Select the same rows in each column.")
        )
    sheet = blocks[0].Spreadsheet
    parts = [_rows(document, sheet, a.StartColumn, a.StartRow, a.EndColumn, a.EndRow) for a in areas]
    return [[cell for part in parts for cell in part[row]] for row in range(len(parts[0]))]


def sheet_rows(document: Any, sheet: Any) -> Rows:
    whole = sheet.RangeAddress
    return _rows(document, sheet, 0, 0, whole.EndColumn, whole.EndRow)


def _rows(document: Any, sheet: Any, left: int, top: int, right: int, bottom: int) -> Rows:
    """The values of an area, as far as the sheet is used."""
    epoch = document.NullDate
    if (epoch.Year, epoch.Month, epoch.Day) != (1899, 12, 30):
        raise Failure(
            gettext(
                "This document counts its dates from {year}, so they would be misread. "
                "Save the sheet as a CSV file, and use that.",
                year=epoch.Year,
            )
        )
    cursor = sheet.createCursor()
    cursor.gotoEndOfUsedArea(False)
    end = cursor.RangeAddress
    cells = sheet.getCellRangeByPosition(
        left, top, max(left, min(right, end.EndColumn)), max(top, min(bottom, end.EndRow))
    )
    return [
        [
            {"error": cells.getCellByPosition(column, row).String} if value is None else value
            for column, value in enumerate(values)
        ]
        for row, values in enumerate(cells.getDataArray())
    ]
