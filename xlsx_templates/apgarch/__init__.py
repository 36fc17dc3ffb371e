"""VaR and ES by APGARCH(1,1), after "Beklenen Kayıp Yöntemi ile Riske Maruz Değer Analizi"."""

from collections.abc import Sequence

from riskfuncs.prices import PriceSeries
from xlsx_templates.apgarch import backtest, estimates, nested, published, summary
from xlsx_templates.apgarch.periods import add_periods
from xlsx_templates.catalogue import TEMPLATES
from xlsx_templates.kit import PUBLISHED, SUMMARY, Book, Text
from xlsx_templates.kit.common import BACKTEST, PUBLISHED_TITLE
from xlsx_templates.options import ReportOptions


def build(series: Sequence[PriceSeries], options: ReportOptions) -> Book:
    book = Book(options.lang, series)
    first = book.page(SUMMARY, TEMPLATES["apgarch"].title, (30, *[15] * 6))
    periods = add_periods(book, series[0], options.periods)

    title = Text("Returns and APGARCH(1,1) estimates")
    fits = estimates.write(book.page(Text("Estimates"), title, (28, *[12] * 8)), periods)
    title = Text("The models nested in APGARCH")
    best_models = nested.write(book.page(Text("Models"), title, (16, 28, *[13] * 6)), periods)
    title = Text("Backtest, and three ways to VaR")
    tests = backtest.write(book.page(BACKTEST, title, (17, *[13.5] * 8)), periods)
    published.write(book.page(PUBLISHED, PUBLISHED_TITLE, (31, *[11.5] * 8)), periods, fits, tests)

    summary.write(first, options, periods, fits, best_models, tests)
    return book
