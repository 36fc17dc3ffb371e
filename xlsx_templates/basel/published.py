"""The paper's tables beside the live figures."""

from collections.abc import Sequence

from xlsx_templates.basel import models, paper
from xlsx_templates.basel.ranking import PLACES
from xlsx_templates.basel.series import statistic
from xlsx_templates.basel.studies import FIGURES, Results
from xlsx_templates.kit import Calc, Content, Page, Published, Text, Words, compose, formats, quote
from xlsx_templates.kit.common import LIVE, PAPER, STATISTICS, TABLE

WIDTHS = (26, *[11.5] * 12)

_NEEDS = Text(
    "Bostancı and Korkmaz, \"Comparison of Value at Risk Calculation Models in Terms of Banks' Capital "
    'Adequacy Ratio", study the ISE-100 from 1994, USD/TRY from 1995 and gold from 1996. The figures can '
    "agree only on those prices, in that order, cut at 2010-12-17, with 1,990 days and the paper's eleven "
    "rows. Its ISE-100 is 100 times today's BIST 100, which moves only the mean VaR. Its USD/TRY and gold "
    "quotes differ from the usual ones. Its simulated draws are unknown, so only their pattern can recur."
)
_ONE_DAY = Text(
    "The paper's text says ten-day VaR, but its charges reproduce only with one-day VaR, as shown here."
)
_TABLE_12 = Text(
    "As printed, Table 12 disagrees with the paper's own tables. The recount ranks the charges above."
)


def write(page: Page, given: Sequence[Results], simulated: Sequence[Results]) -> None:
    """With fewer than three series given, the last also stands beside the remaining tables."""
    page.gap()
    page.paragraph(_NEEDS)
    page.note(_ONE_DAY)
    pairs = [
        (printed, given[min(index, len(given) - 1)]) for index, printed in enumerate(paper.REAL) if given
    ]
    pairs += zip(paper.SIMULATED, simulated, strict=False)
    for index, (printed, results) in enumerate(pairs):
        table = TABLE.format(number=printed.table)
        title = compose("{table}, {name}  ·  {live}: ", table=table, name=printed.name, live=LIVE)
        heading = compose("{title}&{name}", title=quote(title), name=results.name)
        page.heading(Calc(heading), new_page=index > 0)
        _write_results(page, printed, results)
        _write_statistics(page, printed, results)
    _write_ranking(page)


def _paper_label(row: int) -> Words:
    name, _, window = models.ROWS[row]
    return compose("{name} {window}", name=name, window=window)


def _published(key: str, value: float | None) -> Published | None:
    if value is None:
        return None
    return Published(round(value / 100, 5) if key == "charge_1day" else value, FIGURES[key][1])


def _write_results(page: Page, printed: paper.PaperSeries, results: Results) -> None:
    page.groups(("", 1), *((FIGURES[key][0], 2) for key in paper.RESULT_KEYS))
    page.cells.row_dimensions[page.row - 1].height = 30
    table = page.table(models.MODEL, *[PAPER, LIVE] * len(paper.RESULT_KEYS))
    for row, values in enumerate(printed.results):
        cells: list[Content] = []
        for key, value in zip(paper.RESULT_KEYS, values, strict=True):
            cells += [_published(key, value), Calc(results.cell(key, row), FIGURES[key][1])]
        table.add(_paper_label(row), *cells)
    page.gap()


def _write_statistics(page: Page, printed: paper.PaperSeries, results: Results) -> None:
    page.groups(("", 1), *((STATISTICS[key][0], 2) for key in paper.STATISTIC_KEYS))
    number = 1 if printed in paper.REAL else 5
    table = page.table(TABLE.format(number=number), *[PAPER, LIVE] * len(paper.STATISTIC_KEYS))
    cells: list[Content] = []
    for key, value in zip(paper.STATISTIC_KEYS, printed.statistics, strict=True):
        cells += [Published(value, STATISTICS[key][1]), Calc(statistic(key, results), STATISTICS[key][1])]
    table.add(Text("Log returns"), *cells)


def _write_ranking(page: Page) -> None:
    every, rows = paper.REAL + paper.SIMULATED, range(len(models.ROWS))
    page.heading(Text("Table 12, the ranking"), new_page=True)
    table = page.table(FIGURES["charge_1day"][0], *(printed.name for printed in every))
    place = paper.RESULT_KEYS.index("charge_1day")
    charges = [
        table.add(
            _paper_label(row), *(_published("charge_1day", printed.results[row][place]) for printed in every)
        )[1:]
        for row in rows
    ]
    columns = [table.column(index + 1) for index in range(len(every))]
    page.note(_TABLE_12)
    page.groups(("", 1), (PAPER, 3), (Text("Its tables, recounted"), 3), (LIVE, 3))
    table = page.table(models.MODEL, *PLACES * 3)
    for row in rows:
        ranks = [f"RANK({cell},{column},1)" for cell, column in zip(charges[row], columns, strict=True)]
        recounted = ["+".join(f"IF({rank}={place},1,0)" for rank in ranks) for place in (1, 2, 3)]
        live = [f"INDEX({name},{row + 1})" for name in ("firsts", "seconds", "thirds")]
        table.add(
            _paper_label(row),
            *(Published(count, formats.COUNT) for count in paper.PLACINGS[row]),
            *(Calc(formula, formats.COUNT) for formula in recounted + live),
        )
