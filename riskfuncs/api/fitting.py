"""One model fitted to one series. Nothing here imports pandas until a Series is asked for."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from riskfuncs import formulas
from riskfuncs.api.arguments import as_read_by
from riskfuncs.api.display import Printable, Printout, percent, shown, side_name
from riskfuncs.api.observations import Observations
from riskfuncs.arrays import FloatArray
from riskfuncs.errors import RiskError
from riskfuncs.formulas.arguments import read_model, read_side, returns_for
from riskfuncs.formulas.cells.values import read_number, read_text, read_whole_number
from riskfuncs.formulas.signatures import Range
from riskfuncs.i18n import Message, gettext, translate
from riskfuncs.limits import MAX_HORIZON
from riskfuncs.models.catalogue import parse_model
from riskfuncs.models.fitted import fit_model, forecast
from riskfuncs.models.forecast import position_gains

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

# A key of RISK_FIT is a parameter if it has a standard error's key beside it, with these exceptions.
_PARAMETERS_WITHOUT_ERRORS = {
    *("mu", "sigma", "nu", "decay", "bandwidth", "skewness", "kurtosis"),
    *("intensity", "jump_mean", "jump_sd", "jump_shape", "jump_scale"),
}
_NOT_PARAMETERS = {"log_xi", "hill", "pickands"}


@dataclass(frozen=True, eq=False, repr=False)
class FittedModel(Printable):
    """A model fitted to returns, as `fit` gives it.

    Figures are in the unit of the returns. VaR and ES are positive for a loss. The parameters of a model of
    one tail (`gev`, `gpd`) describe the losses of a long position: `summary("short")` has the other tail's.

    Attributes
    ----------
    model : str
        The model's name and options, as given.
    """

    model: str
    _returns: Observations

    def var(self, confidence: float = 0.99, horizon: int = 1, side: str = "long") -> float:
        """Value at Risk of the period after the last return, as RISK_VAR gives it.

        Parameters
        ----------
        confidence : float
            Such as 0.99, or 99.
        horizon : int
            The holding period in days.
        side : {"long", "short"}

        Returns
        -------
        float
            In the unit of the returns, and positive for a loss.
        """
        return formulas.RISK_VAR(self._values, self.model, confidence, horizon, side)

    def es(self, confidence: float = 0.99, horizon: int = 1, side: str = "long") -> float:
        """Expected Shortfall of the period after the last return, as RISK_ES gives it.

        Parameters
        ----------
        confidence, horizon, side
            As for `var`.

        Returns
        -------
        float
            The mean loss beyond the VaR, in the unit of the returns.

        Raises
        ------
        FitError
            If the fitted tail is so heavy that the ES is infinite.
        """
        return formulas.RISK_ES(self._values, self.model, confidence, horizon, side)

    def cdf(self, gain: float, horizon: int = 1, side: str = "long") -> float:
        """The probability that the position gains `gain` or less over the horizon.

        Parameters
        ----------
        gain : float
            In the unit of the returns, and negative for a loss.
        horizon, side
            As for `var`.

        Returns
        -------
        float
        """
        days = read_whole_number(horizon, "horizon", 1, MAX_HORIZON)
        distribution = forecast(parse_model(self.model), self._values, days, read_side(side, "side"))
        return float(distribution.cdf(np.array([read_number(gain, "gain")]))[0])

    def summary(self, side: str = "long") -> dict[str, float | str]:
        """Parameters and diagnostics, by the keys of RISK_FIT.

        Parameters
        ----------
        side : {"long", "short"}
            It matters only to a model of one tail.

        Returns
        -------
        dict
            Keys that have no value are left out.
        """
        table = formulas.RISK_FIT(self._values, self.model, "table", side)
        return {key: value for key, value in table if value != ""}

    def path(self, output: str = "var", confidence: float = 0.99, side: str = "long") -> FloatArray:
        """Each day's in-sample figure, as RISK_PATH gives it. For true forecasts, use `rolling`.

        Parameters
        ----------
        output : {"var", "es", "sigma", "residual"}
        confidence, side
            As for `var`.

        Returns
        -------
        numpy.ndarray
            A value for each return that is not blank, oldest first. `in_sample` keeps the dates.
        """
        return np.ravel(formulas.RISK_PATH(self._values, self.model, confidence, output, side))

    def in_sample(self, output: str = "var", *, confidence: float = 0.99, side: str = "long") -> "pd.Series":
        """The figures of `path` on the returns' index, with NaN beside a blank."""
        return self._returns.series(self.path(output, confidence, side), output)

    @property
    def params(self) -> "pd.Series":
        """The parameters by name, fixed ones included. Empty for a model that has none."""
        return self._by_parameter("", "params")

    @property
    def std_errors(self) -> "pd.Series":
        """Standard errors from the Hessian. NaN where a parameter has none, as when fixed or on a bound."""
        return self._by_parameter(".se", "std_errors")

    @property
    def robust_std_errors(self) -> "pd.Series":
        """Sandwich standard errors (Bollerslev and Wooldridge, 1992), which arch reports by default."""
        return self._by_parameter(".robust_se", "robust_std_errors")

    @property
    def tvalues(self) -> "pd.Series":
        """`params` over `std_errors`."""
        return self._by_parameter(".t", "tvalues")

    @property
    def pvalues(self) -> "pd.Series":
        """The two-sided p-values of `tvalues`, against a parameter of zero."""
        return self._by_parameter(".p", "pvalues")

    @property
    def loglikelihood(self) -> float:
        """The log-likelihood, or NaN for a model that has none. For `gev` and `gpd` it is the tail's."""
        return self._figures().get("loglik", math.nan)

    @property
    def aic(self) -> float:
        """Akaike's information criterion, in total and not per observation. NaN without a likelihood."""
        return self._figures().get("aic", math.nan)

    @property
    def bic(self) -> float:
        """Schwarz's information criterion, in total and not per observation. NaN without a likelihood."""
        return self._figures().get("bic", math.nan)

    @property
    def nobs(self) -> int:
        """The number of returns, without blanks."""
        return len(self._values)

    @property
    def status(self) -> str:
        """The text "ok", or what needs a look, in the current language."""
        return self._figures()["status"]

    @property
    def status_code(self) -> str:
        """The text "ok", or a code for each note in `status`, separated by spaces. Programs test this."""
        return self._figures()["status_code"]

    @property
    def conditional_volatility(self) -> "pd.Series":
        """Each day's standard deviation, on the returns' index, and NaN beside a blank.

        It is constant for a model without a changing variance.
        """
        return self._returns.series(self.path("sigma"), "conditional_volatility")

    @property
    def std_resid(self) -> "pd.Series":
        """The standardised residuals: each return less the mean, over `conditional_volatility`."""
        return self._returns.series(self.path("residual"), "std_resid")

    def plot(self, *, confidence: float = 0.99, side: str = "long", ax: "Axes | None" = None) -> "Axes":
        """Draw the position's returns with the in-sample VaR.

        Parameters
        ----------
        confidence, side
            As for `var`.
        ax : matplotlib.axes.Axes, optional
            By default a new figure is made.

        Returns
        -------
        matplotlib.axes.Axes
        """
        from riskfuncs.api.plots import plot_forecasts

        confidence, side = as_read_by("RISK_PATH", confidence=confidence, side=side)
        days = self._returns.series(position_gains(self._values, side), "gain").to_frame()
        days["var"] = self._returns.series(self.path("var", confidence, side), "var").to_numpy()
        title = Message(
            "In-sample VaR at {confidence}: {model}, {side}",
            confidence=percent(confidence),
            model=self.model,
            side=side_name(side),
        )
        return plot_forecasts(days, translate(title), ax)

    @property
    def _values(self) -> FloatArray:
        return self._returns.column.values

    def _figures(self) -> dict[str, Any]:
        """Every key of RISK_FIT, with NaN for a blank."""
        table = formulas.RISK_FIT(self._values, self.model)
        return {key: math.nan if value == "" else value for key, value in table}

    def _by_parameter(self, suffix: str, name: str) -> "pd.Series":
        import pandas as pd

        figures = self._figures()
        values = {key: figures.get(key + suffix, math.nan) for key in _parameters(figures)}
        return pd.Series(values, dtype=float, name=name)

    def _printout(self) -> Printout:
        title = Message("Fitted model: {model}", model=self.model)
        facts: list[tuple[str, object]] = [(gettext("Observations"), self.nobs)]
        notes = []
        if parse_model(self.model).one_sided:
            notes.append(gettext("The parameters describe the losses of a long position."))
        try:
            figures = self._figures()
        except RiskError as error:  # the other tail may still be fitted
            return Printout(title, facts, notes=[*notes, error.message])
        labels = {"loglik": gettext("Log-likelihood"), "aic": "AIC", "bic": "BIC"}
        facts += [(label, shown(figures[key], ",.2f")) for key, label in labels.items() if key in figures]
        facts.append((gettext("Status"), figures["status"]))
        table: list[list[object]] = [
            [gettext("Parameter"), gettext("Estimate"), gettext("Standard error"), "t", gettext("p-value")]
        ]
        for key in _parameters(figures):
            error_size, t, p = (figures.get(key + suffix, math.nan) for suffix in (".se", ".t", ".p"))
            table.append([key, figures[key], error_size, shown(t, ".2f"), shown(p, ".4f")])
        return Printout(title, facts, table, notes)


def fit(returns: Range, model: str) -> FittedModel:
    """Fit a model to a series of returns.

    Parameters
    ----------
    returns : Series, array or list
        Log returns, percent returns or money P&L. A Series with an index of dates may be in any order, and
        anything else must be oldest first. NaN is skipped, never read as zero.
    model : str
        A name and options, such as "garch dist=t" or "apgarch dist=skewt". docs/methods.md defines each
        model and gives its source.

    Returns
    -------
    FittedModel

    Raises
    ------
    InputError
        If the returns or the model cannot be used, as when prices are given.
    FitError
        If the fit fails.
    """
    observations, parsed = Observations.read(returns, "returns"), read_model(model, "model")
    values = returns_for(parsed, observations.column)
    if not parsed.one_sided:  # a model of one tail waits until a side is asked for
        fit_model(parsed, values, "long")
    return FittedModel(read_text(model, "model"), observations)


def _parameters(figures: dict[str, Any]) -> list[str]:
    # Beside a variance equation, a `sigma` without an error is the next day's forecast.
    forecasts = {"sigma"} if "decay" in figures or "omega" in figures else set()
    known = _PARAMETERS_WITHOUT_ERRORS - forecasts
    return [key for key in figures if (key in known or f"{key}.se" in figures) and key not in _NOT_PARAMETERS]
