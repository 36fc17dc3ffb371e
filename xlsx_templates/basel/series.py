"""Descriptive statistics of every series, and the charts of the one that the reader picked."""

from collections.abc import Sequence

from xlsx_templates.basel import models
from xlsx_templates.basel.studies import SERIES, SERIES_NUMBER, Results, of_picked
from xlsx_templates.kit import Calc, Chart, Column, Page, Plot, Text, Words, formats, quote, style
from xlsx_templates.kit.common import HISTOGRAM_NOTE, MODEL_NUMBER, STATISTICS
from xlsx_templates.kit.daily_columns import picked_column, side_by_side
from xlsx_templates.kit.data import DataBook

_TABLE_ROWS = 20
_RETURN = Text("Log return")
_NO_PATH = Text("The model picked for the chart has no results on this data. Pick one with a shorter window.")


def statistic(key: str, results: Results) -> str:
    return f"INDEX(statistic_{key},{results.number})"


def write(page: Page, studies: Sequence[Results]) -> None:
    page.fit_on_one_sheet_of_paper()
    page.heading(Text("Descriptive statistics of the log returns"))
    table = page.table(SERIES, *(label for label, _ in STATISTICS.values()))
    for results in studies:
        described = page.book.tables.keyed(
            Calc(results.name), f"RISK_DESCRIBE({results.returns})", _TABLE_ROWS
        )
        figures = (Calc(described.number(key), fmt) for key, (_, fmt) in STATISTICS.items())
        table.add(Calc(results.name), *figures)
    for column, key in enumerate(STATISTICS, 1):
        table.column(column, f"statistic_{key}")

    book = page.book
    returns = _picked(book, _RETURN, [results.returns for results in studies], "picked_returns")
    centres, counts, _ = book.chart_data.histogram(returns)
    dates, drawn = book.chart_data.thin(book.data.dates, returns)
    page.heading(Calc(of_picked([results.name for results in studies])))
    page.charts(Chart(Text("Returns"), dates, [Plot(drawn, "thin")], y_format=formats.percent(0)))
    title = Text("Histogram of the returns")
    days = Text("Days")
    page.charts(Chart(title, centres, [Plot(counts, "bars")], "labels", y_title=days, bar_gap=10))
    page.note(HISTOGRAM_NOTE)


def path_chart(book: DataBook, studies: Sequence[Results]) -> Chart:
    """The picked model's cumulative exceptions and multiplier, over the days that have a capital charge."""
    prices = _picked(book, Text("Price"), [results.prices for results in studies], "picked_prices")
    days = of_picked([results.days for results in studies])
    book.calculation(Text("Days tested, picked series"), Calc(days, formats.COUNT, "picked_days"))
    charge = of_picked([f"INDEX({results.column('charge')},{MODEL_NUMBER})" for results in studies])
    book.calculation(Text("Charge of the picked model"), Calc(charge, formats.PERCENT, "picked_charge"))
    what = Text("The chart's model has results")
    book.checks.add(what, "COUNT(picked_charge)=0", quote(_NO_PATH))
    model, window = (f"INDEX({column},{MODEL_NUMBER})" for column in (models.TEXTS, models.WINDOWS))

    def path(header: Text, key: str, fmt: str) -> Column:
        call = f'BASEL_PATH({book.data.dates},{prices},{model},{window},picked_days,"{key}")'
        return book.daily.column(header, f"IF(COUNT(picked_charge)=1,{call},NA())", fmt, f"path_{key}")

    dates, exceptions, multiplier = book.chart_data.thin(
        book.data.dates,
        path(Text("Exceptions so far (left scale)"), "exceptions", formats.COUNT),
        path(Text("Multiplier h (right scale)"), "multiplier", formats.decimals(2)),
    )
    title = Text("Cumulative exceptions and the path of h")
    return Chart(title, dates, [Plot(exceptions), Plot(multiplier, colour=style.RED, right_axis=True)])


def _picked(book: DataBook, header: Words, columns: Sequence[Column], name: str) -> Column:
    """A daily copy of the picked series' column. `columns` stand side by side."""
    if len(columns) == 1:
        return columns[0]
    table = side_by_side(book, columns, f"{name}_table")
    return picked_column(book, header, table, SERIES_NUMBER, columns[0].number_format, name)
