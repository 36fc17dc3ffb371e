"""The results of one fit: parameters, diagnostics and in-sample series."""

from typing import Annotated, get_args

from riskfuncs.errors import InputError
from riskfuncs.formulas.arguments import (
    Confidence,
    Language,
    ModelReturns,
    ModelText,
    PositionSide,
    one_of,
    returns_for,
    text,
)
from riskfuncs.formulas.cells.outputs import Output, pick
from riskfuncs.formulas.registry import cell_function
from riskfuncs.models.fitted import PathOutput, in_sample_path, summarise
from riskfuncs.parsing.words import fold

CATEGORY = "Fits"
_PARAMETERS = ("mu", "omega", "alpha", "gamma", "beta", "delta", "nu", "xi", "sigma")
_KEYS_OF_SOME_MODELS = (*_PARAMETERS, "loglik", "aic", "bic")


@cell_function(CATEGORY)
def RISK_FIT(
    returns: ModelReturns,
    model: ModelText,
    output: Annotated[
        str, text("table (the default), or a key of it, such as alpha, alpha.se, loglik, aic or status.")
    ] = "table",
    side: PositionSide = "long",
    lang: Language = "en",
) -> Output:
    """A model's estimated parameters, their standard errors, and goodness-of-fit statistics.

    A parameter's key takes `.se` (from the Hessian), `.robust_se` (sandwich estimator), `.t` and `.p`
    (against zero, by `.se`). A parameter that is fixed or on a bound has no standard error, and `status`
    names those on a bound. `aic` and `bic` are totals: divide by `n` for the figure per observation. `q20`
    and `q2_20` are the Ljung-Box statistics, at 20 lags, of the standardised residuals and their squares,
    with p-values `q20_p` and `q2_20_p`. The skewed t's `xi` is 1 when symmetric, so test for skewness with
    `log_xi.t`. `side` matters only to models of one tail. `status` is `ok` or the fit's warnings. Formulas
    should test `status_code`: `ok`, or the warnings' codes separated by spaces, the same in every language.
    """
    summary = summarise(model, returns_for(model, returns), side)
    status = summary["status"]
    summary = summary | {"status_code": "ok" if status == "ok" else getattr(status, "code", "") or "warning"}
    key = fold(output).partition(".")[0]
    if key in _KEYS_OF_SOME_MODELS and key not in summary:
        names = ", ".join(each for each in summary if "." not in each)
        raise InputError("This model has no {key}. It has: {names}.", key=key, names=names)
    return pick(summary, output)


@cell_function(CATEGORY)
def RISK_PATH(
    returns: ModelReturns,
    model: ModelText,
    confidence: Confidence = 0.99,
    output: Annotated[
        PathOutput, one_of(get_args(PathOutput), "var (the default), es, sigma or residual.")
    ] = "var",
    side: PositionSide = "long",
) -> Output:
    """Each day's in-sample VaR, ES, volatility or standardised residual, as a column beside the returns.

    VaR, ES and volatility are for one day, in the unit of the returns. The parameters come from one fit to
    the whole sample, so a backtest on this column flatters the model. ROLLING_VAR gives out-of-sample
    forecasts.
    """
    return returns.aligned(in_sample_path(model, returns_for(model, returns), output, confidence, side))
