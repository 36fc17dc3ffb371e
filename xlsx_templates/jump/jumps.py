"""The jumps marked on the returns, and the two jump models' parameters."""

from xlsx_templates.jump.forecasts import JUMP_MODELS, THRESHOLD, Forecasts
from xlsx_templates.kit import Book, Calc, Chart, Column, Keyed, Page, Plot, Text, formats, style
from xlsx_templates.kit.common import CONFIDENCE

JUMP_COUNT = "jump_count"
JUMPS = Text("Jumps")

_NONE = "–"
_LARGEST_LISTED = 10
_SIZE = Text("Size, in volatilities")
_DIFFUSION = {
    "mu": (Text("μ: mean"), formats.percent(3)),
    "omega": (Text("ω: constant of the variance"), formats.SCIENTIFIC),
    "alpha": (Text("α: weight of the last shock"), formats.decimals(4)),
    "beta": (Text("β: weight of the last variance"), formats.decimals(4)),
    "sigma": (Text("Next day's volatility"), formats.PERCENT),
}
_ARRIVALS = {
    "jumps": (Text("Jumps seen"), formats.COUNT),
    "intensity": (Text("λ: jumps a day"), formats.decimals(4)),
}
_SIZES = {
    "jump_mean": (Text("Mean size"), formats.PERCENT),
    "jump_sd": (Text("Standard deviation of the size"), formats.PERCENT),
    "jump_shape": (Text("Gamma shape"), formats.decimals(2)),
    "jump_scale": (Text("Gamma scale"), formats.decimals(5)),
}
_RULE = Text(
    "A return is a jump when its square is over c times that day's variance, by one GARCH(1,1) fitted to all "
    "the returns studied. The rolling forecasts apply the same rule within each window."
)
_SIZE_NOTE = Text(
    "The gamma model takes every jump as a loss, whichever way it went. With fewer than three jumps no "
    "distribution is fitted, and the sizes seen are used."
)


def add_jumps(book: Book, returns: Column) -> Chart:
    """Add the daily columns and the count. Return the chart of the returns with the jumps marked."""
    path = f'RISK_PATH({returns},"garch",{CONFIDENCE},"sigma")'
    sigma = book.daily.column(Text("GARCH volatility"), path, name="volatility")
    sizes = book.daily.derived(_SIZE, f"ABS({returns})/{sigma}", formats.decimals(2), "sizes")
    jumps = book.daily.derived(JUMPS, f'IF({sizes}^2>{THRESHOLD},{returns},"")', name="jump_returns")
    count = Calc(f"IF(COUNT({sizes})>0,COUNT({jumps}),NA())", formats.COUNT, JUMP_COUNT, [THRESHOLD])
    book.calculation(JUMPS, count)
    years = book.data.years()
    x, y = book.chart_data.thin(years, returns)
    jump_x, jump_y = book.chart_data.thin(years, jumps, points=300)
    plots = [Plot(y, "thin", style.GREY), Plot(jump_y, "points", style.RED, jump_x)]
    title = Text("Returns, with the jumps marked")
    return Chart(title, x, plots, "numbers", y_format=formats.percent(0))


def write(page: Page, forecasts: Forecasts, marked: Chart) -> None:
    page.fit_on_one_sheet_of_paper()
    page.charts(marked, rows=14)
    page.note(_RULE)
    page.heading(Text("Fitted parameters"))
    _write_parameters(page, forecasts)
    page.heading(Text("The largest jumps"))
    _write_largest(page, forecasts.studied)


def _write_parameters(page: Page, forecasts: Forecasts) -> None:
    samples = (forecasts.studied, forecasts.latest)
    models = forecasts.models[:JUMP_MODELS]
    fits = [page.book.tables.fit(model.label, sample, model.text) for sample in samples for model in models]
    page.groups(("", 1), *((Calc(sample.header), JUMP_MODELS) for sample in samples))
    table = page.table(Text("Parameter"), *[model.label for model in models] * len(samples))
    table.group(Text("Ordinary days: GARCH(1,1)"))
    for key, (label, fmt) in _DIFFUSION.items():
        table.add(label, *(Calc(fit.number(key), fmt) for fit in fits))
    table.group(JUMPS)
    for key, (label, fmt) in _ARRIVALS.items():
        table.add(label, *(Calc(fit.number(key), fmt) for fit in fits))
    for key, (label, fmt) in _SIZES.items():
        table.add(label, *(Calc(_if_fitted(fit, key), fmt) for fit in fits))
    table.add(Text("Status of the fit"), *(Calc(fit.status()) for fit in fits), weight="quiet", lines=4)
    page.note(_SIZE_NOTE)


def _if_fitted(fit: Keyed, key: str) -> str:
    """A size's parameter, or a dash where the model or its jumps have none."""
    return f'IF({fit.number("jumps")}=0,"{_NONE}",IFERROR({fit.number(key)},"{_NONE}"))'


def _write_largest(page: Page, returns: Column) -> None:
    table = page.table(Text("Rank"), Text("Date"), Text("Log return"), Text("Volatility"), _SIZE)
    columns = {
        "dates": formats.DATE,
        str(returns): formats.PERCENT,
        "volatility": formats.PERCENT,
        "sizes": formats.decimals(1),
    }
    for place in range(1, _LARGEST_LISTED + 1):
        row = f"MATCH(LARGE(sizes,{place}),sizes,0)"
        table.add(
            f"{place}.",
            *(
                Calc(f'IF({JUMP_COUNT}<{place},"{_NONE}",INDEX({column},{row}))', fmt, needs=[JUMP_COUNT])
                for column, fmt in columns.items()
            ),
        )
