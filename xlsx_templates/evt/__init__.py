"""VaR from the tails alone, after "Estimating Value at Risk with Extreme Value Theory" (2004)."""

from collections.abc import Sequence

from riskfuncs.prices import PriceSeries
from xlsx_templates.catalogue import TEMPLATES
from xlsx_templates.evt import maxima, normality, published, summary, threshold
from xlsx_templates.kit import PUBLISHED, SUMMARY, Book, Text
from xlsx_templates.kit.common import PUBLISHED_TITLE
from xlsx_templates.options import ReportOptions

_WIDTHS = (32, *[15] * 6)


def build(series: Sequence[PriceSeries], options: ReportOptions) -> Book:
    book = Book(options.lang, series)
    returns = book.data.returns()
    first = book.page(SUMMARY, TEMPLATES["evt"].title, _WIDTHS)

    title = Text("Are the returns normal?")
    normality.write(book.page(Text("Returns"), title, _WIDTHS), returns)
    title = Text("Block maxima and the GEV distribution")
    worst_days = maxima.write(book.page("GEV", title, (44, *[18] * 4)), returns)
    title = Text("Losses over a threshold and the Pareto distribution")
    threshold.write(book.page("GPD", title, (44, *[18] * 4)), returns)
    published.write(book.page(PUBLISHED, PUBLISHED_TITLE, (52, *[20] * 3)), returns)

    summary.write(first, options, returns, worst_days)
    return book
