"""Backtests of VaR."""

from typing import Annotated

from riskfuncs.backtests.coverage import Count
from riskfuncs.backtests.significance import chi_square_p
from riskfuncs.backtests.var import TESTS, var_test, weibull_shape
from riskfuncs.capital import basel
from riskfuncs.formulas.arguments import Confidence, PositionSide, numbers, text
from riskfuncs.formulas.backtests.arguments import CATEGORY, Options, Outcomes, Vars, read_count, read_record
from riskfuncs.formulas.backtests.results import answer, pick_lazily, result_figures, verdict
from riskfuncs.formulas.cells.outputs import Output, pick
from riskfuncs.formulas.cells.ranges import Column
from riskfuncs.formulas.registry import cell_function
from riskfuncs.models.forecast import tail_probability
from riskfuncs.results import Unavailable

OutcomesOrCount = Annotated[
    Column, numbers("One column or row of returns or P&L, oldest first. Or the number of exceptions.")
]
VarsOrCount = Annotated[
    Column, numbers("Each day's VaR, beside the return that it forecast. Or the number of observations.")
]


@cell_function(CATEGORY)
def KUPIEC(
    returns: OutcomesOrCount,
    var: VarsOrCount,
    confidence: Confidence = 0.99,
    output: Annotated[
        str,
        text("p (the default), lr, exceptions, n, rate, expected, verdict, exact_p, exact_verdict or table."),
    ] = "p",
    side: PositionSide = "long",
    options: Options = None,
) -> Output:
    """Kupiec's test of whether the VaR is broken as often as its confidence says. A small p rejects it.

    Two single numbers are read as exceptions and observations: `KUPIEC(12, 1242, 0.99)`. Too few exceptions
    fail the test as too many do. `p` is the usual chi-square figure, which rejects too readily in short
    samples, and `exact_p` comes from the binomial law. A verdict is `accept` or `reject`, at 5%.
    """
    count = read_count(returns, var, confidence, side, options)
    p, exact_p = chi_square_p(count.likelihood_ratio, 1), count.exact_likelihood_ratio_p()
    summary = {
        "p": p,
        "lr": count.likelihood_ratio,
        "exceptions": count.exceptions,
        "n": count.days,
        "rate": count.exceptions / count.days,
        "expected": count.expected,
        "verdict": verdict(p),
        "exact_p": exact_p,
        "exact_verdict": verdict(exact_p),
    }
    return pick(summary, output)


@cell_function(CATEGORY)
def TRAFFIC_LIGHT(
    returns: OutcomesOrCount,
    var: VarsOrCount,
    confidence: Confidence = 0.99,
    output: Annotated[
        str, text("zone (the default), exceptions, n, probability, plus, multiplier or table.")
    ] = "zone",
    side: PositionSide = "long",
    options: Options = None,
) -> Output:
    """The Basel zone of the last 250 rows: green, yellow or red.

    Two single numbers are read as exceptions and observations, however many. `probability` is that of so many
    exceptions or fewer from a true model: yellow starts at 95% and red at 99.99%. `plus` and `multiplier`
    (3 + `plus`) exist at 99% confidence only, and in the yellow zone for 250 days only.
    """
    count = read_count(returns, var, confidence, side, options, last=basel.BACKTEST_DAYS)
    plus = basel.plus_factor_of(count)
    summary = {
        "zone": count.zone,
        "exceptions": count.exceptions,
        "n": count.days,
        "probability": count.probability,
        "plus": plus,
        "multiplier": plus if isinstance(plus, Unavailable) else basel.LEAST_MULTIPLIER + plus,
    }
    return pick(summary, output)


@cell_function(CATEGORY)
def CHRISTOFFERSEN(
    returns: Outcomes,
    var: Vars,
    confidence: Confidence = 0.99,
    output: Annotated[
        str, text("p (the default), lr, exact_p, verdict, exact_verdict, any of them after ind_, or table.")
    ] = "p",
    side: PositionSide = "long",
    options: Options = None,
) -> Output:
    """Christoffersen's test that exceptions come at the right rate and not in runs. A small p rejects.

    The keys that start with `ind_` are for independence alone, as in `ind_p`. `p` is the usual chi-square
    figure, and `exact_p` a seeded Monte Carlo one that holds in short samples.
    """
    gains, limits = read_record(returns, [var], confidence, side, options)
    figures = {}
    for prefix, test in (("", "cc"), ("ind_", "cci")):
        finding = var_test(test, -gains > limits, limits, tail_probability(confidence))
        for key, figure in result_figures(finding).items():
            figures[prefix + ("lr" if key == "stat" else key)] = figure
    return pick_lazily(figures, output)


@cell_function(CATEGORY)
def VAR_BACKTEST(
    returns: Outcomes,
    var: Vars,
    confidence: Confidence = 0.99,
    output: Annotated[
        str, text("table (the default), or a test and a column of it, such as pof.stat, cc.p or dq.exact_p.")
    ] = "table",
    side: PositionSide = "long",
    options: Options = None,
) -> Output:
    """Ten tests of a VaR history, a row for each: statistic, usual and exact p-values, and verdicts at 5%.

    The tests are `binomial`, `tl` (traffic light), `pof` (Kupiec), `tuff` (first failure), `cci` and `cc`
    (Christoffersen), `tbf` and `tbfi` (times between failures), `duration` and `dq` (dynamic quantile). Each
    takes `.stat`, `.p`, `.exact_p`, `.verdict` and `.exact_verdict`, and alone means its `.p`. `tl` covers
    all the rows, and its verdicts are zones. `duration.shape` is the Weibull shape, below 1 if exceptions
    cluster. A test that the data cannot support, such as `tuff` without exceptions, is blank.
    """
    gains, limits = read_record(returns, [var], confidence, side, options)
    hits, tail = -gains > limits, tail_probability(confidence)
    zone = Count.of(hits, tail).zone
    special = {
        "tl.verdict": lambda: zone,
        "tl.exact_verdict": lambda: zone,
        "duration.shape": lambda: weibull_shape(hits),
    }
    return answer(TESTS, lambda test: var_test(test, hits, limits, tail), output, special)
