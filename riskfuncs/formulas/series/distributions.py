"""The error distribution that the arguments `dist`, `nu` and `xi` describe."""

from typing import Annotated, get_args

from riskfuncs.distributions.base import Standardised
from riskfuncs.errors import InputError
from riskfuncs.formulas.arguments import number, one_of
from riskfuncs.models.garch.process import ErrorDistribution

Dist = Annotated[
    ErrorDistribution, one_of(get_args(ErrorDistribution), "normal (the default), t, ged or skewt.")
]
Nu = Annotated[float | None, number("Degrees of freedom of t and skewt, or the shape of ged.")]
Xi = Annotated[float | None, number("Asymmetry of skewt: 1 is symmetric, and below 1 is skewed to the left.")]


def error_distribution(dist: ErrorDistribution, nu: float | None, xi: float | None) -> Standardised:
    # Imported late: they need SciPy, and the first cell loads this module.
    from riskfuncs.distributions import ged, normal, skewed_student, student

    if dist == "normal":
        return normal.Normal()
    least, most = (0.1, 50) if dist == "ged" else (2, 1e6)
    if nu is None or not least < nu <= most:
        raise InputError(
            "The {dist} distribution needs a nu above {least:g} and up to {most:,.0f}. Take it from "
            "RISK_FIT.",
            dist=dist,
            least=least,
            most=most,
        )
    if dist != "skewt":
        return ged.Ged(nu) if dist == "ged" else student.Student(nu)
    if xi is None or not 0.01 <= xi <= 100:
        raise InputError("The skewt distribution needs a xi from 0.01 to 100. Take it from RISK_FIT.")
    return skewed_student.SkewedStudent(nu, xi)
