"""Variance-covariance, historical and Monte Carlo VaR, after a study of the ISE index at three horizons."""

from collections.abc import Sequence

from riskfuncs.prices import PriceSeries
from xlsx_templates.catalogue import TEMPLATES
from xlsx_templates.classic import methods, published, summary, tails
from xlsx_templates.kit import PUBLISHED, SUMMARY, Book, Text
from xlsx_templates.kit.common import PUBLISHED_TITLE
from xlsx_templates.options import ReportOptions

_WIDTHS = (35, *[15] * 6)


def build(series: Sequence[PriceSeries], options: ReportOptions) -> Book:
    book = Book(options.lang, series)
    returns = book.data.returns()
    first = book.page(SUMMARY, TEMPLATES["classic"].title, _WIDTHS)

    title = Text("Every method, as a log return")
    tables = methods.write(book.page(Text("Methods"), title, _WIDTHS), returns)
    title = Text("Why the methods differ")
    tails.write(book.page(Text("Returns"), title, _WIDTHS), returns)
    published.write(book.page(PUBLISHED, PUBLISHED_TITLE, (62, 20, 20)), returns)

    summary.write(first, options, returns, tables)
    return book
