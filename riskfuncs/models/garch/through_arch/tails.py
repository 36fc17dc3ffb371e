"""EGARCH takes the exponential of each error, which has no mean if the errors' tail is heavy enough."""

from dataclasses import dataclass

from riskfuncs.distributions.base import Distribution
from riskfuncs.distributions.empirical import Empirical
from riskfuncs.distributions.ged import Ged
from riskfuncs.distributions.skewed_student import SkewedStudent
from riskfuncs.distributions.spliced import Spliced
from riskfuncs.distributions.student import Student
from riskfuncs.errors import FitError

NO_MOMENTS = (
    "Beyond one day, EGARCH with errors this heavy-tailed has an infinite variance and an infinite ES, and a "
    "simulated figure would hang on a single path. Use dist=empirical or multiday=sqrt, or another family."
)


def outruns_exponential(errors: Distribution) -> bool:
    """Whether the tail fades more slowly than any exponential."""
    if isinstance(errors, Spliced):
        return errors.fitted.xi > 0
    return isinstance(errors, Student | SkewedStudent) or (isinstance(errors, Ged) and errors.nu < 1)


@dataclass(frozen=True, eq=False)
class SumsWithoutMean(Empirical):
    """Simulated EGARCH paths on such errors. Their quantiles hold."""

    def tail_mean(self, tail: float) -> float:
        raise FitError(NO_MOMENTS)
