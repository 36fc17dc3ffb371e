"""Expected Shortfall with jumps, against five models without them, after Yıldırak."""

from collections.abc import Sequence

from riskfuncs.prices import PriceSeries
from xlsx_templates.catalogue import TEMPLATES
from xlsx_templates.jump import backtest, jumps, published, summary
from xlsx_templates.jump.forecasts import add_forecasts
from xlsx_templates.kit import PUBLISHED, SUMMARY, Book, Text
from xlsx_templates.kit.common import BACKTEST, PUBLISHED_TITLE
from xlsx_templates.options import ReportOptions


def build(series: Sequence[PriceSeries], options: ReportOptions) -> Book:
    book = Book(options.lang, series)
    first = book.page(SUMMARY, TEMPLATES["jump"].title, (28, 22, *[14] * 5))
    forecasts = add_forecasts(book)

    title = Text("Seven models over rolling windows")
    backtest.write(book.page(BACKTEST, title, (26, *[13.5] * 7)), forecasts)
    title = Text("The jumps and their model")
    marked = jumps.add_jumps(book, forecasts.studied)
    jumps.write(book.page(jumps.JUMPS, title, (34, *[21] * 4)), forecasts, marked)
    published.write(book.page(PUBLISHED, PUBLISHED_TITLE, (30, *[15] * 5)))

    summary.write(first, options, forecasts)
    return book
