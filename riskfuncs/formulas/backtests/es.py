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
from riskfuncs.formulas.backtests.results import table_or_figure
from riskfuncs.formulas.cells.outputs import Output
from riskfuncs.formulas.cells.ranges import Column
from riskfuncs.formulas.registry import cell_function
from riskfuncs.models.forecast import tail_probability

_MAX_LAGS = 20


@cell_function(CATEGORY)
def ES_BACKTEST(
    returns: Outcomes,
    var: Vars,
    es: Annotated[
        Column, numbers("Each day's ES, in the VaR's unit and at its confidence. Or one ES for all.")
    ],
    confidence: Confidence = 0.99,
    output: Annotated[
        str,
        text("table (the default), hits, cushion, or a test and a column, such as z2.stat or residual.p."),
    ] = "table",
    side: PositionSide = "long",
    options: Options = None,
) -> Output:
    """Tests whether the losses beyond the VaR are larger than the ES. A small p-value rejects the ES as too
    low.

    `z1` and `z2` are from Acerbi and Szekely (2014), and negative when risk is understated. `residual` is the
    t statistic of the exceedance residuals (loss - ES) / ES, after McNeil and Frey (2000). Each takes the
    columns of VAR_BACKTEST, such as `.stat` or `.exact_decision`, and alone means its `.p`. `exceptions`
    counts the losses beyond the VaR, and `hits` those beyond the ES. `mean_loss` and `mean_es` are means over
    the exceptions, and `cushion` is the mean of ES minus loss over all days. These three are in the unit of
    the returns.
    """
    gains, var_values, es_values = read_record(returns, [var, es], confidence, side, options)
    refuse_es_below_var(var, es)
    figures = shortfall.figures(gains, var_values, es_values)
    return table_or_figure(
        shortfall.TESTS,
        lambda test: shortfall.es_test(test, gains, var_values, es_values, tail_probability(confidence)),
        output,
        {key: partial(figures.get, key) for key in figures},
    )


@cell_function(CATEGORY)
def DU_ESCANCIANO(
    probabilities: Annotated[
        Column, numbers("Each day's probability integral transform, 0 to 1, from ROLLING_PROBABILITY.")
    ],
    confidence: Confidence = 0.99,
    output: Annotated[
        str, text("table (the default), or a test and a column, such as unconditional.p or conditional.stat.")
    ] = "table",
    lags: Annotated[int, whole_number("Lags of the conditional test. Default 1.", 1, _MAX_LAGS)] = 1,
) -> Output:
    """Du and Escanciano's backtests of ES: do the cumulative violations have the right mean, and are they
    uncorrelated? A small p-value rejects the model.

    The tests are from Du and Escanciano (2017). A day's cumulative violation is how deep into the forecast
    tail its outcome fell, from 0 to 1. `unconditional.stat` is their mean, which is (1 - confidence) / 2
    under a correct model. `conditional.stat` is their Box-Pierce statistic. Each test takes the columns of
    VAR_BACKTEST, such as `.stat` or `.exact_decision`, and alone means its `.p`.
    """
    values = probabilities.values
    for index in np.flatnonzero((values < 0) | (values > 1))[:1]:
        raise InputError(
            "{place} is {value:.6g}, and a probability lies from 0 to 1. Give the column of "
            "ROLLING_PROBABILITY, not returns.",
            place=probabilities.place(index),
            value=values[index],
        )
    return table_or_figure(
        violations.TESTS,
        lambda test: violations.violation_test(test, values, tail_probability(confidence), lags),
        output,
    )
