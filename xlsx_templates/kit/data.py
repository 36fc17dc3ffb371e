"""The Data sheet that users paste prices into, and the checks on what they paste."""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence
from typing import TYPE_CHECKING

import numpy as np

from riskfuncs.errors import InputError
from riskfuncs.formulas.cells.values import to_serials
from xlsx_templates.kit import formats, style
from xlsx_templates.kit.calculation_sheets import ColumnSheet, Daily
from xlsx_templates.kit.cells import Calc, Column
from xlsx_templates.kit.checks import Rank
from xlsx_templates.kit.phrases import compose, money, quote, sentence
from xlsx_templates.wording import Text

if TYPE_CHECKING:
    from riskfuncs.prices import PriceSeries
    from xlsx_templates.kit.book import Book

SHEET = Text("Data")
DATE = Text("Date")
_MAX_ROWS = 200_000
_MAX_SERIES = 1_000
# Every call reads the whole room, so a larger one slows the workbook down.
_LEAST_ROOM = 5_000
_GROWTH = 1.3
_SAMPLE_FILE = "ecb_rates.csv"

_HOW_TO_PASTE = Text(
    "To use other prices, clear the old ones with the Delete key and paste the new ones from A2: dates "
    "oldest first, prices beside them, each series' name above it. A missing price stays blank. There is "
    "room for {room} rows."
)
_ECB = Text(
    "European Central Bank reference rates; lira rates other than EURTRY are cross rates, "
    "and those before 2005 are in new lira"
)
_BAD_DATES = Text(
    "No result is shown, because the dates on the Data sheet are not in order. Each price needs a true date "
    "in column A, oldest first, with no repeats, no empty rows and no rows left over from earlier data."
)
_PAST_THE_ROOM = Text(
    "The Data sheet has room for {room} rows of {count} series, and what lies beyond is IGNORED. "
    "Remove the oldest rows, or make a new workbook with riskfuncs report."
)
_NOT_NUMBERS = Text(
    "Prices on the Data sheet that are texts or errors: {count}. Store them as numbers, or clear them."
)
_NOT_POSITIVE = Text(
    "{name} has a price of zero or less, so it has no returns. Clear the cell if the price is missing."
)


class Data:
    """One column of dates, and a column for each series, blank where that series has no price."""

    def __init__(
        self, book: Book, series: Sequence[PriceSeries], room: int | None, spare: int, yields: Collection[str]
    ) -> None:
        dates = np.unique(np.concatenate([one.dates for one in series]))
        _check_size(dates, len(series))
        self._book = book
        self.room = max(room or _LEAST_ROOM, 1000 * math.ceil(len(dates) * _GROWTH / 1000))
        self.sheet = sheet = ColumnSheet(book, SHEET)
        sheet.cells.sheet_properties.tabColor = style.ORANGE
        sheet.cells.page_setup.orientation = "portrait"

        self.pasted_dates = sheet.start_column(DATE, self.room, formats.DATE, "data_dates")
        """The dates as they stand on the Data sheet, for a function that takes dates and prices."""
        self._fill(np.arange(len(dates)), to_serials(dates), formats.DATE)
        self.prices: list[Column] = []
        """Each series' prices. A column's `header` is the cell with the series' name."""
        for index, one in enumerate(series):
            name = "prices" if len(series) == 1 else f"prices_{index + 1}"
            self.prices.append(sheet.start_column(one.name, self.room, formats.PRICE, name))
            self._fill(np.searchsorted(dates, one.dates), one.prices, formats.PRICE)
        for _ in range(spare):
            sheet.start_column("", self.room, formats.PRICE)
        self.block = sheet.address(2, 2, self.room, len(series) + spare)
        """All the prices and the spare columns, without their names."""
        self.names = sheet.address(1, 2, 1, len(series) + spare)
        """The row of names above `block`."""

        self.daily = Daily(book, self.room)
        self.dates = self.daily.column(DATE, str(self.pasted_dates), formats.DATE, "dates")
        """The dates on the Daily sheet: use these with other daily columns."""
        self._write_notes(series)
        self.usable = self._check_dates()
        """A cell that holds 1 while the dates are in order, and else 0."""
        self._check_prices()
        for column, one in zip(self.prices, series, strict=True):
            if one.name not in yields:
                self._check_doubts(column)
            self._repeat_file_warnings(column, one)

    def returns(self, index: int = 0) -> Column:
        """Add a daily column of one series' log returns. It is blank while the dates are out of order."""
        prices = self.prices[index]
        name = prices.name.replace("prices", "returns")
        header = Text("Log return")
        named = Calc(sentence(compose("{{name}}: {header}", header=header), name=prices.header))
        self._book.checks.add(
            Calc(sentence(Text("{name}: prices are above zero"), name=prices.header)),
            f'COUNTIF({prices},"<=0")>0',
            sentence(_NOT_POSITIVE, name=prices.header),
            Rank.DATA,
        )
        formula = f"IF({self.usable}=1,RISK_RETURNS({prices}),NA())"
        return self.daily.column(header if len(self.prices) == 1 else named, formula, name=name)

    def years(self) -> Column:
        """Add a daily column of dates as years with a fraction, for a scatter chart's axis."""
        return self.daily.derived(Text("Year"), f"1900+({self.dates}-1)/365.25", formats.GENERAL, "years")

    def _fill(self, rows: np.ndarray, values: np.ndarray, number_format: str) -> None:
        for row, value in zip(rows.tolist(), values.tolist(), strict=True):
            self.sheet.cells.cell(row + 2, self.sheet.width, value).number_format = number_format

    def _write_notes(self, series: Sequence[PriceSeries]) -> None:
        sheet, column = self.sheet, self.sheet.width + 2
        sheet.set_width(column - 1, 3)
        sheet.set_width(column, 110)
        sheet.put(1, column, Calc(sentence(_HOW_TO_PASTE, room=money(str(self.room)))), style.STATUS)
        sources = [_ECB if one.source == _SAMPLE_FILE else one.source for one in series if one.source]
        if sources:
            listed = ", ".join(dict.fromkeys(map(self._book.say, sources)))
            origin = Text("First filled from: {listed}.").format(listed=listed)
            sheet.put(2, column, origin, style.REMARK)

    def _check_dates(self) -> str:
        daily, pasted = self.daily, self.pasted_dates
        earlier, later = daily.address(2, 1, self.room - 1), daily.address(3, 1, self.room - 1)
        faults = (
            f"COUNTA({pasted})-COUNT({pasted})"
            f'+SUMPRODUCT(({later}<>"")*({later}<={earlier}))'
            f'+SUMPRODUCT(({pasted}="")*({self.block}<>""))'
        )
        label = Text("1 while the dates are in order")
        usable = self._book.working(label, Calc(f"IFERROR(IF({faults}=0,1,0),0)", name="data_usable"))
        what = Text("The dates are in order")
        self._book.checks.add(what, f"{usable}=0", quote(_BAD_DATES), Rank.DATA)
        return usable

    def _check_prices(self) -> None:
        sheet, checks = self.sheet, self._book.checks
        title = self.block.partition("!")[0]
        gap = sheet.cells.cell(1, sheet.width + 1).column_letter
        # Whole columns, so that the check still holds after rows are inserted or deleted.
        inside = f"{sheet.address(1, 1, 1, sheet.width)},{self.pasted_dates},{self.block}"
        outside = f"COUNTA({title}!$A:${gap})-COUNTA({inside})"
        room = money(f"ROWS({self.pasted_dates})")
        checks.add(
            Text("The data fits its room"),
            f"{outside}>0",
            sentence(_PAST_THE_ROOM, room=room, count=sheet.width - 1),
            Rank.DATA,
        )
        texts = f"(COUNTA({self.block})-COUNT({self.block}))"
        what = Text("The prices are numbers")
        checks.add(what, f"{texts}>0", sentence(_NOT_NUMBERS, count=texts), Rank.DATA)

    def _check_doubts(self, prices: Column) -> None:
        """What the price reader would warn of, live."""
        checks, lang = self._book.checks, self._book.lang
        call = f'RISK_CHECK_PRICES({self.pasted_dates},{prices},"{{}}","{lang}")'
        what = Calc(sentence(Text("{name}: the prices look sound"), name=prices.header))
        checks.add(
            what, f"{call.format('count')}>0", f'{prices.header}&": "&{call.format("summary")}', Rank.WARNING
        )

    def _repeat_file_warnings(self, prices: Column, series: PriceSeries) -> None:
        """They last while the file's prices do."""
        checks, lang = self._book.checks, self._book.lang
        total = float(series.prices.sum())
        unchanged = (
            f"AND(COUNT({prices})={len(series)},ABS(SUM({prices})-({total:.15G}))<={abs(total) * 1e-11:.3G})"
        )
        for warning in series.warnings:
            if warning.from_file:
                what = Calc(sentence(Text("{name}: reading the file"), name=prices.header))
                checks.add(what, unchanged, quote(warning.text(lang)), Rank.WARNING)


def _check_size(dates: np.ndarray, count: int) -> None:
    if not len(dates):
        raise InputError("There are no prices to put in the workbook. Check the file, --from and --to.")
    if len(dates) > _MAX_ROWS or count > _MAX_SERIES:
        raise InputError(
            f"{len(dates):,} dates of {count:,} series are past a workbook's limit of {_MAX_ROWS:,} "
            f"dates and {_MAX_SERIES:,} series. Choose fewer with --from, --to or --column."
        )
    if dates[0] < np.datetime64("1900-03-01"):
        raise InputError(
            f"Excel has no date as early as {dates[0]}. Leave those prices out with --from 1900-03-01."
        )
