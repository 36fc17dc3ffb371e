"""The table of model names, and the reading of a model text such as "garch dist=ged fit=twostep"."""

import functools
from dataclasses import dataclass, field
from importlib import import_module
from typing import Any

from riskfuncs.models.base import Model
from riskfuncs.models.options import read_options, split_text
from riskfuncs.parsing.words import choose


@dataclass(frozen=True)
class Method:
    """A row of the table. Its module is imported at first use."""

    module: str
    class_name: str
    title: str
    defaults: dict[str, Any] = field(default_factory=dict)

    def load(self) -> type[Model]:
        return getattr(import_module(f"riskfuncs.models.{self.module}"), self.class_name)


def _garch(title: str, **defaults: object) -> Method:
    return Method("garch.model", "Garch", title, defaults)


_APGARCH = _garch("Asymmetric power GARCH", family="apgarch", dist="skewt")

METHODS: dict[str, Method] = {
    "normal": Method("parametric.normal", "VarianceCovariance", "Variance-covariance with a normal law"),
    "student": Method("parametric.student", "StudentModel", "Variance-covariance with a t law"),
    "cornish-fisher": Method(
        "parametric.cornish_fisher", "CornishFisher", "Normal, corrected for skewness and kurtosis"
    ),
    "historical": Method("simulation.historical", "Historical", "Historical simulation"),
    "bootstrap": Method("simulation.bootstrap", "Bootstrap", "Resampled returns, singly or in blocks"),
    "kernel": Method("simulation.kernel", "Kernel", "Kernel density"),
    "ewma": Method("parametric.ewma", "Ewma", "Exponentially weighted variance, zero mean"),
    "garch": _garch("GARCH: power 2, no leverage"),
    "gjr": _garch("GJR-GARCH: power 2, with leverage", family="gjr"),
    "tgarch": _garch("Threshold GARCH: power 1, with leverage", family="tgarch"),
    "pgarch": _garch("Power GARCH: free power, no leverage", family="pgarch"),
    "apgarch": _APGARCH,
    "aparch": _APGARCH,
    "arch": _garch("ARCH: GARCH without beta", q=0),
    "egarch": _garch("Exponential GARCH", family="egarch"),
    "figarch": _garch("Fractionally integrated GARCH", family="figarch"),
    "fhs": _garch("Filtered historical simulation", dist="empirical"),
    "montecarlo": Method("simulation.montecarlo", "MonteCarlo", "Monte Carlo with normal draws"),
    "gev": Method("evt.gev", "Gev", "Generalised extreme value law on block maxima"),
    "gpd": Method("evt.gpd", "Gpd", "Generalised Pareto law over a threshold"),
    "jump": Method("jump.model", "Jump", "Jump diffusion"),
}


@functools.lru_cache(maxsize=1024)
def parse_model(text: str) -> Model:
    """The model that a name and its `key=value` options describe."""
    name, settings = split_text(text)
    name = choose(name, METHODS, "model")
    model_class = METHODS[name].load()
    return model_class(**(METHODS[name].defaults | read_options(model_class, name, settings)))
