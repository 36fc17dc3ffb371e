"""A workbook under construction."""

from __future__ import annotations

import io
from collections.abc import Collection, Mapping, Sequence
from typing import TYPE_CHECKING

from openpyxl import Workbook
from openpyxl.cell import Cell
from openpyxl.utils.cell import range_to_tuple
from openpyxl.workbook.defined_name import DefinedName

from xlsx_templates.kit import checks, formats, style
from xlsx_templates.kit.calculation_sheets import ChartData, Tables
from xlsx_templates.kit.cells import Calc, Words
from xlsx_templates.kit.checks import Checks
from xlsx_templates.kit.data import Data
from xlsx_templates.kit.page import Page
from xlsx_templates.kit.phrases import day, money, sentence
from xlsx_templates.report import Headline, Report
from xlsx_templates.wording import MISSING, Text, say

if TYPE_CHECKING:
    from riskfuncs.prices import PriceSeries

SUMMARY = Text("Summary")
PUBLISHED = Text("Published")
ANSWER = "answer"
"""Give this name to the first sheet's main sentence, and the report command prints it."""
_SPAN = Text("{name}  ·  {count} days from {first} to {last}")
_NAMES_LISTED = 6
_REASONS_LISTED = 5
_CURRENT_EXCEL_ENGINE = 191029  # Excel recalculates any file that names an older engine than its own.


class Book:
    """Pages come first, in the order of their making, then Checks, Data, Daily, Tables and Chart data."""

    def __init__(
        self,
        lang: str,
        series: Sequence[PriceSeries],
        room: int | None = None,
        spare: int = 0,
        yields: Collection[str] = (),
    ) -> None:
        """`room` is the least number of rows that the Data sheet offers, and `spare` its empty columns.

        The series named in `yields` are spared the doubts that only make sense for prices.
        """
        self.lang = lang
        self.workbook = Workbook()
        self.workbook.remove(self.workbook.active)
        self.workbook.properties.creator = "riskfuncs"
        self.headlines: list[tuple[str, Cell]] = []
        self.checks = Checks(self)
        self._workings: list[tuple[Calc | Words, Calc]] = []
        self.data = Data(self, series, room, spare, yields)
        self.daily = self.data.daily
        self.tables = Tables(self)
        self.chart_data = ChartData(self)
        self.subtitle: Calc | Words = self._describe_data()
        """The line under each page's title. Set it before making the pages."""
        self._pages: list[Page] = []

    def say(self, words: Words) -> str:
        return say(words, self.lang)

    def define(self, name: str, address: str) -> str:
        if name in self.workbook.defined_names:
            raise ValueError(f"The name {name} is defined twice.")
        self.workbook.defined_names[name] = DefinedName(name, attr_text=address)
        return name

    def page(self, name: Words, title: Calc | Words, widths: Sequence[float]) -> Page:
        """Add a sheet for people to read, with these column widths. Pages may be filled in any order."""
        page = Page(self, name, title, widths)
        self.workbook.move_sheet(page.cells, len(self._pages) - self.workbook.index(page.cells))
        self._pages.append(page)
        return page

    def working(self, label: Calc | Words, figure: Calc) -> str:
        """Keep a named in-between figure off the report, at the foot of the Checks sheet. Gives its name."""
        self._workings.append((label, figure))
        return figure.name

    def save(self) -> bytes:
        """Add the checks and give the file, with no stored values yet. Call it once."""
        reports = list(self._pages)
        last = self.page(checks.SHEET, checks.SHEET, (36, 13, 64, 11))
        self.checks.write(last, reports)
        last.heading(Text("Working cells"))
        for label, figure in self._workings:
            last.line(label, figure, figure.name)
        for page in self._pages:
            page.cells.print_area = page.address(1, 1, page.row - 1, len(page.widths)).rpartition("!")[2]
            page.cells.sheet_properties.tabColor = style.NAVY
        for long_sheet in (self.data.sheet, self.daily, self.tables, self.chart_data):
            if long_sheet.width:
                long_sheet.print_top_only()
            else:
                self.workbook.remove(long_sheet.cells)
        self.workbook.active = 0
        for sheet in self.workbook:
            sheet.sheet_view.tabSelected = sheet is self._pages[0].cells
        # A full calculation on opening would wipe the stored values for a reader without the add-in.
        self.workbook.calculation.fullCalcOnLoad = False
        self.workbook.calculation.calcId = _CURRENT_EXCEL_ENGINE
        file = io.BytesIO()
        self.workbook.save(file)
        return file.getvalue()

    def finish(self) -> Report:
        """Evaluate every formula, store its value, and read the headlines."""
        from xlsx_templates.recalc import recalculate

        result = recalculate(self.save())
        if result.kept:
            raise RuntimeError(f"{result.kept[0].cell} could not be evaluated: {result.kept[0].reason}")
        headlines = []
        for label, cell in self.headlines:
            value = self._value(result.values, cell)
            headlines.append(
                Headline(
                    label, value, cell.number_format, formats.shown(value, cell.number_format, self.lang)
                )
            )
        shown = (str(self._value(result.values, cell)) for cell in self.checks.messages)
        warnings = [text.removesuffix(self.say(checks.IN_THE_SHEET)) for text in shown if text]
        if any(self.say(MISSING) in warning for warning in warnings):
            # A new workbook's data hold no errors, so such a reason only echoes another function's.
            reasons = (each.reason for each in result.failures if "holds the error #" not in each.reason)
            warnings += list(dict.fromkeys(reasons))[:_REASONS_LISTED]
        return Report(result.content, tuple(headlines), tuple(warnings), self._answer(result.values))

    def _answer(self, values: Mapping[str, Mapping[str, object]]) -> str:
        if ANSWER not in self.workbook.defined_names:
            return ""
        sheet, (column, row, _, _) = range_to_tuple(self.workbook.defined_names[ANSWER].attr_text)
        answer = str(self._value(values, self.workbook[sheet].cell(row, column)))
        return "" if answer == self.say(MISSING) else answer

    @staticmethod
    def _value(values: Mapping[str, Mapping[str, object]], cell: Cell) -> float | str:
        value = values[cell.parent.title].get(cell.coordinate, "")
        return value if isinstance(value, float) else str(value)

    def _describe_data(self) -> Calc:
        prices, dates = self.data.prices, self.data.pasted_dates
        name = '&", "&'.join(column.header for column in prices[:_NAMES_LISTED])
        if len(prices) > _NAMES_LISTED:
            name += '&", …"'
        first, last, count = day(f"MIN({dates})"), day(f"MAX({dates})"), money(f"COUNT({dates})")
        return Calc(
            sentence(_SPAN, name=name, count=count, first=first, last=last), needs=[f"INDEX({dates},1)"]
        )
