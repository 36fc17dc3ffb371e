"""The returns beside a normal distribution, and one-day VaR as the confidence level rises."""

from xlsx_templates.classic.grid import COVARIANCE, KERNEL
from xlsx_templates.kit import Calc, Chart, Column, Page, Plot, Text, formats, style
from xlsx_templates.kit.common import HISTOGRAM_NOTE, SIDE, STATISTICS

_LEVELS = [per_mille / 1000 for per_mille in range(925, 1000, 5)]
_WHY = Text(
    "Variance-covariance and Monte Carlo both take the returns to be normal, so they agree up to simulation "
    "error. Historical simulation and the kernel density, which smooths it, follow the data. Where kurtosis "
    "is well above 3, the normal distribution overstates VaR at low confidence and understates it far enough "
    "into the tail."
)


def write(page: Page, returns: Column) -> None:
    page.fit_on_one_sheet_of_paper()
    page.gap()
    page.paragraph(_WHY)
    cells = {
        key: page.line(label, Calc(f'RISK_DESCRIBE({returns},"{key}")', fmt))
        for key, (label, fmt) in STATISTICS.items()
    }
    page.line(
        Text("Kernel bandwidth"),
        Calc(f'RISK_FIT({returns},"kernel","bandwidth")', formats.percent(3)),
        Text("By Silverman's rule"),
    )
    page.charts(_histogram(page, returns, cells["mean"], cells["sd"]), rows=16)
    page.note(HISTOGRAM_NOTE)
    page.charts(_var_by_level(page, returns), rows=16)


def _histogram(page: Page, returns: Column, mean: str, sd: str) -> Chart:
    sheet = page.book.chart_data
    centres, _, densities = sheet.histogram(returns)
    normal = [f"NORMDIST({centre},{mean},{sd},FALSE)" for centre in sheet.coordinates(centres)]
    curve = sheet.cells_of(Text("Normal distribution"), normal, densities.number_format)
    title = Text("Density of the daily returns")
    plots = [Plot(densities, "bars"), Plot(curve, colour=style.RED)]
    return Chart(title, centres, plots, axis="labels", y_format=formats.COUNT, bar_gap=10)


def _var_by_level(page: Page, returns: Column) -> Chart:
    sheet = page.book.chart_data
    confidence = Text("Confidence level")
    # Cap each level at the highest that the sample allows, so that the lines have no gaps.
    highest = f"1-1/COUNT({returns})"
    levels = sheet.cells_of(confidence, [f"MIN({level},{highest})" for level in _LEVELS], formats.percent(1))
    plots = []
    for label, model in (
        (COVARIANCE.label, COVARIANCE.model),
        (Text("Historical simulation"), '"historical rule=rank"'),
        (KERNEL.label, '"kernel"'),
    ):
        figures = [f"RISK_VAR({returns},{model},{level},1,{SIDE})" for level in sheet.coordinates(levels)]
        plots.append(Plot(sheet.cells_of(label, figures, formats.percent(1))))
    title = Text("One-day VaR of the position's side")
    return Chart(title, levels, plots, axis="labels", x_title=confidence)
