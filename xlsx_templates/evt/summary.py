"""The first sheet: how much can I lose by the fitted tail, and how far off is the normal distribution."""

from dataclasses import replace

from xlsx_templates.evt.checks import add_checks
from xlsx_templates.evt.fits import (
    BLOCK,
    ESTIMATOR,
    ESTIMATORS,
    TAIL_FRACTION,
    gev,
    gpd,
    kupiec,
    position_loss,
    unless_infinite,
)
from xlsx_templates.evt.normality import NORMAL
from xlsx_templates.kit import (
    ANSWER,
    Between,
    Calc,
    Chart,
    Column,
    Input,
    OneOf,
    Page,
    Plot,
    Text,
    Tile,
    common,
    compose,
    coverage,
    formats,
    money,
    number,
    percent,
    sentence,
    style,
)
from xlsx_templates.kit.common import ES, EXCEPTIONS, SIDE, TAIL, VALUE, VAR, amount
from xlsx_templates.options import ReportOptions

_MARKED_MAXIMA = 500
_LOSS = Text(
    "On a day like any other in this history, a {side} position of {value} has a {tail} chance of losing "
    "more than {var} by the GEV distribution. The Pareto tail (GPD, maximum likelihood) puts that loss at "
    "{gpd}, and the normal distribution at {normal}."
)
_BLOCK_LOSS = Text(
    "The paper's GEV VaR answers another question: there is a {tail} chance that the worst of the next "
    "{block} days loses more than {var}. None of these figures follows the latest volatility."
)
_IN_SAMPLE = Text(
    "Exceptions are the past days that lost more than the VaR, where {expected} are expected. The test is in "
    "sample, which flatters a model. The GEV VaR is exceeded too often where large losses come in clusters."
)


def write(page: Page, options: ReportOptions, returns: Column, maxima: dict[str, Column]) -> None:
    page.fit_on_one_sheet_of_paper()
    page.heading(common.ONE_DAY_QUESTION)
    _write_answer(page, returns)
    page.charts(_maxima_chart(page, returns, maxima), rows=17)
    page.heading(Text("One-day risk by distribution"))
    _write_distributions(page, returns)
    page.heading(common.INPUTS)
    _write_inputs(page, options)
    add_checks(page.book, returns, maxima)


def _shape(returns: Column, model: str) -> str:
    return f'RISK_FIT({returns},{model},"xi",{SIDE})'


def _money(function: str, returns: Column, model: str, has_shape: bool = True) -> Calc:
    lost = amount(position_loss(function, returns, model)).formula
    if function == "RISK_ES" and has_shape:
        lost = unless_infinite(_shape(returns, model), lost)
    return Calc(lost, formats.MONEY, needs=[TAIL, VALUE])


def _write_answer(page: Page, returns: Column) -> None:
    shape = Text("Shape ξ = {xi}: above 0, a heavy tail")
    var, _, normal, _ = page.tiles(
        Tile(
            Text("Value at Risk, GEV"),
            replace(_money("RISK_VAR", returns, gev()), name="value_at_risk"),
            common.VAR_NOTE,
        ),
        Tile(
            compose("{es}, GEV", es=ES),
            replace(_money("RISK_ES", returns, gev()), name="expected_shortfall"),
            common.ES_NOTE,
        ),
        Tile(
            Text("Value at Risk, normal"),
            replace(_money("RISK_VAR", returns, '"normal"'), name="normal_var"),
            common.VAR_NOTE,
        ),
        Tile(
            Text("The tail's family"),
            Calc(f'RISK_FIT({returns},{gev()},"family",{SIDE})', name="tail_family", needs=[VALUE]),
            Calc(sentence(shape, xi=number(_shape(returns, gev()))), needs=[VALUE]),
        ),
    )
    common.warn_of_negative_var(page, var, normal)
    loss = sentence(
        _LOSS,
        **common.POSITION,
        var=money(var),
        gpd=money(_money("RISK_VAR", returns, gpd("mle")).formula),
        normal=money(normal),
    )
    page.paragraph(Calc(loss, name=ANSWER, needs=[var, normal]), lines=3)
    worst_day = money(_money("RISK_VAR", returns, gev(basis="block")).formula)
    block_loss = sentence(_BLOCK_LOSS, tail=percent(TAIL, None), block=BLOCK, var=worst_day)
    page.paragraph(Calc(block_loss, needs=[var]), lines=2)


def _write_distributions(page: Page, returns: Column) -> None:
    table = page.table(
        Text("Distribution"),
        Text("VaR, log return"),
        VAR,
        ES,
        EXCEPTIONS,
        Text("Kupiec p value"),
        common.BACKTEST,
    )
    distributions = [(NORMAL, '"normal"', False), (Text("Historical"), '"historical"', False)]
    for distribution, model in (("GEV", gev), ("GPD", gpd)):
        distributions += [
            (compose(f"{distribution}: {{name}}", name=name), model(key), True)
            for key, name in ESTIMATORS.items()
        ]
    expected = f"COUNT({returns})*{TAIL}"
    for label, text, has_shape in distributions:
        var, p_value = table.ahead(1), table.ahead(5)
        table.add(
            label,
            Calc(position_loss("RISK_VAR", returns, text), formats.PERCENT, needs=[TAIL, VALUE]),
            amount(var),
            _money("RISK_ES", returns, text, has_shape),
            Calc(kupiec(returns, var, "exceptions"), formats.COUNT, needs=[var]),
            Calc(kupiec(returns, var, "p"), formats.decimals(4), needs=[var]),
            coverage(p_value, table.ahead(4), expected),
            lines=1,
        )
    page.note(Calc(sentence(_IN_SAMPLE, expected=number(expected, 1)), needs=[TAIL]), lines=2)


def _write_inputs(page: Page, options: ReportOptions) -> None:
    common.confidence_input(page, options.confidence)
    common.value_input(page, options.value)
    page.line(
        Text("Days in a block"),
        Input(20, formats.COUNT, Between(2, 1000, whole=True), BLOCK),
        Text("For GEV. The paper uses 20."),
    )
    page.line(
        Text("Estimator of the GEV at the top"),
        Input("pwm", rule=OneOf(list(ESTIMATORS)), name=ESTIMATOR),
        Text("pwm is probability-weighted moments, as in the paper; mle is maximum likelihood."),
    )
    page.line(
        Text("Share of days in the tail"),
        Input(0.1, formats.percent(1), Between(0.001, 0.5), TAIL_FRACTION),
        Text("For GPD. Judge it by the mean-excess plots."),
    )


def _maxima_chart(page: Page, returns: Column, maxima: dict[str, Column]) -> Chart:
    sheet, years = page.book.chart_data, page.book.data.years()
    x, daily = sheet.thin(years, returns)
    plots = [Plot(daily, "thin", style.GREY)]
    for side, colour in (("long", style.RED), ("short", style.BLUE)):
        when, losses = sheet.thin(years, maxima[side], points=_MARKED_MAXIMA)
        marks = sheet.negated(losses) if side == "long" else losses
        plots.append(Plot(replace(marks, header=losses.header), "points", colour, x=when))
    title = Text("Returns and their block maxima")
    return Chart(title, x, plots, axis="numbers", y_format=formats.percent(0))
