"""The first sheet: how much can I lose by each method, and what would a shock cost."""

from xlsx_templates.classic import grid, stress
from xlsx_templates.classic.grid import (
    BOOTSTRAPPED,
    COLUMNS,
    COVARIANCE,
    KERNEL,
    MONTE_CARLO,
    PERIODS,
    SEPARATE,
)
from xlsx_templates.classic.methods import Figures
from xlsx_templates.kit import (
    ANSWER,
    Calc,
    Chart,
    Column,
    Page,
    Plot,
    Text,
    Tile,
    common,
    formats,
    money,
    percent,
    sentence,
)
from xlsx_templates.kit.common import CONFIDENCE, TAIL, amount
from xlsx_templates.options import ReportOptions

_FIRST_PERIOD = next(iter(PERIODS))
_HEADLINE = COLUMNS.index((_FIRST_PERIOD, CONFIDENCE))
_LOSS = Text(
    "Over {period}, a {side} position of {value} has a {tail} chance of losing more than {covariance} by "
    "variance-covariance, {historical} by historical simulation and {monte_carlo} by Monte Carlo."
)
_MEAN = Text(
    "These count on the past mean return. Without it they are {covariance}, {historical} and {monte_carlo}. "
    "All weigh the whole history alike: none follows the latest volatility."
)
_THREE = {
    "covariance": (COVARIANCE, Text("VaR, variance-covariance")),
    "historical": (BOOTSTRAPPED, Text("VaR, historical")),
    "monte_carlo": (MONTE_CARLO, Text("VaR, Monte Carlo")),
}


def write(page: Page, options: ReportOptions, returns: Column, figures: tuple[Figures, Figures]) -> None:
    page.fit_on_one_sheet_of_paper()
    page.heading(Text("How much can I lose?"))
    _write_answer(page, *figures)
    page.heading(Text("VaR in money, with the mean"))
    _write_amounts(page, figures[0])
    page.heading(Text("Stress shocks: change them or add your own"))
    stress.write(page, returns, "historical_var")
    page.heading(common.INPUTS)
    common.value_input(page, options.value)
    grid.write_inputs(page)


def _write_answer(page: Page, with_mean: Figures, without_mean: Figures) -> None:
    span = Text("{period}, {level} confidence")
    note = Calc(
        sentence(span, period=grid.days(_FIRST_PERIOD), level=percent(CONFIDENCE, None)), needs=[TAIL]
    )
    *cells, _ = page.tiles(
        *(
            Tile(label, amount(with_mean[method][_HEADLINE], name=f"{key}_var"), note)
            for key, (method, label) in _THREE.items()
        ),
        Tile(
            Text("Largest stress loss"),
            Calc(stress.LARGEST_LOSS, formats.MONEY),
            Text("Of the scenarios below"),
        ),
    )
    loss = sentence(
        _LOSS,
        period=grid.days(_FIRST_PERIOD),
        **common.POSITION,
        **{key: money(cell) for key, cell in zip(_THREE, cells, strict=True)},
    )
    page.paragraph(Calc(loss, name=ANSWER, needs=cells), lines=2)
    others = {
        key: money(amount(without_mean[method][_HEADLINE]).formula) for key, (method, _) in _THREE.items()
    }
    page.paragraph(Calc(sentence(_MEAN, **others), needs=cells), lines=2)


def _write_amounts(page: Page, figures: Figures) -> None:
    table, sheet, plots = grid.start_table(page, Text("Method")), page.book.chart_data, []
    for method in (COVARIANCE, SEPARATE, BOOTSTRAPPED, MONTE_CARLO, KERNEL):
        # A figure that is a word, such as "too few", is passed on as it is.
        losses = (f"IF(ISNUMBER({loss}),{amount(loss).formula},{loss})" for loss in figures[method])
        amounts = [Calc(loss, formats.MONEY) for loss in losses]
        _, *cells = table.add(method.label, *amounts)
        drawn = [f"{cell}+0" for cell, (_, level) in zip(cells, COLUMNS, strict=True) if level == CONFIDENCE]
        plots.append(Plot(sheet.cells_of(method.label, drawn, formats.MONEY), "bars"))
    label = Text("Holding period")
    periods = sheet.cells_of(label, [grid.days(period) for period in PERIODS], formats.GENERAL)
    title = Text("VaR at the main confidence level")
    page.charts(Chart(title, periods, plots, axis="labels"), rows=14)
