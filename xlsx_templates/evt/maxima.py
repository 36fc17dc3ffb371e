"""The GEV fits to block maxima, and their VaR beside the normal distribution's."""

from xlsx_templates.evt.fits import (
    BLOCK,
    ESTIMATORS,
    FAMILY,
    LOCATION,
    SCALE,
    SHAPE,
    SIDES,
    FourFits,
    gev,
    gev_quantile,
)
from xlsx_templates.evt.normality import NORMAL, qq_columns
from xlsx_templates.kit import (
    Calc,
    Chart,
    Column,
    Page,
    Plot,
    Table,
    Text,
    Words,
    compose,
    formats,
    sentence,
    style,
)

LEVELS = {0.95: Text("95%"), 0.99: Text("99%")}
WORST = {"long": Text("Largest fall of each block"), "short": Text("Largest rise of each block")}

_METHOD = Text(
    "The returns are cut into blocks of {block} days, and a generalised extreme value (GEV) distribution is "
    "fitted to each block's worst loss. Its shape ξ names the family: Fréchet above 0 (a heavy tail), Gumbel "
    "at 0, Weibull below 0 (a bounded one). A p value above 0.05 means that Gumbel is not rejected."
)
_UNLIKE = Text(
    "The paper sets the worst day of a whole block against a single normal day, so most of its gap comes "
    "from the longer wait and not from the tail. Like for like, one day at confidence c is the block at c "
    "to the power of the block's length. That takes the days to be independent; where large losses come in "
    "clusters it understates the one-day VaR."
)
_ONE_DAY = Text("one day")
_WORST_DAY = Text("worst day of a block")


def write(page: Page, returns: Column) -> dict[str, Column]:
    """Return each side's daily column of block maxima."""
    page.fit_on_one_sheet_of_paper()
    maxima = {
        side: page.book.daily.column(
            header, f'RISK_BLOCK_MAXIMA({returns},{BLOCK},"{side}")', name=f"maxima_{side}"
        )
        for side, header in WORST.items()
    }
    page.heading(Text("Estimates"))
    page.paragraph(Calc(sentence(_METHOD, block=BLOCK)), lines=4)
    fits = FourFits(page, returns, gev)
    for label, key in ((LOCATION, "mu"), (SCALE, "sigma"), (SHAPE, "xi")):
        fits.estimate(label, key)
    fits.row(FAMILY, "family", formats.GENERAL)
    fits.row(Text("p value of ξ = 0 (Gumbel)"), "xi.p", formats.decimals(4))
    fits.row(Text("Log-likelihood"), "loglik", formats.decimals(2))
    fits.row(Text("Blocks"), "blocks", formats.COUNT)
    fits.row(Text("Latest days that fill no block"), "left_out", formats.COUNT)
    fits.remarks()
    page.charts(*(_fit_chart(page, side, maxima[side], fits) for side in SIDES), rows=15)

    page.heading(Text("Normal against GEV VaR"))
    _write_comparison(page, returns)
    page.note(_UNLIKE)
    return maxima


def _write_comparison(page: Page, returns: Column) -> None:
    page.groups(("", 1), *((name, 2) for name in SIDES.values()))
    table = page.table(Text("Loss as a log return"), *[*LEVELS.values()] * 2)
    for title, normal_span, gev_span in (
        (Text("As the paper sets them"), _ONE_DAY, _WORST_DAY),
        (Text("Like for like: one day"), _ONE_DAY, _ONE_DAY),
        (Text("Like for like: a block"), _WORST_DAY, _WORST_DAY),
    ):
        table.group(title)
        root = "" if normal_span == _ONE_DAY else f"^(1/{BLOCK})"
        label = compose("{distribution}, {span}", distribution=NORMAL, span=normal_span)
        _add_vars(table, label, returns, '"normal"', root)
        for estimator, name in ESTIMATORS.items():
            label = compose("GEV, {span}: {name}", span=gev_span, name=name)
            _add_vars(table, label, returns, gev(estimator, "daily" if gev_span == _ONE_DAY else "block"))


def _add_vars(table: Table, label: Words, returns: Column, model: str, root: str = "") -> None:
    formulas = [f'RISK_VAR({returns},{model},{level}{root},1,"{side}")' for side in SIDES for level in LEVELS]
    table.add(label, *(Calc(formula, formats.PERCENT) for formula in formulas))


def _fit_chart(page: Page, side: str, maxima: Column, fits: FourFits) -> Chart:
    """A Gumbel plot of the block maxima, with the quantiles of the two fitted distributions."""
    sheet = page.book.chart_data
    _, seen, levels = qq_columns(page, maxima)
    gumbel = sheet.cells_of(
        Text("Gumbel quantile"),
        [f"-LN(-LN({level}))" for level in sheet.coordinates(levels)],
        formats.decimals(1),
    )
    plots = [Plot(seen, "points")]
    for (estimator, name), colour in zip(ESTIMATORS.items(), (style.RED, style.GREEN), strict=True):
        mu, sigma, xi = (fits.cells[key, side, estimator] for key in ("mu", "sigma", "xi"))
        curve = [gev_quantile(mu, sigma, xi, level) for level in sheet.coordinates(levels)]
        plots.append(Plot(sheet.cells_of(name, curve, formats.PERCENT), colour=colour))
    x_title = Text("Gumbel quantile: Fréchet curves up")
    return Chart(WORST[side], gumbel, plots, axis="numbers", x_title=x_title, y_format=formats.percent(0))
