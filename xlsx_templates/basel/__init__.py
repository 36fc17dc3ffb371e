"""What each VaR model costs in Basel capital, after Bostancı and Korkmaz."""

from collections.abc import Sequence

from riskfuncs.errors import InputError
from riskfuncs.i18n import Option
from riskfuncs.prices import PriceSeries
from xlsx_templates.basel import models, published, ranking, series, studies, summary
from xlsx_templates.basel.simulated import SHAPES, simulated_series
from xlsx_templates.catalogue import TEMPLATES
from xlsx_templates.kit import PUBLISHED, SUMMARY, Book, Text
from xlsx_templates.kit.common import PUBLISHED_TITLE
from xlsx_templates.options import ReportOptions

_MAX_SERIES = 30


def pick(offered: Sequence[PriceSeries], options: ReportOptions) -> list[PriceSeries]:
    """The simulated series follow any that are given, as in the paper's ranking."""
    return [*offered, *(simulated_series(options.lang) if options.simulate else [])]


def build(prices: Sequence[PriceSeries], options: ReportOptions) -> Book:
    if len(prices) > _MAX_SERIES:
        raise InputError(
            "The basel template holds {most} series at most, not {count:,}. Choose some with {option}, or "
            "use batch for a workbook each.",
            most=_MAX_SERIES,
            count=len(prices),
            option=Option("columns"),
        )
    if options.value is not None and options.value < 0:
        raise InputError(
            "The basel template studies a long position. Give {option} as an amount above zero.",
            option=Option("value"),
        )
    book = Book(options.lang, prices)
    first = book.page(SUMMARY, TEMPLATES["basel"].title, (27, 24, 12, 12, 17, 16, 10))
    title = Text("Eleven models: backtest and capital")
    results = studies.write(book.page(Text("Study"), title, (24, *[10] * 4, *[10.5] * 3, 5.5, 24)))
    title = Text("The models ranked across series")
    ranking.write(book.page(Text("Ranking"), title, ranking.widths(len(prices))), results)
    title = Text("The returns")
    series.write(book.page(Text("Returns"), title, (22, *[11] * 7, 13, 13)), results)
    title = Text("The models under study")
    models.write(book.page(Text("Models"), title, (12, 24, 32, 14, 28)))
    given = len(prices) - (len(SHAPES) if options.simulate else 0)
    published.write(book.page(PUBLISHED, PUBLISHED_TITLE, published.WIDTHS), results[:given], results[given:])

    summary.write(first, options, results)
    return book
