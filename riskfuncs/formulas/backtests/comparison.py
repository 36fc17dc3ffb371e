"""Comparing several models' forecasts of the same days."""

from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np

from riskfuncs.backtests.comparison import JOINT_SCORES, VAR_SCORES, score
from riskfuncs.errors import InputError
from riskfuncs.formulas.arguments import Confidence, PositionSide, one_of
from riskfuncs.formulas.backtests.arguments import (
    CATEGORY,
    Options,
    Outcomes,
    read_record,
    refuse_es_below_var,
)
from riskfuncs.formulas.cells.outputs import TABLE, Output
from riskfuncs.formulas.cells.ranges import Column, in_date_order, read_numbers, read_rows
from riskfuncs.formulas.cells.values import is_blank
from riskfuncs.formulas.registry import Argument, cell_function
from riskfuncs.i18n import Message
from riskfuncs.models.forecast import tail_probability
from riskfuncs.statistics.returns import require_rows

_SCORES = VAR_SCORES + JOINT_SCORES
_MIN_DAYS = 50
_MAX_MODELS = 100


@dataclass(frozen=True)
class Forecasts:
    names: list[str]
    columns: list[Column]


def read_forecasts(sent: Any, name: str) -> Forecasts:
    """A column for each model, named by its header if it has one."""
    rows = read_rows(sent, name)
    width = len(rows[0]) if len(rows) else 0
    if not 2 <= width <= _MAX_MODELS:
        raise InputError(
            "{name} needs 2 to {most} columns, one for each model, with the days in rows. It has {count:,}.",
            name=name,
            count=width,
            most=_MAX_MODELS,
        )
    names, columns = [], []
    for number, cells in enumerate(rows.T if isinstance(rows, np.ndarray) else zip(*rows, strict=True), 1):
        column = read_numbers(cells, Message("column {number} of {name}", number=number, name=name))
        headers = [cell for cell in cells[: column.rows[0]] if not is_blank(cell)]
        if not headers and hasattr(sent, "columns"):
            headers = [sent.columns[number - 1]]
        names.append(str(headers[-1]) if headers else f"model {number}")
        columns.append(in_date_order(column, sent))
    return Forecasts(names, columns)


@cell_function(CATEGORY)
def VAR_COMPARE(
    returns: Outcomes,
    var: Annotated[
        Forecasts,
        Argument(read_forecasts, "A column of VaRs for each model, beside the returns.", is_range=True),
    ],
    es: Annotated[
        Forecasts | None, Argument(read_forecasts, "The same models' ES, in the same order.", is_range=True)
    ] = None,
    confidence: Confidence = 0.99,
    output: Annotated[
        str, one_of((TABLE, *_SCORES), f"table (the default), or one column: {', '.join(_SCORES)}.")
    ] = "table",
    side: PositionSide = "long",
    options: Options = None,
) -> Output:
    """Compares models' VaR and ES forecasts by loss functions and the Model Confidence Set. One row a model.

    Only the days that every model forecasts count, and at least 50 are needed. `quantile_loss` is the mean
    tick loss of the VaR, in the unit of the returns. `joint_loss` is the mean FZ0 loss of the VaR and ES
    together (Patton, Ziegel and Chen, 2019). Lower is better. `quantile_p` and `joint_p` are Model Confidence
    Set p-values (Hansen, Lunde and Nason, 2011): the best model has 1, and one with 0.05 or less is outside
    the 95% set. Headers above `var` name the models.
    """
    shortfalls = [] if es is None else _matching_es(var, es)
    if output in JOINT_SCORES and es is None:
        raise InputError("{output} needs each model's ES. Give es, a column for each model.", output=output)
    models, tail = len(var.columns), tail_probability(confidence)
    gains, *forecasts = read_record(returns, var.columns + shortfalls, confidence, side, options, models)
    require_rows(gains, _MIN_DAYS, Message("a comparison"))
    var_table, es_table = np.split(np.column_stack(forecasts), [models], axis=1)
    if output != TABLE:
        return score(output, gains, var_table, es_table, tail)
    keys = VAR_SCORES if es is None else _SCORES
    scores = (score(key, gains, var_table, es_table, tail) for key in keys)
    return [("model", *keys), *zip(var.names, *scores, strict=True)]


def _matching_es(var: Forecasts, es: Forecasts) -> list[Column]:
    if len(es.columns) != len(var.columns):
        raise InputError(
            "var has {var} columns and es has {es}. Give both for every model.",
            var=len(var.columns),
            es=len(es.columns),
        )
    for quantile, shortfall in zip(var.columns, es.columns, strict=True):
        refuse_es_below_var(quantile, shortfall)
        for index in np.flatnonzero(shortfall.values <= 0)[:1]:
            raise InputError(
                "{place} is not above zero, as the joint loss needs. ES is positive for a loss here: change "
                "its sign, or leave es out.",
                place=shortfall.place(index),
            )
    return es.columns
