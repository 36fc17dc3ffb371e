"""The catalogue of methods, and the parsing of a model text such as "garch dist=ged fit=twostep".

A new method is one module, with a `Model` and its `Fit`, and one row of `METHODS`.
"""

import functools
from dataclasses import dataclass, field
from importlib import import_module
from typing import Any

from riskfuncs.i18n import Message
from riskfuncs.models.base import Model
from riskfuncs.models.options import read_options, split_text
from riskfuncs.parsing.words import choose


@dataclass(frozen=True)
class Method:
    """A row of the catalogue. Its module is imported at first use."""

    module: str
    class_name: str
    title: Message
    defaults: dict[str, Any] = field(default_factory=dict)

    def load(self) -> type[Model]:
        return getattr(import_module(f"riskfuncs.models.{self.module}"), self.class_name)


def _garch(title: Message, **defaults: object) -> Method:
    return Method("garch.model", "Garch", title, defaults)


_APGARCH = _garch(Message("Asymmetric power GARCH"), family="apgarch", dist="skewt")

METHODS: dict[str, Method] = {
    "normal": Method("parametric.normal", "VarianceCovariance", Message("Variance-covariance, normal")),
    "student": Method("parametric.student", "StudentModel", Message("Variance-covariance, Student's t")),
    "cornish-fisher": Method(
        "parametric.cornish_fisher", "CornishFisher", Message("Normal, corrected for skewness and kurtosis")
    ),
    "historical": Method("simulation.historical", "Historical", Message("Historical simulation")),
    "bootstrap": Method(
        "simulation.bootstrap", "Bootstrap", Message("Resampled returns, singly or in blocks")
    ),
    "kernel": Method("simulation.kernel", "Kernel", Message("Kernel density")),
    "ewma": Method("parametric.ewma", "Ewma", Message("Exponentially weighted variance, zero mean")),
    "garch": _garch(Message("GARCH: power 2, no leverage")),
    "gjr": _garch(Message("GJR-GARCH: power 2, with leverage"), family="gjr"),
    "tgarch": _garch(Message("Threshold GARCH: power 1, with leverage"), family="tgarch"),
    "pgarch": _garch(Message("Power GARCH: free power, no leverage"), family="pgarch"),
    "apgarch": _APGARCH,
    "aparch": _APGARCH,
    "arch": _garch(Message("ARCH: GARCH without beta"), q=0),
    "egarch": _garch(Message("Exponential GARCH"), family="egarch"),
    "figarch": _garch(Message("Fractionally integrated GARCH"), family="figarch"),
    "fhs": _garch(Message("Filtered historical simulation"), dist="empirical"),
    "montecarlo": Method("simulation.montecarlo", "MonteCarlo", Message("Monte Carlo with normal draws")),
    "gev": Method("evt.gev", "Gev", Message("Generalised extreme value distribution of block maxima")),
    "gpd": Method("evt.gpd", "Gpd", Message("Generalised Pareto distribution over a threshold")),
    "jump": Method("jump.model", "Jump", Message("Jump diffusion")),
}


@functools.lru_cache(maxsize=1024)
def parse_model(text: str) -> Model:
    """The model that a name and its `key=value` options describe."""
    name, settings = split_text(text)
    name = choose(name, METHODS, "model")
    model_class = METHODS[name].load()
    return model_class(**(METHODS[name].defaults | read_options(model_class, name, settings)))
