"""Backtests of VaR."""

from typing import Annotated

from riskfuncs.backtests.coverage import Count, hit_sequence
from riskfuncs.backtests.significance import chi_square_p, decision, verdict
from riskfuncs.backtests.var import TESTS, var_test, weibull_shape
from riskfuncs.capital import basel
from riskfuncs.formulas.arguments import Confidence, PositionSide, numbers, text
from riskfuncs.formulas.backtests.arguments import CATEGORY, Options, Outcomes, Vars, read_count, read_record
from riskfuncs.formulas.backtests.results import VERDICTS, pick_lazily, result_figures, table_or_figure
from riskfuncs.formulas.cells.outputs import Output, pick
from riskfuncs.formulas.cells.ranges import Column
from riskfuncs.formulas.registry import cell_function
from riskfuncs.models.forecast import tail_probability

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
        text(
            "p (the default), exact_p, lr, exceptions, n, rate, expected, decision, exact_decision or table."
        ),
    ] = "p",
    side: PositionSide = "long",
    options: Options = None,
) -> Output:
    """Kupiec's proportion-of-failures test: does the exception rate match the VaR's confidence level? A small
    p-value rejects the VaR.

    The test is Kupiec's (1995), and two-sided: too few exceptions fail it too. Two single numbers are read as
    exceptions and observations: `KUPIEC(12, 1242, 0.99)`. `lr` is the likelihood ratio statistic, and `p` its
    chi-square p-value, which rejects too often in short samples. `exact_p` is from the binomial distribution.
    `decision` and `exact_decision` are `rejected` or `not rejected`, at the 5% level. `verdict` and
    `exact_verdict` say the same as `reject` or `accept`.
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
        "decision": decision(p),
        "exact_decision": decision(exact_p),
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
    """The Basel traffic-light zone of the last 250 rows: green, yellow or red.

    The zones are the Basel Committee's (1996). Two single numbers are read as exceptions and observations,
    for a sample of any length. `probability` is that of this many exceptions or fewer under a correct model:
    yellow starts at 95% and red at 99.99%. The plus factor `plus` and the `multiplier` (3 + `plus`) exist at
    99% confidence only, and in the yellow zone for 250 days only.
    """
    count = read_count(returns, var, confidence, side, options, last=basel.BACKTEST_DAYS)
    summary = {
        "zone": count.zone,
        "exceptions": count.exceptions,
        "n": count.days,
        "probability": count.probability,
        "plus": basel.plus_factor_of(count),
        "multiplier": basel.multiplier_of(count),
    }
    return pick(summary, output)


@cell_function(CATEGORY)
def CHRISTOFFERSEN(
    returns: Outcomes,
    var: Vars,
    confidence: Confidence = 0.99,
    output: Annotated[
        str, text("p (the default), exact_p, lr, decision, exact_decision, any of them after ind_, or table.")
    ] = "p",
    side: PositionSide = "long",
    options: Options = None,
) -> Output:
    """Christoffersen's conditional coverage test: are exceptions independent, and at the right rate? A small
    p-value rejects the VaR.

    The test is Christoffersen's (1998). Keys that start with `ind_`, such as `ind_p`, are for independence
    alone. `lr` is the likelihood ratio statistic, and `p` its chi-square p-value. `exact_p` is a seeded Monte
    Carlo p-value that is valid in short samples. Decisions and verdicts are as in KUPIEC.
    """
    gains, forecasts = read_record(returns, [var], confidence, side, options)
    figures = {}
    for prefix, test in (("", "cc"), ("ind_", "cci")):
        result = var_test(test, hit_sequence(gains, forecasts), forecasts, tail_probability(confidence))
        for key, figure in result_figures(result).items():
            figures[prefix + ("lr" if key == "stat" else key)] = figure
    # Saved sheets read the other rows by position, so the decisions come last.
    return pick_lazily(dict(sorted(figures.items(), key=lambda row: "decision" in row[0])), output)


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
    """Ten backtests of a VaR, one a row: statistic, asymptotic and exact p-values, and decisions at 5%.

    The tests are `binomial`, `tl` (Basel traffic light), `pof` and `tuff` (proportion of failures and time
    until first failure: Kupiec, 1995), `cci` and `cc` (independence and conditional coverage: Christoffersen,
    1998), `tbf` and `tbfi` (time between failures: Haas, 2001), `duration` (Christoffersen and Pelletier,
    2004) and `dq` (dynamic quantile: Engle and Manganelli, 2004). Each takes `.stat`, `.p`, `.exact_p`,
    `.decision`, `.exact_decision`, `.verdict` and `.exact_verdict`, as in KUPIEC, and alone means its `.p`.
    `tl` covers all the rows, and its decisions and verdicts are zones. `duration.shape` is the Weibull shape,
    below 1 if exceptions cluster. A test that the data cannot support, such as `tuff` without exceptions, is
    blank.
    """
    gains, forecasts = read_record(returns, [var], confidence, side, options)
    hits, tail = hit_sequence(gains, forecasts), tail_probability(confidence)
    zones = {f"tl.{column}": lambda: Count.of(hits, tail).zone for column in VERDICTS}
    special = {**zones, "duration.shape": lambda: weibull_shape(hits)}
    return table_or_figure(TESTS, lambda test: var_test(test, hits, forecasts, tail), output, special)
