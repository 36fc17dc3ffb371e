"""Backtests of expected shortfall."""

from functools import partial
from typing import Annotated

import numpy as np

from riskfuncs.backtests import shortfall, violations
from riskfuncs.errors import InputError
from riskfuncs.formulas.arguments import Confidence, PositionSide, numbers, text, whole_number
from riskfuncs.formulas.backtests.arguments import (
    CATEGORY,
    Options,
    Outcomes,
    Vars,
    read_record,
    refuse_es_below_var,
)
from riskfuncs.formulas.backtests.results import answer
from riskfuncs.formulas.cells.outputs import Output
from riskfuncs.formulas.cells.ranges import Column
from riskfuncs.formulas.registry import cell_function
from riskfuncs.models.forecast import tail_probability

_MAX_LAGS = 20


@cell_function(CATEGORY)
def ES_BACKTEST(
    returns: Outcomes,
    var: Vars,
    es: Annotated[Column, numbers("Each day's ES, at the VaR's confidence. Or one ES for all.")],
    confidence: Confidence = 0.99,
    output: Annotated[
        str,
        text("table (the default), hits, cushion, or a test and a column, such as z2.stat or residual.p."),
    ] = "table",
    side: PositionSide = "long",
    options: Options = None,
) -> Output:
    """Tests whether losses beyond the VaR are larger than the ES said. A small p rejects the ES as too low.

    The tests are Acerbi and Szekely's `z1` and `z2`, negative when risk is understated, and `residual`, the t
    value of the exceptions' losses over their ES. Each takes `.stat`, `.p`, `.exact_p`, `.verdict` and
    `.exact_verdict`, and alone means its `.p`. `hits` counts losses beyond the ES, and `cushion` is the mean
    over all days of ES less loss. `mean_loss` and `mean_es` average the days that broke the VaR,
    which `exceptions` counts.
    """
    gains, limits, shortfalls = read_record(returns, [var, es], confidence, side, options)
    refuse_es_below_var(var, es)
    figures = shortfall.figures(gains, limits, shortfalls)
    return answer(
        shortfall.TESTS,
        lambda test: shortfall.es_test(test, gains, limits, shortfalls, tail_probability(confidence)),
        output,
        {key: partial(figures.get, key) for key in figures},
    )


@cell_function(CATEGORY)
def DU_ESCANCIANO(
    probabilities: Annotated[
        Column, numbers("Each day's forecast probability of a result so bad or worse: ROLLING_PROBABILITY.")
    ],
    confidence: Confidence = 0.99,
    output: Annotated[
        str, text("table (the default), or a test and a column, such as unconditional.p or conditional.stat.")
    ] = "table",
    lags: Annotated[int, whole_number("Lags of the conditional test. Default 1.", 1, _MAX_LAGS)] = 1,
) -> Output:
    """Du and Escanciano's tests of ES: do outcomes fall as deep into the tail as forecast, and independently?

    `unconditional.stat` is the mean cumulative violation, which for a true model is half of 1 - confidence.
    `conditional.stat` is the Box-Pierce statistic of the violations. Each test takes `.stat`, `.p`,
    `.exact_p`, `.verdict` and `.exact_verdict`, and alone means its `.p`.
    """
    values = probabilities.values
    for index in np.flatnonzero((values < 0) | (values > 1))[:1]:
        raise InputError(
            f"{probabilities.place(index)} is {values[index]:.6g}, and a probability lies from 0 to 1. "
            "Give the column of ROLLING_PROBABILITY, not returns."
        )
    return answer(
        violations.TESTS,
        lambda test: violations.violation_test(test, values, tail_probability(confidence), lags),
        output,
    )
