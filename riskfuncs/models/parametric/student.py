"""Variance-covariance with Student's t: the sample's standard deviation, and `nu` by maximum likelihood."""

from dataclasses import dataclass
from typing import Literal, cast

from riskfuncs.arrays import FloatArray
from riskfuncs.distributions.student import Student
from riskfuncs.models import options
from riskfuncs.models.base import Fit, SimulatingModel
from riskfuncs.models.forecast import Forecast
from riskfuncs.models.garch.shapes import fit_shape, shape_summary
from riskfuncs.models.inference import sample_rows
from riskfuncs.results import Summary


@dataclass(frozen=True, eq=False)
class StudentFit(Fit):
    model: "StudentModel"
    mu: float
    sigma: float
    distribution: Student

    def forecast(self, horizon: int) -> Forecast:
        return self.model.sum_of_days(Forecast(self.distribution, self.mu, self.sigma), horizon)

    def summary(self) -> Summary:
        model, returns = self.model, self.returns
        shape: Summary = {"nu": self.distribution.nu}
        if model.nu is None:
            shape = shape_summary("t", (returns - returns.mean()) / self.sigma)
        parameters = 1 + (model.mean == "sample") + (model.nu is None)
        fit_rows = sample_rows(self.distribution, (returns - self.mu) / self.sigma, self.sigma, parameters)
        return {"mu": self.mu, "sigma": self.sigma} | shape | fit_rows

    def mean(self) -> float:
        return self.mu


@dataclass(frozen=True, kw_only=True)
class StudentModel(SimulatingModel):
    """`sigma` is the distribution's standard deviation, not the scale of a textbook t."""

    can_collapse = True

    mean: Literal["sample", "zero"] = options.choice("sample", "zero")
    nu: float | None = options.number(None, above=2, below=1000)

    def fit(self, returns: FloatArray, start: Fit | None = None) -> StudentFit:
        mean, sd = float(returns.mean()), float(returns.std(ddof=1))
        distribution = Student(self.nu) if self.nu else cast(Student, fit_shape("t", (returns - mean) / sd))
        return StudentFit(returns, self, mean if self.mean == "sample" else 0.0, sd, distribution)
