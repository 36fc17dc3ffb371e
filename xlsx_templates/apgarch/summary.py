"""The first sheet: how much can I lose, which model fits, and did it pass its backtest."""

from collections.abc import Sequence
from dataclasses import replace

from xlsx_templates.apgarch.backtest import Backtest
from xlsx_templates.apgarch.estimates import Fits
from xlsx_templates.apgarch.periods import DISTRIBUTION, DISTRIBUTIONS, PERIOD, Period, write_inputs
from xlsx_templates.kit import (
    ANSWER,
    Calc,
    Input,
    OneOf,
    Page,
    Text,
    Tile,
    common,
    compose,
    coverage,
    day,
    formats,
    money,
    number,
    quote,
    sentence,
    times,
    translated,
)
from xlsx_templates.kit.common import ES, EXCEPTIONS, amount
from xlsx_templates.options import ReportOptions

_LOSS = Text(
    "On the trading day after {day}, a {side} position of {value} has a {tail} chance of losing more than "
    "{var}. If it does, expect to lose about {es}."
)
_NOT_TODAY = Text(" The prices go on after that day: clear the last period's end date for the latest figure.")
_FIT = Text(
    "These figures come from APGARCH(1,1) with {used} errors, fitted to {count} returns from {first}. By "
    "AIC the best distribution is {best}, and the best of the ten nested models is {model}. VaR follows the "
    "latest volatility; over the whole period, historical simulation gives {historical}."
)
_TEST = Text(
    "Over those days the loss went beyond VaR {exceptions}, where {expected} were expected. {outcome} "
    "The test is in sample, which flatters a model."
)
_CHANCE = Text("Kupiec's test finds that the difference is not significant.")
_TOO_LOW = Text("Kupiec's test finds this VaR too low.")
_TOO_HIGH = Text("Kupiec's test finds this VaR too cautious.")
_BEST_DISTRIBUTION = Text("Best distribution")


def write(
    page: Page,
    options: ReportOptions,
    periods: Sequence[Period],
    fits: Sequence[Fits],
    best_models: Sequence[Calc],
    backtests: Sequence[Backtest],
) -> None:
    page.fit_on_one_sheet_of_paper()
    page.heading(common.ONE_DAY_QUESTION)
    _write_answer(page, periods[-1], fits[-1], best_models[-1], backtests[-1])
    page.charts(backtests[-1].bands, rows=17)

    page.heading(Text("Period by period"))
    table = page.table(
        PERIOD,
        Text("Next day's VaR"),
        ES,
        _BEST_DISTRIBUTION,
        Text("Best model"),
        EXCEPTIONS,
        common.BACKTEST,
    )
    for period, fit, best_model, backtest in zip(periods, fits, best_models, backtests, strict=True):
        table.add(
            period.title(),
            amount(backtest.next_var),
            amount(backtest.next_es),
            fit.best,
            best_model,
            Calc(backtest.for_position("exceptions"), formats.COUNT),
            _verdict(period, backtest),
            lines=1,
        )
        label = Text("{period}: Kupiec p value").format(period=period.label)
        page.book.calculation(
            label, Calc(backtest.for_position("p"), formats.decimals(4), f"p_value_{period.number}")
        )

    page.heading(common.INPUTS)
    common.confidence_input(page, options.confidence)
    common.value_input(page, options.value)
    page.line(
        Text("Distribution of the errors"),
        Input("skewt", rule=OneOf(list(DISTRIBUTIONS)), name=DISTRIBUTION),
        Text("normal, t, ged or skewt. The paper uses skewt."),
    )
    page.gap()
    write_inputs(page, periods)


def _verdict(period: Period, backtest: Backtest) -> Calc:
    return coverage(f"p_value_{period.number}", backtest.for_position("exceptions"), period.expected)


def _write_answer(page: Page, period: Period, fit: Fits, best_model: Calc, backtest: Backtest) -> None:
    p_value, count = f"p_value_{period.number}", f"COUNT({period.returns})"
    exceptions, expected = backtest.for_position("exceptions"), period.expected
    seen = Text("Exceptions: {seen}, expected {expected}")
    var, es, best, _ = page.tiles(
        Tile(Text("Value at Risk"), amount(backtest.next_var, name="value_at_risk"), common.VAR_NOTE),
        Tile(ES, amount(backtest.next_es, name="expected_shortfall"), common.ES_NOTE),
        Tile(_BEST_DISTRIBUTION, replace(fit.best, name="best_distribution"), Text("Of four, by AIC")),
        Tile(
            Text("Backtest, in sample"),
            replace(_verdict(period, backtest), name="backtest_verdict"),
            Calc(sentence(seen, seen=exceptions, expected=number(expected, 1)), needs=[p_value]),
        ),
    )
    common.warn_of_negative_var(page, var)
    loss = sentence(_LOSS, day=day(period.last_day), **common.POSITION, var=money(var), es=money(es))
    stale = compose('IF({last}<MAX(return_dates),{words},"")', last=period.last_day, words=quote(_NOT_TODAY))
    page.paragraph(
        Calc(compose("{loss}&{stale}", loss=loss, stale=stale), name=ANSWER, needs=[var, es]), lines=2
    )

    fitted = sentence(
        _FIT,
        used=translated(DISTRIBUTION, DISTRIBUTIONS),
        count=money(count),
        first=day(period.first_day),
        best=best,
        model=best_model.formula,
        historical=money(amount(backtest.historical_var).formula),
    )
    page.paragraph(Calc(fitted, needs=[var]), lines=3)

    outcome = compose(
        "IF({p}>=0.05,{chance},IF({seen}>{expected},{low},{high}))",
        p=p_value,
        seen=exceptions,
        expected=expected,
        chance=quote(_CHANCE),
        low=quote(_TOO_LOW),
        high=quote(_TOO_HIGH),
    )
    tested = sentence(_TEST, exceptions=times(exceptions), expected=number(expected, 1), outcome=outcome)
    page.paragraph(Calc(tested, needs=[p_value]), lines=2)
