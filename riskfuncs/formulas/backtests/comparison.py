"""Several models' forecasts of the same days, side by side."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np

from riskfuncs.arrays import FloatArray
from riskfuncs.backtests.comparison import confidence_set_p, joint_loss, quantile_loss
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
from riskfuncs.models.forecast import tail_probability
from riskfuncs.statistics.returns import require_rows

_OF_VAR = ("exceptions", "quantile_loss", "quantile_p")
_OF_ES = ("joint_loss", "joint_p")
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
            f"{name} has {width:,} column{'s' * (width != 1)}. Give a column for each model, from 2 to "
            f"{_MAX_MODELS}, with the days down the rows."
        )
    names, columns = [], []
    for number, cells in enumerate(rows.T if isinstance(rows, np.ndarray) else zip(*rows, strict=True), 1):
        column = read_numbers(cells, f"column {number} of {name}")
        headers = [cell for cell in cells[: column.rows[0]] if not is_blank(cell)]
        if not headers and hasattr(sent, "columns"):
            headers = [sent.columns[number - 1]]
        column = in_date_order(column, sent)
        names.append(str(headers[-1]) if headers else f"model {number}")
        columns.append(column)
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
        str,
        one_of(
            (TABLE, *_OF_VAR, *_OF_ES), f"table (the default), or one column: {', '.join(_OF_VAR + _OF_ES)}."
        ),
    ] = "table",
    side: PositionSide = "long",
    options: Options = None,
) -> Output:
    """Ranks several models' forecasts by their losses, and tests which are truly worse. A row for each model.

    Only days that every model forecasts count. `quantile_loss` scores the VaR, and `joint_loss` the VaR and
    ES together: lower is better. `quantile_p` and `joint_p` are Model Confidence Set p-values: the best model
    has 1, and one with 0.05 or less falls outside the 95% set. Headers above `var` name the models.
    """
    shortfalls = [] if es is None else _matching_es(var, es)
    if output in _OF_ES and es is None:
        raise InputError(f"{output} needs each model's ES. Give es, a column for each model.")
    gains, *forecasts = read_record(
        returns, var.columns + shortfalls, confidence, side, options, len(var.columns)
    )
    require_rows(gains, _MIN_DAYS, "a comparison")
    tail, outcomes = tail_probability(confidence), gains[:, None]
    limits, means = np.split(np.column_stack(forecasts), [len(var.columns)], axis=1)
    figures: dict[str, Callable[[], FloatArray]] = {
        "exceptions": lambda: np.sum(-outcomes > limits, axis=0),
        "quantile_loss": lambda: quantile_loss(outcomes, limits, tail).mean(axis=0),
        "quantile_p": lambda: confidence_set_p(quantile_loss(outcomes, limits, tail)),
        "joint_loss": lambda: joint_loss(outcomes, limits, means, tail).mean(axis=0),
        "joint_p": lambda: confidence_set_p(joint_loss(outcomes, limits, means, tail)),
    }
    if output != TABLE:
        return figures[output]()
    keys = _OF_VAR if es is None else _OF_VAR + _OF_ES
    return [("model", *keys), *zip(var.names, *(figures[key]() for key in keys), strict=True)]


def _matching_es(var: Forecasts, es: Forecasts) -> list[Column]:
    if len(es.columns) != len(var.columns):
        raise InputError(
            f"var has {len(var.columns)} columns and es has {len(es.columns)}. Give both for every model."
        )
    for limit, shortfall in zip(var.columns, es.columns, strict=True):
        refuse_es_below_var(limit, shortfall)
        for index in np.flatnonzero(shortfall.values <= 0)[:1]:
            raise InputError(
                f"{shortfall.place(index)} is not above zero, as the joint loss needs. ES is positive for a "
                "loss here: change its sign, or leave es out."
            )
    return es.columns
