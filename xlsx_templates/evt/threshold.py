"""The generalised Pareto fits, with the mean-excess plots by which their threshold is judged."""

from xlsx_templates.evt.fits import (
    ESTIMATORS,
    SCALE,
    SHAPE,
    SIDES,
    TAIL_FRACTION,
    FourFits,
    gpd,
    unless_infinite,
)
from xlsx_templates.kit import Calc, Chart, Column, Page, Plot, Text, formats, percent, sentence, style
from xlsx_templates.kit.common import CONFIDENCE, ES, TAIL, VAR

_POINTS = 50
_THRESHOLD = Text("Threshold")
_BEYOND = Text("Losses beyond it")
_MEAN_EXCESS = Text("Mean excess")
_METHOD = Text(
    "A generalised Pareto distribution (GPD) is fitted to the worst {share} of days. It uses every large "
    "loss, where block maxima keep one in each block. Hill's and Pickands' estimates of ξ come from the same "
    "losses with no fitted distribution. Hill's assumes a heavy tail, and runs high when the threshold is "
    "low."
)
_HOW_TO_READ = Text(
    "Each point is the mean amount by which the losses beyond a threshold exceed it. Where the GPD holds "
    "they follow a straight line, which rises if the tail is heavy. The fitted line starts at the threshold "
    "in use. If the points straighten only further right, lower the share of days in the tail on the first "
    "sheet."
)


def write(page: Page, returns: Column) -> None:
    page.fit_on_one_sheet_of_paper()
    page.heading(Text("Estimates"))
    page.paragraph(Calc(sentence(_METHOD, share=percent(TAIL_FRACTION, None))), lines=4)
    fits = FourFits(page, returns, gpd)
    fits.row(_THRESHOLD, "threshold", formats.PERCENT)
    fits.row(_BEYOND, "exceedances", formats.COUNT)
    fits.estimate(SCALE, "sigma")
    fits.estimate(SHAPE, "xi")
    fits.estimate(Text("ξ by Hill"), "hill")
    fits.estimate(Text("ξ by Pickands"), "pickands")
    fits.row(Text("Log-likelihood"), "loglik", formats.decimals(2))
    fits.remarks()

    span = Text("One day, {level} confidence, as a log return")
    fits.table.group(Calc(sentence(span, level=percent(CONFIDENCE, None)), needs=[TAIL]))
    var, es = [], []
    for side, estimator in fits.fits:
        arguments = f'{returns},{gpd(estimator)},{CONFIDENCE},1,"{side}"'
        xi = fits.cells["xi", side, estimator]
        var.append(Calc(f"RISK_VAR({arguments})", formats.PERCENT, needs=[TAIL]))
        es.append(Calc(unless_infinite(xi, f"RISK_ES({arguments})"), formats.PERCENT, needs=[xi, TAIL]))
    fits.table.add(VAR, *var)
    fits.table.add(ES, *es)

    page.heading(Text("Mean-excess plots"))
    page.paragraph(_HOW_TO_READ)
    page.charts(*(_mean_excess_chart(page, returns, side, fits) for side in SIDES), rows=18)


def _mean_excess_chart(page: Page, returns: Column, side: str, fits: FourFits) -> Chart:
    sheet = page.book.chart_data
    thresholds, excesses, _, _ = sheet.table(
        f'RISK_MEAN_EXCESS({returns},{_POINTS},"{side}")',
        _POINTS,
        (_THRESHOLD, formats.percent(1)),
        (_MEAN_EXCESS, formats.percent(1)),
        (Text("Standard error"), formats.PERCENT),
        (_BEYOND, formats.COUNT),
    )
    # The line uses the PWM estimates: their xi is always below 1, so the mean excess is finite.
    start, sigma, xi = (fits.cells[key, side, "pwm"] for key in ("threshold", "sigma", "xi"))
    ends = sheet.cells_of(_THRESHOLD, [f"{start}+0", f"MAX({start},{thresholds})"], formats.PERCENT)
    line = [f"({sigma}+{xi}*({end}-{start}))/(1-{xi})" for end in sheet.coordinates(ends)]
    fitted = sheet.cells_of(ESTIMATORS["pwm"], line, formats.PERCENT)
    plots = [Plot(excesses, "points"), Plot(fitted, colour=style.RED, x=ends)]
    return Chart(SIDES[side], thresholds, plots, axis="numbers", x_title=_THRESHOLD)
